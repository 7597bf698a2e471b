// Machines of our own for MPI to cross: network namespaces, joined by a virtual cable. Making them needs root.
import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ip = (line) => execFileSync('ip', line.split(' '), { encoding: 'utf8', stdio: 'pipe' });

/** Calls `use` with the command that runs a program on two hosts over TCP, and a count of the bytes between them. */
export async function withTwoHosts(directory, use) {
  const names = [1, 2].map((host) => `zcfd-${process.pid}-${host}`);
  const address = (host) => `192.0.2.${host + 1}`;
  // It stands for ssh. Open MPI tells hosts apart by name.
  const agent = join(directory, 'enter.sh');
  writeFileSync(agent, `#!/bin/sh\nshift\nexec ip netns exec ${names[1]} unshare --uts sh -c "hostname second; $*"\n`);
  chmodSync(agent, 0o755);
  const made = [];
  try {
    for (const name of names) made.push((ip(`netns add ${name}`), name));
    ip(`link add cable netns ${names[0]} type veth peer name cable netns ${names[1]}`);
    names.forEach((name, host) => {
      for (const line of [`address add ${address(host)}/24 dev cable`, 'link set cable up', 'link set lo up'])
        ip(`-n ${name} ${line}`);
    });
    const settings = {
      plm_rsh_agent: agent,
      pml: 'ob1',
      btl: 'tcp,self',
      btl_tcp_if_include: 'cable',
      oob_tcp_if_include: 'cable',
    };
    const mca = Object.entries(settings).flatMap((setting) => ['--mca', ...setting]);
    const launcher = [
      'ip',
      'netns',
      'exec',
      names[0],
      'mpirun',
      '-n',
      2,
      '--host',
      `${address(0)},${address(1)}`,
      '--bind-to',
      'none',
      ...mca,
    ];
    return await use(launcher, () => JSON.parse(ip(`-n ${names[1]} -j -s link show cable`))[0].stats64.rx.bytes);
  } finally {
    for (const name of made) ip(`netns delete ${name}`);
  }
}

// `npm run validate [case ...]`: runs cases with published or exact answers, and rewrites their parts of the page.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { dataPath, root } from '../test/helpers/environment.js';
import { plot } from './plot.js';

const page = join(root, 'docs/validation.md');
const introduction = `# Validation

\`npm run validate [case]\` writes this page; \`validation/cases\` holds the settings. References are exact solutions or
published results. Cases on other people's meshes read them from the folder that \`ZCFD_DATA\` names.
`;

const known = readdirSync(join(import.meta.dirname, 'cases'))
  .map((file) => file.replace('.js', ''))
  .sort();
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = chosen.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`There is no case ${unknown.join(' or ')}. The cases are ${known.join(', ')}.`);
  process.exit(2);
}

function section(name, description, checks, figure) {
  const rows = checks.map(({ quantity, reference, value, error, limit, pass }) =>
    [quantity, reference, value, error, limit, pass === undefined ? 'stated' : pass ? 'pass' : '**miss**'].join(' | '),
  );
  const table = ['Quantity | Reference | Ours | Error | Limit | Result', Array(6).fill('---').join(' | '), ...rows];
  const picture = figure ? `\n![${name}](validation/${name}.svg)\n` : '';
  return `## ${name}\n\n${description}\n\n${table.map((row) => `| ${row} |`).join('\n')}\n${picture}`;
}

/** The sections of cases that were not run stay as they are. */
async function rewrite(name, text) {
  const earlier = existsSync(page) ? readFileSync(page, 'utf8').split(/^(?=## )/m) : [];
  const sections = known.map((each) => (each === name ? text : earlier.find((old) => old.startsWith(`## ${each}\n`))));
  const whole = [introduction, ...sections.filter(Boolean)].join('\n');
  writeFileSync(page, await format(whole, { ...(await resolveConfig(page)), filepath: page }));
}

const counts = { passed: 0, failed: 0, skipped: 0 };
for (const name of chosen) {
  const { description, needsData, validate } = await import(`./cases/${name}.js`);
  if (needsData && !existsSync(dataPath(''))) {
    console.log(`${name}: skipped, for want of the reference data; set ZCFD_DATA`);
    counts.skipped++;
    continue;
  }
  const directory = mkdtempSync(join(tmpdir(), 'zcfd-validate-'));
  try {
    const { checks, figure } = await validate(directory);
    for (const { quantity, value, reference, limit, pass } of checks) {
      console.log(
        `${pass === undefined ? '    ' : pass ? 'pass' : 'MISS'}  ${name}: ${quantity} is ${value} (${reference ? `${reference}, ` : ''}${limit})`,
      );
      if (pass !== undefined) counts[pass ? 'passed' : 'failed']++;
    }
    mkdirSync(join(root, 'docs/validation'), { recursive: true });
    if (figure) writeFileSync(join(root, `docs/validation/${name}.svg`), plot(figure));
    await rewrite(name, section(name, description, checks, figure));
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
console.log(`${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
process.exitCode = counts.failed > 0 ? 1 : 0;

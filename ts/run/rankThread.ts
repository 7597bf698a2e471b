/** The entry point of a rank's thread. Once the mesh is read, everything in it is synchronous. */
import { parentPort, workerData } from 'node:worker_threads';
import { findMeshFile } from '../formats/meshPath.js';
import { barrier, type Communicator, singleRank } from '../parallel/communicator.js';
import { LocalRank } from '../parallel/localRanks.js';
import { Meter } from '../parallel/meter.js';
import { Alarm, MpiRank } from '../parallel/mpiRanks.js';
import { InputError } from '../support/errors.js';
import { DeviceChoice } from './deviceChoice.js';
import { extract } from './extract.js';
import { march } from './march.js';
import { tryFirstCycle } from './prepareCycle.js';
import { type Failure, packFailure, type RankData } from './protocol.js';
import { buildSimulation } from './simulation.js';
import { SupervisorLink } from './supervisorLink.js';

const data = workerData as RankData;
const { orders, local } = data;
const mpi = local ? undefined : new MpiRank();
const communicator: Communicator =
  mpi ?? (local!.network.size === 1 ? singleRank : new LocalRank(local!.network, local!.rank));
const link = new SupervisorLink(parentPort!, data, communicator.rank);
const wishes = { asked: data.device, threads: data.threads, rankBytes: orders.rankBytes, usesMpi: !local };
const devices = new DeviceChoice(communicator, link, wishes);
void work();

async function work(): Promise<void> {
  try {
    if (mpi) join(mpi);
    const meshPaths = orders.meshes.map((mesh) => findMeshFile(mesh, orders.directory));
    devices.findCards();
    const shared = { ...orders, communicator: new Meter(communicator), devices };
    const simulation = await buildSimulation(
      meshPaths.map((meshPath, k) => ({ ...shared, meshPath, link: link.forCase(k) })),
    );
    if (orders.isRehearsal) {
      tryFirstCycle(simulation);
      return link.send({ kind: 'finished' });
    }
    const outcome = orders.extraction ? extract(simulation, orders.extraction) : march(simulation);
    // No rank may leave while another can still fail.
    barrier(communicator);
    link.send({ kind: 'finished', outcome });
  } catch (error) {
    const failure = error instanceof Alarm ? (error.news as Failure) : packFailure(error);
    const speaks = mpi?.spread(failure, error instanceof Alarm) ?? true;
    link.send(speaks ? { kind: 'failed', failure } : { kind: 'finished' });
  } finally {
    // MPI may still hold the device's memory.
    mpi?.close();
    devices.close();
  }
}

/** A launcher that does not suit the MPI library leaves each process alone, to write the same files as all the others. */
function join({ rank, size }: MpiRank): void {
  link.send({ kind: 'joined', rank });
  if (size === orders.ranks) return;
  throw new InputError({
    message: `${orders.ranks} processes were started, but MPI joins ${size}`,
    remedy: "Use the launcher of the MPI that 'zcfd_build mpi' found. With srun, add --mpi=pmix or --mpi=pmi2.",
  });
}

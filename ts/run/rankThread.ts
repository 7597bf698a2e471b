/** The entry point of a rank's thread. Once the mesh is read, everything in it is synchronous. */
import { parentPort, workerData } from 'node:worker_threads';
import { openDevice } from '../device/dispatcher.js';
import { singleRank } from '../parallel/communicator.js';
import { LocalRank } from '../parallel/localRanks.js';
import { march } from './march.js';
import { packFailure, type RankData } from './protocol.js';
import { buildSimulation } from './simulation.js';
import { SupervisorLink } from './supervisorLink.js';

const data = workerData as RankData;
const link = new SupervisorLink(parentPort!, data);
const communicator = data.network.size === 1 ? singleRank : new LocalRank(data.network, data.rank);
const device = openDevice(data.device, data.threads);
try {
  const simulation = await buildSimulation({ ...data, link, communicator, device });
  link.send({ kind: 'finished', outcome: march(simulation) });
} catch (error) {
  link.send({ kind: 'failed', failure: packFailure(error) });
} finally {
  device.close();
}

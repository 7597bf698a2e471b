// Partitions as a run makes them, with each rank in a thread, and as gpmetis does.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { cellGraph } from '../../dist/mesh/renumber.js';
import { gather, runningTotal } from '../../dist/parallel/communicator.js';
import { createLocalNetwork, LocalRank } from '../../dist/parallel/localRanks.js';
import { cellsGraph } from '../../dist/parallel/partition/partitionMesh.js';
import { partitionSpread } from '../../dist/parallel/partition/spreadGraph.js';
import { Slabs } from '../../dist/parallel/slabs.js';

/** For each of `counts`, each cell's part. Three ranks read the mesh; `limit` is the most vertices that one gathers. */
export async function partitionsOf(path, counts, limit) {
  const network = createLocalNetwork(3, false);
  const workers = [0, 1, 2].map(
    (rank) => new Worker(import.meta.filename, { workerData: { network, rank, path, counts, limit } }),
  );
  return (await Promise.all(workers.map((worker) => once(worker, 'message'))))[0][0];
}

if (!isMainThread) {
  const { network, rank, path, counts, limit } = workerData;
  const communicator = new LocalRank(network, rank);
  const slice = await readZcfdMesh(path, {
    rowsOf: (total) => new Slabs(communicator, total),
    sum: (count) => runningTotal(communicator, count),
  });
  const slabs = new Slabs(communicator, slice.cellCount);
  const graph = cellsGraph(slabs, slice);
  parentPort.postMessage(counts.map((parts) => gather(communicator, partitionSpread(slabs, graph, parts, limit))));
}

export function cutFaces({ faceCount, faceCells }, partOf) {
  const isCut = (face) =>
    faceCells[2 * face + 1] >= 0 && partOf[faceCells[2 * face]] !== partOf[faceCells[2 * face + 1]];
  return Int32Array.from({ length: faceCount }, (_, face) => face).filter(isCut);
}

/** How far the fullest part is above the mean. */
export function imbalanceOf(partOf, parts) {
  const loads = Array(parts).fill(0);
  for (const part of partOf) loads[part]++;
  return (Math.max(...loads) * parts) / partOf.length - 1;
}

/** `file` is for the graph. */
export function metisCuts(mesh, counts, file) {
  const { start, neighbours } = cellGraph(mesh);
  const rows = Array.from({ length: mesh.cellCount }, (_, cell) =>
    neighbours
      .subarray(start[cell], start[cell + 1])
      .map((other) => other + 1)
      .join(' '),
  );
  writeFileSync(file, `${mesh.cellCount} ${neighbours.length / 2}\n${rows.join('\n')}\n`);
  return counts.map((parts) => Number(/Edgecut: (\d+)/.exec(execFileSync('gpmetis', [file, String(parts)]))[1]));
}

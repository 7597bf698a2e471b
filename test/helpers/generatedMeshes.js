// Looking at what a generator made.
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { findMeshFaults } from '../../dist/mesh/faults.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { vectorAt } from '../../dist/support/vector.js';

/** The face mesh and its geometry. Throws if cells do not conform, or any is faulty. */
export function soundMesh(elements, options) {
  const { mesh, warnings } = buildFaceMesh(elements, options);
  const geometry = computeGeometry(mesh);
  const problems = [...warnings, ...findMeshFaults(mesh, geometry)];
  if (problems.length > 0) throw new Error(problems[0].message);
  return { mesh, geometry, volume: geometry.cellVolume.reduce((a, b) => a + b) };
}

export function boundaryPoints({ nodes, boundaries }, name) {
  return [...new Set(boundaries.find((boundary) => boundary.name === name).faces.nodes)].map((node) =>
    vectorAt(nodes, node),
  );
}

/** For each face of a zone, its cell's volume over its area. */
export function firstHeights({ mesh, geometry }, zone) {
  return [...mesh.faceZone.keys()]
    .filter((face) => mesh.faceZone[face] === zone)
    .map((face) => geometry.cellVolume[mesh.faceCells[2 * face]] / Math.hypot(...vectorAt(geometry.faceArea, face)));
}

export const within = (found, wanted, fraction) => Math.abs(found - wanted) <= fraction * Math.abs(wanted);

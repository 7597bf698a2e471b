/** Has Gmsh fill a closed surface of triangles with tetrahedra. The triangles stay as they are. */
import { buildFaceMesh, type BuiltMesh } from '../mesh/buildFaces.js';
import type { Facet } from './model.js';
import { keyOf } from './outline.js';
import { MeshingFailure, runGmsh, successes } from './runGmsh.js';
import type { SizeField } from './sizeField.js';
import { thicken } from './thicken.js';

/** Gmsh's Delaunay mesher, and its HXT. */
const algorithms = [1, 10];

export function fillVolume(facets: readonly Facet[], sizes: SizeField): BuiltMesh {
  const zones = [...new Set(facets.map(({ zone }) => zone))];
  const tags = new Map<string, number>();
  const triangles = facets.map(({ corners, zone }, k) => {
    const nodes = corners.map(keyOf).map((key) => tags.get(key) ?? tags.set(key, tags.size + 1).size);
    return `${k + 1} 2 2 0 ${zones.indexOf(zone) + 1} ${nodes.join(' ')}`;
  });
  const nodes = [...tags].map(([key, tag]) => `${tag} ${key}`);
  const section = (name: string, lines: readonly string[]): string => `$${name}\n${lines.join('\n')}\n$End${name}\n`;
  const surface =
    section('MeshFormat', ['2.2 0 8']) +
    section('Nodes', [`${nodes.length}`, ...nodes]) +
    section('Elements', [`${triangles.length}`, ...triangles]);
  const script = [
    'Geometry.AutoCoherence = 0;',
    'Merge "surface.msh";',
    `Surface Loop(1) = {1 : ${zones.length}};`,
    'Volume(1) = {1};',
    'Physical Volume(1) = {1};',
    ...zones.map((_, k) => `Physical Surface("${k}", ${k + 1}) = {${k + 1}};`),
    ...sizes.script(),
    'Mesh.OptimizeThreshold = 0.5;',
  ];
  const attempts = algorithms.map((algorithm) => () => {
    const made = runGmsh(3, [...script, `Mesh.Algorithm3D = ${algorithm};`], { 'surface.msh': surface });
    if (made.dimensions !== 3) throw new MeshingFailure('it made no tetrahedra');
    const boundaries = made.boundaries.map(({ name, faces }) => ({ ...zones[Number(name)], faces }));
    const elements = { dimensions: made.dimensions, nodes: made.nodes, cells: made.cells, boundaries };
    const thickness = thicken(elements);
    if (!(thickness > 0)) throw new MeshingFailure('some of its cells are inside out');
    const built = buildFaceMesh(elements);
    if (built.warnings?.length) throw new MeshingFailure(built.warnings[0].message);
    return { built, cost: built.mesh.cellCount / thickness };
  });
  return [...successes(attempts)].reduce((a, b) => (b.cost < a.cost ? b : a)).built;
}

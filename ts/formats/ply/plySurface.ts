/** Between PLY's elements and a surface. An array of several components is a property for each, as `V_x` or `stress_0`. */
import { ElementCollector, pickElements } from '../../mesh/elementMesh.js';
import { isWhole, type NamedValues, type Surface } from '../../mesh/surface.js';
import { unusedName } from '../../mesh/zoneNaming.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { escapeName, unescapeName } from '../fileWriter.js';
import { isCornerList, type PlyFile, type PlyProperty, stripElement } from './plyFile.js';

const axes = ['x', 'y', 'z'];

function interleaved(columns: readonly PlyProperty[]): NamedValues {
  const components = columns.length;
  return {
    components,
    values: new Float64Array(components * columns[0].values.length).map(
      (_, at) => columns[at % components].values[Math.floor(at / components)],
    ),
  };
}

/** A list whose rows are equally long is an array too. */
function arraysOf(properties: readonly PlyProperty[]): Map<string, NamedValues> {
  const arrays = new Map<string, NamedValues>();
  const left = new Map(properties.map((property) => [property.name, property]));
  const scalar = (name: string): PlyProperty | undefined => (left.get(name)?.list ? undefined : left.get(name));
  for (const [name, property] of left) {
    const { list, values } = property;
    if (list) {
      const components = list.start[1] ?? 0;
      if (components > 0 && list.start.every((start, row) => start === row * components))
        arrays.set(unescapeName(name), { components, values });
      continue;
    }
    const [, stem, mark = '', first, end = ''] = /^(.+?)(?:([_:.[])|(?=X$))([xX01])(\])?$/.exec(name) ?? [];
    const suffix = (k: number): string => ({ x: axes[k], X: 'XYZ'[k] })[first] ?? String(Number(first) + k);
    const parts = [property];
    for (let next; stem && (next = scalar(stem + mark + suffix(parts.length) + end));) parts.push(next);
    const isGroup = (first === '0' ? parts.length > 1 : parts.length === 3) && !left.has(stem);
    for (const part of isGroup ? parts.slice(1) : []) left.delete(part.name);
    arrays.set(unescapeName(isGroup ? stem : name), isGroup ? interleaved(parts) : { components: 1, values });
  }
  return arrays;
}

/** Range scanners' files hold strips of triangles, parted by -1. */
function stripsAsFaces(strips: readonly PlyProperty[]): PlyProperty[] {
  const corners = strips.find(({ name, list }) => list && isCornerList(stripElement, name));
  if (!corners?.list) return [];
  const [values, list, triangles] = [corners.values, corners.list, new ElementCollector()];
  for (let row = 1; row < list.start.length; row++) {
    for (let at = list.start[row - 1], run = 0; at < list.start[row]; at++) {
      run = values[at] < 0 ? 0 : run + 1;
      const [a, b, c] = [values[at - 1 - (run % 2)], values[at - 2 + (run % 2)], values[at]];
      if (run < 3 || a === b || b === c || c === a) continue;
      for (const node of [a, b, c]) triangles.nodes.push(node);
      triangles.close();
    }
  }
  const { start, nodes } = triangles.finish();
  return [{ ...corners, values: Float64Array.from(nodes), list: { ...list, start } }];
}

export function plyAsSurface({ elements, notes }: PlyFile, file: string): Surface {
  const [vertex = [], polygons, strips = []] = ['vertex', 'face', stripElement].map(
    (wanted) => elements.find(({ name, count }) => name === wanted && (count > 0 || name === 'vertex'))?.properties,
  );
  const face = polygons ?? stripsAsFaces(strips);
  const named = notes.flatMap((note) => {
    const [, id, name] = /^obj_info zone (-?\d+) (.*)$/.exec(note) ?? [];
    return id ? [[Number(id), name] as const] : [];
  });
  const coordinates = axes.flatMap((axis) => vertex.find(({ name, list }) => name === axis && !list) ?? []);
  const corners = face.find(({ name, list }) => list && isCornerList('face', name));
  const lack =
    coordinates.length < 3
      ? "no element 'vertex' with the properties x, y and z"
      : !corners && face.length > 0 && "faces without a list 'vertex_indices'";
  if (lack)
    throw new InputError({
      file,
      where: 'header',
      message: `it has ${lack}`,
      remedy: 'Export it as a surface or as points.',
    });

  const all = { start: corners?.list?.start ?? Uint32Array.of(0), nodes: Int32Array.from(corners?.values ?? []) };
  const faces = countingFrom(0, all.start.length - 1).filter((k) => all.start[k + 1] - all.start[k] > 2);
  const { start, nodes } = pickElements(all, faces);
  const faceArrays = [...arraysOf(face.filter((property) => property !== corners))];
  return {
    points: interleaved(coordinates).values,
    faceStart: start,
    faceNodes: nodes,
    ...(named.length > 0 && { zoneNames: new Map(named) }),
    pointArrays: arraysOf(vertex.filter((property) => !coordinates.includes(property))),
    faceArrays: new Map(
      faceArrays.map(([name, { components, values }]) => [
        name,
        { components, values: pickRows(values, faces, components) },
      ]),
    ),
  };
}

function propertiesOf(arrays: Surface['pointArrays'], reserved: readonly string[]): PlyProperty[] {
  const taken = new Set(reserved);
  return [...arrays].flatMap(([name, array]) => {
    const { components, values } = array;
    const type = isWhole(array) ? 'int' : 'double';
    return Array.from({ length: components }, (_, part) => {
      const own = unusedName(
        escapeName(name) + (components === 1 ? '' : `_${components === 3 ? axes[part] : part}`),
        taken,
      );
      taken.add(own);
      return { name: own, type, values: values.filter((_, at) => at % components === part) };
    });
  });
}

export function surfaceAsPly(
  { points, faceStart, faceNodes, pointArrays, faceArrays, zoneNames = new Map() }: Surface,
  encoding: PlyFile['encoding'],
): PlyFile {
  const coordinates = axes.map((name, axis) => ({
    name,
    type: 'double',
    values: points.filter((_, at) => at % 3 === axis),
  }));
  const isShort = faceStart.every((end, face) => face === 0 || end - faceStart[face - 1] < 256);
  const corners = {
    name: 'vertex_indices',
    type: 'int',
    values: Float64Array.from(faceNodes),
    list: { type: isShort ? 'uchar' : 'int', start: faceStart },
  };
  return {
    encoding,
    notes: [...zoneNames].map(([id, name]) => `obj_info zone ${id} ${name.replace(/[\r\n]/g, ' ')}`),
    elements: [
      { name: 'vertex', count: points.length / 3, properties: [...coordinates, ...propertiesOf(pointArrays, axes)] },
      { name: 'face', count: faceStart.length - 1, properties: [corners, ...propertiesOf(faceArrays, [corners.name])] },
    ],
  };
}

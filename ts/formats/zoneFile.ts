/** `<mesh>_zone.py`, through which a Python control file names zones. */
import { boundaryCode, type FaceMesh } from '../mesh/faceMesh.js';
import type { ZoneSummary } from '../mesh/zones.js';

/** The lists that zCFD's converters define, and ours of periodic zones. `symmetry2` is always empty. */
const codeOfList = {
  interior: boundaryCode.interior,
  wall: boundaryCode.wall,
  symmetry: boundaryCode.symmetry,
  symmetry2: undefined,
  freestream: boundaryCode.farfield,
  inlet: boundaryCode.inflow,
  pressure: boundaryCode.outflow,
  periodic: boundaryCode.periodic,
};

export function zoneFileText(mesh: FaceMesh, zones: readonly ZoneSummary[]): string {
  const named = [...mesh.zoneNames].sort(([a], [b]) => a - b);
  const cellZones = [...new Set(mesh.cellZone ?? [0])].sort((a, b) => a - b);
  const fluids = cellZones.map(
    (id) => `${literal(mesh.cellZoneNames?.get(id) ?? (cellZones.length > 1 ? `fluid_${id}` : 'fluid'))}: ${id}`,
  );
  const lists = Object.entries(codeOfList).map(([list, code]) => {
    const names = zones.flatMap((zone) => (zone.code === code && zone.name !== undefined ? [literal(zone.name)] : []));
    return `${list} = ${block('[]', names)}`;
  });
  const ids = named.map(([id, name]) => `${literal(name)}: ${id}`);
  return `"""The zones of the mesh beside this file. Making the mesh again rewrites it."""

zone_name_to_id = ${block('{}', ids)}
id_to_zone_name = {zone: name for name, zone in zone_name_to_id.items()}
fluid_zone = ${block('{}', fluids)}

${lists.join('\n')}


def to_id(names):
    """The list of ids for a list of zone names, or for one name."""
    if isinstance(names, str):
        names = [names]
    return [zone_name_to_id[name] for name in names]


def from_id(zone):
    """The name of a zone."""
    return id_to_zone_name[zone]
`;
}

/** Every escape that JSON writes means the same in Python. */
function literal(text: string): string {
  return JSON.stringify(text);
}

function block(brackets: '[]' | '{}', entries: readonly string[]): string {
  if (entries.length === 0) return brackets;
  return `${brackets[0]}\n${entries.map((entry) => `    ${entry},\n`).join('')}${brackets[1]}`;
}

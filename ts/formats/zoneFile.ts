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
    return `${list} = ${block('[]', [...new Set(names)])}`;
  });
  const ids = named.map(([id, name]) => `${id}: ${literal(name)}`);
  return `"""The zones of the mesh beside this file. Making the mesh again rewrites it."""

id_to_zone_name = ${block('{}', ids)}
zone_name_to_id = {}
_zones_named = {}
for _zone, _name in id_to_zone_name.items():
    zone_name_to_id.setdefault(_name, _zone)
    _zones_named.setdefault(_name, []).append(_zone)
fluid_zone = ${block('{}', fluids)}

${lists.join('\n')}


def to_id(names):
    """The list of ids for a list of zone names, or for one name. Several zones may share a name."""
    if isinstance(names, str):
        names = [names]
    return [zone for name in names for zone in _zones_named[name]]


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

/** What a CGNS zone says of its outer faces: boundary conditions, and connections to other zones. */
import { boundaryCode } from '../../mesh/faceMesh.js';
import type { Label } from '../../mesh/sourceMesh.js';
import { codeFromName } from '../../mesh/zoneNaming.js';
import { childNamed, childrenLabelled, type TreeNode } from '../trees/treeNode.js';

const { wall, inflow, outflow, symmetry, farfield, periodic, overset } = boundaryCode;
const codeOfType: readonly (readonly [RegExp, number])[] = [
  [/^BCWall/, wall],
  [/^BC(Tunnel)?Inflow/, inflow],
  [/^BC((Tunnel)?Outflow|Extrapolate)/, outflow],
  [/^BC(Symmetry|Axisymmetric|Degenerate)/, symmetry],
  [/^BCFarfield/, farfield],
];

export interface Region {
  readonly label: Label;
  /** Its list or its range. */
  readonly points: TreeNode;
  readonly isRange: boolean;
  /** `Vertex` if it names nodes. */
  readonly location: string;
}

export function regionsOf(base: TreeNode, zone: TreeNode): Region[] {
  const under = (group: string, ...labels: string[]): TreeNode[] =>
    childrenLabelled(zone, group).flatMap((parent) => labels.flatMap((label) => childrenLabelled(parent, label)));
  return [
    ...under('ZoneBC_t', 'BC_t').map((node) => regionOf(node, conditionLabel(base, node))),
    ...under('ZoneGridConnectivity_t', 'GridConnectivity1to1_t', 'GridConnectivity_t').map((node) =>
      regionOf(node, connectionLabel(node)),
    ),
  ];
}

function regionOf(node: TreeNode, label: Label): Region {
  const points = ['PointList', 'PointRange', 'ElementList', 'ElementRange']
    .map((name) => childNamed(node, name))
    .find(Boolean);
  if (!points) throw node.fault('it has no list or range of points or elements');
  const location = points.name.startsWith('Element')
    ? 'FaceCenter'
    : (childNamed(node, 'GridLocation')?.text() ?? 'Vertex');
  return { label, points, isRange: points.name.endsWith('Range'), location };
}

/** One that leaves its type to a family takes the family's name too, so that its pieces form one zone. */
function conditionLabel(base: TreeNode, node: TreeNode): Label {
  const familyName = childrenLabelled(node, 'FamilyName_t').at(0)?.text().replace(/.*\//, '');
  const family = childrenLabelled(base, 'Family_t').find(({ name }) => name === familyName);
  const codeOf = (type = ''): number | undefined => codeOfType.find(([pattern]) => pattern.test(type))?.[1];
  const name = (node.text() === 'FamilySpecified' && familyName) || node.name;
  const code = codeOf(node.text()) ?? codeOf(childrenLabelled(family, 'FamilyBC_t').at(0)?.text());
  return { name, code: code ?? (codeFromName(name) === undefined ? codeFromName(familyName ?? '') : undefined) };
}

function connectionLabel(node: TreeNode): Label {
  const { name } = node;
  if (childNamed(childNamed(node, 'GridConnectivityProperty'), 'Periodic')) return { name, code: periodic };
  const overlaps =
    node.label === 'GridConnectivity_t' &&
    (childNamed(node, 'GridConnectivityType')?.text() ?? 'Overset') === 'Overset';
  return { name, code: overlaps ? overset : boundaryCode.interface, provisional: true };
}

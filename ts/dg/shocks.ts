/** The viscosity that smears shocks over an element, and the limiter that keeps density and pressure positive. */
import type { ShockSensing } from '../config/case.js';
import { type Field, type Range, upTo, uploadRows } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { FiniteVolume, FlowState } from '../fv/finiteVolume.js';
import { levelAt } from '../fv/level.js';
import { scalars } from '../parallel/halo.js';
import { denseOf } from '../support/dense.js';
import { cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { LinearMap, MapMaker } from './linearMaps.js';
import type { Operators } from './operators.js';
import { modeDegrees } from './reference/basis.js';
import type { Element } from './reference/element.js';
import { latticeOf } from './reference/lattice.js';
import { cornersOf } from './shapes.js';
import { fullSmearing } from './stability.js';
import type { Subcells } from './subcells.js';

/** Half the viscosity is on where the highest modes have this share of the variable's square, over the order to the fourth. */
const roughShare = 1e-3;

const spread: MapMaker = ({ facePoints }) => ({
  from: ['elements', 1],
  to: ['sides', 1],
  own: denseOf(facePoints.length, 1, () => 1),
});

/** A node takes most from the faces that it is nearest to, so that the viscosity has no step between elements. */
function blend({ space, sides, facePoints }: Element): LinearMap {
  const corners = cornersOf[space.shape];
  const lift = latticeOf(space).centres.map((node) => {
    const nearness = new Float64Array(facePoints.length);
    for (const { first, points, normal } of sides.filter(({ points }) => points.length > 0)) {
      const depth = (point: Vector): number => dot(subtract(points[0], point), normal);
      nearness[first] = Math.max(...corners.map(depth)) / depth(node);
    }
    const total = nearness.reduce((a, b) => a + b);
    return nearness.map((own) => own / total);
  });
  return { from: ['nodes', 1], to: ['nodes', 1], lift };
}

const modesByDegree: MapMaker = ({ space, basis }) => {
  const degrees = modeDegrees(space);
  const own = [...degrees.keys()].sort((a, b) => degrees[a] - degrees[b]).map((mode) => basis.toModes[mode]);
  return { from: ['nodes', 1], to: ['nodes', 1], own };
};

const integral: MapMaker = ({ space, basis }) => ({
  from: ['nodes', 1],
  to: ['elements', 1],
  own: [basis.integrals.map((weight, node) => weight / latticeOf(space).volumes[node])],
});

export function keepPositive({ flow }: FiniteVolume, operators: Operators, state: FlowState): void {
  const [{ gas, grid }, integrals] = [flow.shared, operators.upload(integral)];
  operators.launchOnElements(kernels.keepPositive, ({ elements, nodes }, group) => {
    return { elements, nodes, integral: integrals[group].own, volumes: grid.volumes, gas, state };
  });
}

export class Shocks {
  readonly smearing: kernels.Smearing & { readonly strength: Field<1> };
  /** For gradients of the levelled variables, whose fluxes need the level put back. */
  readonly levelledSmearing: kernels.Smearing;
  readonly #fields: Record<'roughness' | 'sides' | 'faces', Field<1>>;
  readonly #joined: Range;

  /** `areas` are those of the `operators`, on the host. */
  constructor(
    private readonly scheme: FiniteVolume,
    private readonly operators: Operators,
    subcells: Subcells,
    areas: Float64Array,
    private readonly settings: ShockSensing,
  ) {
    const [{ device }, { graph, layout, firstPoint }, { dimensions }] = [scheme.place, subcells, operators];
    this.#fields = {
      roughness: device.allocate(layout.rows.elements, 1),
      sides: device.allocate(operators.sideRows, 1),
      faces: device.allocate(graph.faceCount + 1, 1),
    };
    this.#joined = { begin: firstPoint[0], end: graph.faceCount };
    const volumes = device.download(scheme.flow.shared.grid.volumes);
    const tangentsBy = (factorAt: (row: number) => number): Field => {
      const tangents = device.allocate(graph.cellCount, 3 * dimensions);
      uploadRows(device, tangents, upTo(graph.cellCount), (row, batch, at) => {
        const { nodes, element } = layout.groupOf(subcells.cellOfRow[row]);
        const node = (Math.floor(row / layout.tileRows) - nodes.firstTile) % nodes.rows;
        const jacobian = volumes[row] / latticeOf(element.space).volumes[node];
        const across = (axis: number): Vector =>
          axis < dimensions ? vectorAt(areas, dimensions * row + axis) : cross(across(0), across(1));
        for (let axis = 0; axis < dimensions; axis++) {
          const way = cross(across((axis + 1) % 3), across((axis + 2) % 3));
          const size = (fullSmearing * settings.viscosityScale * jacobian) / element.space.order;
          batch.set(scale(way, (factorAt(row) * size) / (norm(way) || Infinity)), at + 3 * axis);
        }
      });
      return tangents;
    };
    this.smearing = { strength: device.allocate(graph.cellCount, 1), tangents: tangentsBy(() => 1) };
    const atmosphere = scheme.problem.gravity?.atmosphere;
    this.levelledSmearing = atmosphere
      ? { ...this.smearing, tangents: tangentsBy((row) => levelAt(atmosphere, vectorAt(subcells.positions, row))) }
      : this.smearing;
  }

  /** Collective. Sets the strength, from the levelled variables: the atmosphere's own slope is no shock. */
  sense(): void {
    const [{ operators, scheme }, { roughness, sides, faces }] = [this, this.#fields];
    const [{ device, mesh }, { shared }] = [scheme.place, scheme.flow];
    const [{ variable, width }, sensed, modes] = [
      this.settings,
      this.smearing.strength,
      operators.upload(modesByDegree),
    ];
    const { typicalSpeed, gas } = scheme.problem;
    const least = {
      density: 0,
      temperature: 0,
      mach: typicalSpeed / Math.sqrt(gas.gamma),
      turbulence: shared.model.signedBelow,
    };
    device.launch(
      kernels.findSensed,
      { ...shared, primitive: shared.levelled, variable, sensed },
      upTo(mesh.cellCount),
    );
    operators.launchOnElements(kernels.senseShocks, ({ elements, nodes, element: { space } }, group) => ({
      elements,
      nodes,
      toModes: modes[group].own,
      firstHighest: modeDegrees(space).filter((degree) => degree < space.order).length,
      threshold: Math.log10(roughShare / space.order ** 4),
      width,
      least: least[variable],
      sensed,
      roughness,
    }));
    operators.apply(spread, { from: roughness, result: sides });
    operators.halo.fill(sides, scalars);
    device.launch(kernels.findLargerSides, { joints: { ...operators.joints, penalty: 0 }, sides, faces }, this.#joined);
    operators.apply(blend, { faces, result: this.smearing.strength });
  }
}

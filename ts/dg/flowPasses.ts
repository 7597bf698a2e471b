/** The passes that make the high-order residual of the flow. They fill the fields that the subcells' scheme has. */
import type { HighOrder } from '../config/case.js';
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { prepare, type Prepared } from '../fv/boundaryGroups.js';
import { flowVariables } from '../fv/contents.js';
import { exitControls } from '../fv/exits.js';
import { type FiniteVolume, flowWidth } from '../fv/finiteVolume.js';
import type { FlowFields } from '../fv/flowFields.js';
import { resolvedPasses } from '../fv/resolvedScales.js';
import { scalars } from '../parallel/halo.js';
import { EddyPasses } from './eddyPasses.js';
import { maps } from './linearMaps.js';
import type { Operators } from './operators.js';
import type { Shocks } from './shocks.js';

/** The arguments that the kernels share. Each takes those that it declares. */
export interface NodeFields extends FlowFields {
  readonly metrics: kernels.Metrics;
  readonly joints: kernels.Joints;
  readonly flowSmearing: kernels.Smearing;
  readonly traces: Field<5>;
  /** The faces' values, for gradients. They are done with before their field takes the fluxes. */
  readonly common: Field<5>;
  readonly stresses: Field | undefined;
  readonly sideStresses: Field | undefined;
}

const noSmearing: kernels.Smearing = { strength: undefined, tangents: undefined };

export class FlowPasses {
  readonly fields: NodeFields;
  readonly #scheme: FiniteVolume;
  readonly #device: Device;
  readonly #operators: Operators;
  readonly #shocks?: Shocks;
  /** Present under gravity, where traces and gradients are those of the levelled variables. */
  readonly #pulls?: Field<3>;
  readonly #freezesDiffusion: boolean;
  readonly #eddies?: EddyPasses;
  readonly #nodes: Range;
  /** Of the elements that are not in the operators' bundle. */
  readonly #nodeFluxes?: Field;
  /** The face points between elements: all, those within the rank, and those with a ghost. */
  readonly #joints: Record<'all' | 'inner' | 'outer', Range>;
  readonly #rims: readonly Prepared<NodeFields>[];
  readonly #exits: readonly (() => void)[];
  readonly #resolve: (rows: Range) => void;

  /** `firstJoint` is the first face that is not within an element. */
  constructor(
    scheme: FiniteVolume,
    operators: Operators,
    firstJoint: number,
    settings: HighOrder,
    shocks?: Shocks,
    pulls?: Field<3>,
  ) {
    const { place, problem, flow } = scheme;
    const [{ device, mesh }, { shared }, { dimensions, sideRows }] = [place, flow, operators];
    const smearsFlow = shocks && settings.shocks?.variable !== 'turbulence';
    const diffuses = shared.transport ?? smearsFlow;
    const traces = device.allocate(sideRows, flowWidth);
    this.fields = {
      ...shared,
      metrics: { areas: operators.areas, volumes: shared.grid.volumes, velocities: shared.grid.velocities },
      joints: { ...operators.joints, penalty: shared.transport ? settings.penalty : 0 },
      flowSmearing: smearsFlow ? shocks.levelledSmearing : noSmearing,
      traces,
      common: shared.flux,
      stresses: diffuses ? device.allocate(mesh.cellCount, dimensions * flowWidth) : undefined,
      sideStresses: diffuses ? device.allocate(sideRows, flowWidth) : undefined,
    };
    this.#scheme = scheme;
    this.#device = device;
    this.#operators = operators;
    this.#shocks = shocks;
    this.#pulls = pulls;
    this.#freezesDiffusion = settings.freezesDiffusion;
    this.#nodes = upTo(mesh.cellCount);
    if (operators.layout.groups.some((group) => group !== operators.bundle?.group))
      this.#nodeFluxes = device.allocate(mesh.cellCount, dimensions * flowWidth);
    this.#joints = {
      all: { begin: firstJoint, end: mesh.interiorFaceCount },
      inner: { begin: firstJoint, end: mesh.innerFaceCount },
      outer: { begin: mesh.innerFaceCount, end: mesh.interiorFaceCount },
    };
    this.#rims = prepare(flow.groups, this.fields);
    this.#resolve = resolvedPasses(place, problem, shared);
    this.#eddies = flow.eddies && new EddyPasses(scheme, operators, this.fields, this.#joints.all, shocks?.smearing);
    this.#exits = problem.boundaries.some((boundary) => boundary?.exit)
      ? exitControls(place, problem, this.#onSides())
      : [];
  }

  /** Collective. A stage keeps the shocks' viscosity, for which its step was chosen, and perhaps all diffusive fluxes. */
  evaluate(state: Field, residual: Field, isStage: boolean): void {
    const [device, operators, { fields }, { flow }] = [this.#device, this.#operators, this, this.#scheme];
    const { traces, stresses } = fields;
    this.#trace(flow.conversion(state));
    operators.halo.begin(traces, flowVariables);
    this.#eddies?.carry(state);
    flow.findWallLayers();
    if (!isStage) this.#shocks?.sense();
    if (isStage && (this.#freezesDiffusion || !stresses)) this.#eddies?.close();
    else if (stresses ?? this.#scheme.problem.needsGradients) this.#diffuse();

    device.launch(kernels.findJointFluxes, fields, this.#joints.inner);
    for (const setPressure of this.#exits) {
      operators.halo.end();
      setPressure();
    }
    for (const rim of this.#rims) device.launch(kernels.findRimFluxes, rim.values, rim);
    operators.halo.end();
    device.launch(kernels.findJointFluxes, fields, this.#joints.outer);
    this.#diverge(residual);
    this.#eddies?.transport(residual);
    flow.sources.addTo(residual, this.#pulls);
  }

  showJoinedFaces(): void {
    const joined = { begin: this.fields.grid.firstPatchFace, end: this.#joints.all.end };
    this.#device.launch(kernels.showJoinedTraces, this.fields, joined);
  }

  /** Finds the primitive variables at the nodes, and then at the sides. */
  #trace(converting: kernels.FindPrimitives): void {
    const [device, { bundle, layout }, { primitive, levelled, traces }] = [this.#device, this.#operators, this.fields];
    for (const { group, own, range } of this.#operators.upload(maps.trace)) {
      if (group === bundle?.group && !this.#pulls) {
        device.launch(kernels.findLineTraces, { ...bundle, ...converting, primitive, traces }, bundle.range);
        continue;
      }
      const nodes = layout.range(group, group.nodes);
      device.launch(kernels.findPrimitives, converting, nodes);
      if (this.#pulls) device.launch(kernels.levelStates, this.fields, nodes);
      device.launch(kernels.findTraces, { ...group, trace: own, primitive: levelled, traces }, range);
    }
  }

  #diverge(residual: Field): void {
    const [device, nodeFlow, { flux }, nodeFluxes] = [this.#device, this.fields, this.fields, this.#nodeFluxes];
    this.#operators.diverge(
      { from: nodeFluxes, faces: flux, result: residual },
      (bundle) => device.launch(kernels.divergeLineFluxes, { ...bundle, nodeFlow, flux, residual }, bundle.range),
      (nodes) => device.launch(kernels.findNodeFluxes, { nodeFlow, nodeFluxes }, nodes),
    );
  }

  /** It leaves the halo under way. */
  #diffuse(): void {
    const [device, operators, { fields }] = [this.#device, this.#operators, this];
    const { levelled, gradient, common, stresses, sideStresses, upwinding } = fields;
    operators.halo.end();
    device.launch(kernels.findCommonValues, fields, this.#joints.all);
    for (const rim of this.#rims) device.launch(kernels.findRimValues, rim.values, rim);
    operators.apply(maps.derivatives, { from: levelled, faces: common, result: gradient });
    device.launch(kernels.turnGradients, fields, this.#nodes);
    this.#eddies?.diffuse();
    this.#resolve(this.#nodes);
    if (upwinding) this.#scheme.place.halo.fill(upwinding, scalars);
    if (!stresses || !sideStresses) return;
    device.launch(kernels.findStresses, { ...fields, primitive: levelled }, this.#nodes);
    operators.apply(maps.outflow, { from: stresses, result: sideStresses });
    operators.halo.begin(sideStresses, flowVariables);
  }

  /** The fields as an exit's control must see them, with the elements' sides in place of cells. */
  #onSides(): FlowFields {
    const { grid, joints, traces, states, reconstruction } = this.fields;
    const centres = this.#device.allocate(traces.rows, 3);
    return {
      ...this.fields,
      grid: { ...grid, left: joints.left, right: joints.right, centres },
      // It is read beside each face, though nothing is made of it.
      gradient: this.#device.allocate(traces.rows, this.fields.gradient.width),
      levelled: traces,
      states: { ...states, levelled: traces },
      reconstruction: { ...reconstruction, secondOrder: 0 },
    };
  }
}

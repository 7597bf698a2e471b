/** The passes that a turbulence model adds to the high-order residual. */
import { type Device, type Field, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { prepare, type Prepared } from '../fv/boundaryGroups.js';
import type { EddyFields } from '../fv/eddyResidual.js';
import { type FiniteVolume, flowWidth } from '../fv/finiteVolume.js';
import { scalars } from '../parallel/halo.js';
import type { NodeFields } from './flowPasses.js';
import { maps } from './linearMaps.js';
import type { Operators } from './operators.js';

type Own = 'carried' | 'eddyTraces' | 'eddyFaces' | 'eddyStresses' | 'eddySideStresses' | 'eddyFluxes';

type Fields = NodeFields &
  Readonly<Record<Own, Field>> & {
    readonly turbulence: EddyFields;
    readonly eddySmearing: kernels.Smearing;
    readonly bends: Field | undefined;
  };

export class EddyPasses {
  readonly #device: Device;
  readonly #fields: Fields;
  readonly #nodes: Range;
  readonly #rims: readonly Prepared<Fields>[];

  constructor(
    private readonly scheme: FiniteVolume,
    private readonly operators: Operators,
    flow: NodeFields,
    private readonly joints: Range,
    smearing = flow.flowSmearing,
  ) {
    const [{ device, mesh }, { dimensions, sideRows }] = [scheme.place, operators];
    const { turbulence } = scheme.flow.eddies!.shared;
    const count = turbulence.values.width;
    const needsBends = turbulence.turning ?? turbulence.curvature;
    this.#device = device;
    this.#nodes = upTo(mesh.cellCount);
    this.#fields = {
      ...flow,
      turbulence,
      eddySmearing: smearing,
      carried: device.allocate(mesh.cellCount, count),
      eddyTraces: device.allocate(sideRows, count),
      eddyFaces: device.allocate(mesh.faceCount + 1, count),
      eddyStresses: device.allocate(mesh.cellCount, dimensions * count),
      eddySideStresses: device.allocate(sideRows, count),
      eddyFluxes: device.allocate(mesh.cellCount, dimensions * count),
      bends: needsBends && device.allocate(mesh.cellCount, 3 * flow.gradient.width),
    };
    this.#rims = prepare(scheme.flow.groups, this.#fields);
  }

  /** It leaves the halo under way. */
  carry(state: Field): void {
    const { carried, eddyTraces } = this.#fields;
    this.#device.launch(kernels.carryEddies, { state, carried }, this.#nodes);
    this.operators.apply(maps.trace, { from: carried, result: eddyTraces });
    this.operators.halo.begin(eddyTraces, scalars);
  }

  /** After the flow's gradients. It leaves the halo under way. */
  diffuse(): void {
    const [device, fields, { operators }] = [this.#device, this.#fields, this];
    const { joints, carried, eddyTraces, eddyFaces, turbulence, bends, eddyStresses, eddySideStresses } = fields;
    device.launch(kernels.findCommonValues, { joints, traces: eddyTraces, common: eddyFaces }, this.joints);
    for (const rim of this.#rims) device.launch(kernels.findEddyRimValues, rim.values, rim);
    operators.apply(maps.derivatives, { from: carried, faces: eddyFaces, result: turbulence.gradients });
    device.launch(kernels.turnEddyGradients, fields, this.#nodes);
    if (bends) {
      const { zones, zoneItems } = this.scheme.flow.sources;
      operators.apply(maps.ownDerivatives, { from: fields.gradient, result: bends });
      device.launch(kernels.findBends, fields, this.#nodes);
      if (turbulence.turning) device.launch(kernels.addFrameTurning, { ...fields, zones }, zoneItems);
    }
    this.close();
    device.launch(kernels.findEddyStresses, fields, this.#nodes);
    operators.apply(maps.outflow, { from: eddyStresses, result: eddySideStresses });
    operators.halo.begin(eddySideStresses, scalars);
  }

  close(): void {
    this.#device.launch(kernels.findClosure, this.#fields, this.#nodes);
    this.scheme.flow.eddies!.editSources();
  }

  /** After the flow's own residual. */
  transport(residual: Field): void {
    const [device, fields] = [this.#device, this.#fields];
    device.launch(kernels.findEddyNodeFluxes, { ...fields, nodeFlow: fields }, this.#nodes);
    device.launch(kernels.findEddyJointFluxes, fields, this.joints);
    for (const rim of this.#rims) device.launch(kernels.findEddyRimFluxes, rim.values, rim);
    const { eddyFluxes: from, eddyFaces: faces } = fields;
    this.operators.apply(maps.divergence, { from, faces, result: residual, firstColumn: flowWidth });
    device.launch(kernels.finishEddies, { ...fields, residual }, this.#nodes);
  }
}

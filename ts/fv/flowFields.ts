import type { Field } from '../device/device.js';
import type * as kernels from '../device/generated/kernels.js';
import type { DeviceGrid } from './grid.js';

export const noRing: kernels.Ring = { mask: 0, end: 0 };

/** The arguments that the kernels share. Each takes those that it declares. */
export interface FlowFields {
  readonly grid: DeviceGrid;
  readonly gas: kernels.IdealGas;
  readonly inviscid: kernels.InviscidFlux;
  readonly reconstruction: kernels.Reconstruction;
  readonly model: kernels.TurbulenceModel;
  readonly quadraticStress: number;
  readonly primitive: Field<5>;
  /** The same field, except under gravity. It alone has boundary rows. */
  readonly levelled: Field<5>;
  readonly states: kernels.FlowStates;
  readonly pushes: Field<3> | undefined;
  readonly physicalRate: Field<1> | undefined;
  readonly wallDistance: Field<1> | undefined;
  /** In an overset run, the `role` of each cell and ghost. */
  readonly roles: Field<1> | undefined;
  readonly sizes: Field<3> | undefined;
  readonly upwinding: Field<1> | undefined;
  readonly leastUpwinding: number;
  readonly transport: Field<2> | undefined;
  readonly gradient: Field<15>;
  readonly flux: Field<5>;
  readonly gradientRing: kernels.Ring;
  readonly fluxRing: kernels.Ring;
  readonly surface: Field<typeof kernels.records.SurfaceState.width>;
  /** Absent unless some wall has a law. */
  readonly layers: kernels.Patch['layers'];
  readonly eddies: Field | undefined;
  readonly closure: kernels.EddyFields['closure'];
}

/** The passes that make the residual of the acoustic equations. */
import { type Device, type Field, type Indices, type Range, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import { maps } from '../dg/linearMaps.js';
import type { Operators } from '../dg/operators.js';
import { flowVariables } from '../fv/contents.js';
import type { FiniteVolume } from '../fv/finiteVolume.js';
import { vectorFrom } from '../parallel/halo.js';
import { noSamples, type Samples, waveWidth } from './samples.js';

export type WaveField = Field<typeof waveWidth>;

/** The face points of a boundary that is no plane of a 2D case. */
export interface Rim extends Range {
  readonly isOpen: boolean;
  /** Of a wall that vibrates. */
  readonly speeds?: Samples;
}

/** The first of its samples' items belong to `rows`. */
export interface VolumeSource {
  readonly rows: Indices;
  /** The same on the host, unless they are all the mesh's and so say nothing of where the source is. */
  readonly region?: Int32Array;
  readonly samples: Samples;
}

const { Primitive, Carried, Admittances } = kernels.records;
const carriedContents = vectorFrom(Carried.mass);

export class WavePasses {
  readonly mean: Field<typeof Primitive.width>;
  readonly sponge: Field<1>;
  rims: readonly Rim[] = [];
  sources: readonly VolumeSource[] = [];
  /** The rate of damping where `sponge` is 1. */
  spongeRate = 0;
  readonly #device: Device;
  readonly #nodes: Range;
  readonly #fields;
  /** Of the elements that are not in the operators' bundle. */
  readonly #nodeFluxes?: Field;
  #forcing?: WaveField;

  /** `firstJoint` is the first face that is not within an element. */
  constructor(
    private readonly scheme: FiniteVolume,
    private readonly operators: Operators,
    private readonly firstJoint: number,
  ) {
    const [{ device, mesh }, { grid, gas, primitive, surface }] = [scheme.place, scheme.flow.shared];
    this.#device = device;
    this.#nodes = upTo(mesh.cellCount);
    this.mean = device.allocate(grid.firstBoundaryRow, Primitive.width);
    this.sponge = device.allocate(mesh.cellCount, 1);
    const carried = device.allocate(mesh.cellCount, Carried.width);
    this.#fields = {
      grid,
      gas,
      primitive,
      surface,
      carried,
      mean: this.mean,
      sponge: this.sponge,
      volumes: grid.volumes,
      joints: { ...operators.joints, penalty: 0 },
      nodeWaves: { metrics: { areas: operators.areas, volumes: grid.volumes, velocities: undefined }, carried },
      media: device.allocate(mesh.faceCount, Admittances.width),
      traces: device.allocate(operators.sideRows, Carried.width),
      flux: device.allocate(mesh.faceCount + 1, waveWidth),
    };
    if (operators.layout.groups.some((group) => group !== operators.bundle?.group))
      this.#nodeFluxes = device.allocate(mesh.cellCount, operators.dimensions * waveWidth);
  }

  /** Collective. */
  setMean(mean: Float64Array): void {
    const { halo, mesh } = this.scheme.place;
    this.#device.upload(this.mean, mean);
    halo.fill(this.mean, flowVariables);
    this.#device.launch(kernels.findAdmittances, this.#fields, { begin: this.firstJoint, end: mesh.faceCount });
  }

  /** Collective. That share of the time step has `passed`. */
  evaluate(state: WaveField, residual: WaveField, passed: number): void {
    const [device, { operators }, fields, { mesh }] = [this.#device, this, this.#fields, this.scheme.place];
    device.launch(kernels.findCarried, { ...fields, state }, this.#nodes);
    operators.apply(maps.trace, { from: fields.carried, result: fields.traces });
    operators.halo.begin(fields.traces, carriedContents);
    device.launch(kernels.findWaveJointFluxes, fields, { begin: this.firstJoint, end: mesh.innerFaceCount });
    for (const rim of this.rims) {
      const own = { isOpen: Number(rim.isOpen), speeds: rim.speeds?.at(passed) ?? noSamples, firstFace: rim.begin };
      device.launch(kernels.findWaveRimFluxes, { ...fields, ...own }, rim);
    }
    operators.halo.end();
    device.launch(kernels.findWaveJointFluxes, fields, { begin: mesh.innerFaceCount, end: mesh.interiorFaceCount });
    this.#diverge(residual);
    device.launch(kernels.finishWaves, { ...fields, spongeRate: this.spongeRate, residual }, this.#nodes);
    this.#addSources(residual, passed, fields.volumes);
  }

  /** The sum of the volume sources. */
  forcing(passed: number): WaveField {
    const forcing = (this.#forcing ??= this.#device.allocate(this.#nodes.end, waveWidth));
    this.#device.upload(forcing, new Float64Array(waveWidth * forcing.rows));
    this.#addSources(forcing, passed);
    return forcing;
  }

  /** Fills the surface states from the last residual's perturbation. It takes over fields that the residual is done with. */
  showFaces(): void {
    const [device, fields, { place, problem }] = [this.#device, this.#fields, this.scheme];
    const state = fields.carried;
    device.launch(kernels.dropDensity, { ...fields, state }, this.#nodes);
    this.operators.apply(maps.trace, { from: state, result: fields.traces });
    place.mesh.patches.forEach((patch, k) =>
      device.launch(kernels.showWaves, { ...fields, state, isPlane: Number(problem.plane?.patches[k] ?? 0) }, patch),
    );
  }

  #addSources(residual: WaveField, passed: number, volumes?: Field<1>): void {
    for (const { rows, samples } of this.sources) {
      const values = { ...this.#fields, samples: samples.at(passed), rows, volumes, residual };
      this.#device.launch(kernels.addSoundSources, values, upTo(rows.count));
    }
  }

  #diverge(residual: WaveField): void {
    const [device, { nodeWaves, flux }, nodeFluxes] = [this.#device, this.#fields, this.#nodeFluxes];
    this.operators.diverge(
      { from: nodeFluxes, faces: flux, result: residual },
      (bundle) => device.launch(kernels.divergeLineWaves, { ...bundle, nodeWaves, flux, residual }, bundle.range),
      (nodes) => device.launch(kernels.findNodeWaveFluxes, { nodeWaves, nodeFluxes }, nodes),
    );
  }
}

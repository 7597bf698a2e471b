/** Takes the page's picture of the flow: at the end, and whenever that costs the run next to nothing. */
import { isAtRest, isViscous } from '../../config/schema/context.js';
import type { VariableName } from '../../config/variables.js';
import type { CellSelection } from '../../fv/flowReader.js';
import type { Patch } from '../../mesh/localMesh.js';
import { axesOf, type CutPlane, type Polygons } from '../../mesh/planeCut.js';
import type { Box, DiscMark, Named, Picture } from '../../page/data.js';
import { allReduce, gather } from '../../parallel/communicator.js';
import { extent } from '../../parallel/extent.js';
import { countingFrom, pickLists, pickRows } from '../../support/arrays.js';
import { briefCoordinate, describePoint, dot, type Vector, vectorAt } from '../../support/vector.js';
import { finest } from '../finest.js';
import type { Moment, Observer, Scene } from '../observer.js';
import { CellSample } from '../sample.js';
import { Section, sliceCells, usualPlane } from '../slices.js';
import { describeValues, evaluate } from '../variableValues.js';
import type { FarmView } from './farmView.js';

const leastMilliseconds = 2000;
const timeShare = 0.01;
/** These bound the page's size. */
const [mostPolygons, mostFields] = [250_000, 12];

const titles: Partial<Record<VariableName, string>> = {
  mach: 'Mach number',
  velocity: 'Speed (m/s)',
  pressure: 'Pressure (Pa)',
  cp: 'Pressure coefficient',
  temperature: 'Temperature (K)',
  density: 'Density (kg/m³)',
  eddy: 'Eddy viscosity (Pa s)',
};

interface View {
  readonly cells: CellSelection;
  readonly section: Section;
  readonly isEmpty: boolean;
  readonly marks: () => DiscMark[] | undefined;
  readonly shapes: Omit<Picture<Float64Array>, 'cycle' | 'fields' | 'wallFields'>;
}

export class Photographer implements Observer {
  readonly stage = 'output';
  /** Set by the time loop when some rank `wantsPicture`. */
  isAgreed = false;
  #next = Infinity;
  #view?: View;

  constructor(
    private readonly scene: Scene,
    private readonly walls: readonly Patch[],
    private readonly note: (level: 'warning', text: string) => void,
    private readonly show: (picture: Picture<Float64Array>) => void,
    private readonly farm?: FarmView,
  ) {}

  get wantsPicture(): boolean {
    return performance.now() >= this.#next;
  }

  begin(): void {
    if (this.scene.settings.report.page) this.#next = performance.now() + leastMilliseconds;
  }

  observe({ cycle, last, settled }: Moment): void {
    if (!this.scene.settings.report.page || !(last || (settled && this.isAgreed))) return;
    const { moves, roles, flow } = this.scene;
    const changes = (moves || roles) && !this.#view?.isEmpty;
    if (!changes) this.#view ??= this.#frame();
    const began = performance.now();
    const view = changes ? (this.#view = flow.inPassing(() => this.#frame())) : this.#view!;
    if (view.isEmpty) return void (this.#next = Infinity);
    const values = { fields: this.#fields(view), wallFields: this.#wallFields(view), discs: view.marks() };
    this.show({ ...view.shapes, cycle, ...values });
    this.#next = performance.now() + Math.max(leastMilliseconds, (performance.now() - began) / timeShare);
  }

  #fields({ cells }: View): Named<Float64Array>[] {
    const { settings, communicator } = this.scene;
    const lacks: Partial<Record<VariableName, boolean>> = {
      cp: isAtRest(settings),
      eddy: !settings.equations.turbulence,
    };
    const usual: VariableName[] = settings.equations.acoustics
      ? ['pressure']
      : (Object.keys(titles) as VariableName[]).filter((name) => !lacks[name]);
    // Wakes are read in metres a second.
    if (this.farm) usual.unshift('velocity');
    const asked = settings.output.volumeVariables;
    const sample = new CellSample(finest(this.scene), cells);
    return [...new Set([...usual, ...asked.map(({ name }) => name)])].slice(0, mostFields).map((name) => {
      const [{ components }, values] = [describeValues(name), evaluate(name, sample)];
      const label = asked.find((request) => request.name === name)?.label;
      const sizes = new Float64Array(sample.count).map((_, k) =>
        components === 1 ? values[k] : Math.hypot(...values.subarray(components * k, components * (k + 1))),
      );
      return { name: titles[name] ?? (components === 1 ? label! : `|${label}|`), values: gather(communicator, sizes) };
    });
  }

  #wallFields({ section }: View): Named<Float64Array>[] {
    const { settings } = this.scene;
    const [moves, sticks] = [!isAtRest(settings) && !settings.equations.acoustics, isViscous(settings)];
    const fields = [
      moves ? { name: 'Cp', values: section.at('cp') } : { name: 'p (Pa)', values: section.at('pressure') },
      ...(moves && sticks ? [{ name: 'Cf', values: section.signedFriction() }] : []),
      ...(sticks ? [{ name: 'y+', values: section.at('yplus') }] : []),
    ];
    return fields.map(({ name, values }) => ({ name, values: parted(section, values) }));
  }

  #frame(): View {
    const scene = finest(this.scene);
    const { communicator, flow, settings, units } = scene;
    const walls = flow.selectFaces(this.walls.filter((patch) => !flow.isPlane(patch)));
    const { point, normal } = settings.report.page!;
    const ofDiscs = (point ?? normal) ? undefined : this.farm?.cut();
    const plane = ofDiscs?.plane ?? usualPlane(scene, walls, settings.report.page);
    const [axes, section, all] = [axesOf(plane), new Section(scene, walls, plane), sliceCells(scene, plane)];
    const boxOf = (points: Float64Array): number[][] => axes.map((axis) => extent(communicator, points, axis));
    const [domain, body] = [boxOf(all.corners), boxOf(ofDiscs ? this.farm!.surroundings() : section.segments.ends)];
    const isEmpty = domain[0][0] > domain[0][1];
    if (isEmpty)
      this.note(
        'warning',
        "report > page: the slice misses the mesh, so the page has no picture. Give its point in metres, after 'scale'.",
      );
    const margin = Math.max(...body.map(([low, high]) => high - low)) * (ofDiscs ? 0.02 : 0.6);
    const [[left, right], [bottom, top]] = domain.map(([low, high], k) =>
      margin > 0 ? [Math.max(low, body[k][0] - margin), Math.min(high, body[k][1] + margin)] : [low, high],
    );
    const middle = [(left + right) / 2, (bottom + top) / 2];
    const focus: Box = [left - middle[0], bottom - middle[1], right - middle[0], top - middle[1]];
    const flat = new Float64Array((2 * all.corners.length) / 3).map(
      (_, k) => dot(vectorAt(all.corners, k >> 1), axes[k & 1]) - middle[k & 1],
    );
    const { kept, isPart } = this.#nearest(all, flat);
    const { start, items } = pickLists(new Uint32Array(all.start), countingFrom(0, flat.length / 2), kept);
    return {
      cells: flow.selectCells(pickRows(all.cells, kept)),
      section,
      isEmpty,
      marks: () => this.farm?.marks(plane, (place) => axes.map((axis, k) => dot(place, axis) - middle[k])),
      shapes: {
        caption:
          (ofDiscs?.caption ?? this.#describe(plane)) +
          (isPart ? `; the ${mostPolygons} cells nearest its middle` : ''),
        axes: [axisName(axes[0]), axisName(axes[1])],
        origin: [middle[0] + dot(units.origin, axes[0]), middle[1] + dot(units.origin, axes[1])],
        focus,
        sizes: gather(
          communicator,
          Float64Array.from(kept, (_, k) => start[k + 1] - start[k]),
        ),
        corners: gather(communicator, pickRows(flat, items, 2)),
        wallPlaces: parted(
          section,
          Float64Array.from(section.curves, (_, k) => dot(vectorAt(section.points, k), axes[0])),
        ),
      },
    };
  }

  #nearest({ cells, start }: Polygons, flat: Float64Array): { kept: Int32Array; isPart: boolean } {
    const { communicator } = this.scene;
    const polygons = countingFrom(0, cells.length);
    const distances = Float64Array.from(cells, (_, k) => Math.hypot(flat[2 * start[k]], flat[2 * start[k] + 1]));
    const within = (radius: number): Int32Array => polygons.filter((k) => distances[k] <= radius);
    const areTooMany = (radius: number): boolean =>
      allReduce(communicator, 'sum', [within(radius).length])[0] > mostPolygons;
    if (!areTooMany(Infinity)) return { kept: polygons, isPart: false };
    let [low, high] = [0, allReduce(communicator, 'maximum', [distances.reduce((a, b) => Math.max(a, b), 0)])[0]];
    for (let halving = 0; halving < 30; halving++) {
      if (areTooMany((low + high) / 2)) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    return { kept: within(low), isPart: true };
  }

  #describe({ point, normal }: CutPlane): string {
    const { flow, settings, units } = this.scene;
    if (flow.planeNormal && !settings.report.page?.normal) return 'The plane of the 2D case';
    const [axis, place] = [axisName(normal), units.worldPosition(point)];
    return axis.length === 1
      ? `Slice at ${axis} = ${briefCoordinate(dot(place, normal))} m`
      : `Slice through ${describePoint(place)}, normal to ${describePoint(normal)}`;
  }
}

function axisName(direction: Vector): string {
  return 'xyz'[direction.findIndex((part) => part > 1 - 1e-12)] ?? `along ${describePoint(direction)}`;
}

function parted({ curves }: Section, values: Float64Array): Float64Array {
  return Float64Array.from(
    [...values].flatMap((value, k) => (k > 0 && curves[k] !== curves[k - 1] ? [NaN, value] : value)),
  );
}

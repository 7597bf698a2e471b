/** SU2's text mesh: keyword lines such as `NELEM= 12`, each followed by its rows. */
import { type Boundary, ElementCollector, type ElementMesh } from '../mesh/elementMesh.js';
import { unusedName } from '../mesh/zoneNaming.js';
import type { Problem } from '../support/errors.js';
import { GrowingArray } from '../support/growingArray.js';
import type { Bytes } from './bytes.js';
import { Scanner } from './scanner.js';

/** Node counts of the element types, which are VTK's, for each dimension of element. */
const nodesOfType: Readonly<Record<number, Readonly<Record<number, number | undefined>>>> = {
  1: { 3: 2 },
  2: { 5: 3, 9: 4 },
  3: { 10: 4, 12: 8, 13: 6, 14: 5 },
};

const keyword = /^([A-Za-z]\w*)[ \t]*=/;
const sections = ['NDIME', 'NELEM', 'NPOIN', 'NMARK'];
const exportAgain = 'Copy or export the mesh again.';

/** The zones of a file with several stay unjoined, and become cell zones 1, 2 and so on. */
export function readSu2(bytes: Bytes): ElementMesh {
  return new Su2Reader(new Scanner(bytes, { comments: '%#' })).read();
}

/** What is known of the zone being read. Its sections may come in any order after NDIME. */
class Zone {
  readonly seen = new Set<string>();
  /** Each marker's name here, and the name that sets it apart from those of earlier zones. */
  readonly markerNames = new Map<string, string>();
  highestNode = -1;
  highestNodeLine = 0;

  constructor(readonly firstNode: number) {}
}

class Su2Reader {
  private dimensions?: 2 | 3;
  private declaredZones?: number;
  private zone = new Zone(0);
  /** The number of cells up to the end of each finished zone. */
  private readonly zoneEnds: number[] = [];
  private readonly points = new GrowingArray(Float64Array);
  private readonly cells = new ElementCollector();
  private readonly boundaries: Boundary[] = [];

  constructor(private readonly text: Scanner) {}

  read(): ElementMesh {
    const { text } = this;
    let skipping = false;
    while (text.nextLine()) {
      const name = this.keyword();
      if (name) skipping = !this.section(name);
      else if (!this.dimensions) throw this.notSu2();
      else if (!skipping) {
        const remedy = 'The count before it is too small, or a line is repeated.';
        throw text.fault('this line belongs to no section', remedy);
      }
    }
    if (!this.dimensions) throw this.notSu2();
    this.finishZone();

    const { zoneEnds, declaredZones = zoneEnds.length } = this;
    if (declaredZones !== zoneEnds.length) {
      throw text.fault(`NZONE is ${declaredZones}, but the file holds ${zoneEnds.length}`, exportAgain);
    }
    return {
      dimensions: this.dimensions,
      nodes: this.points.finish(),
      cells: this.cells.finish(),
      ...(zoneEnds.length > 1 ? { cellZone: this.cellZones(), warnings: [this.unjoined()] } : {}),
      boundaries: this.boundaries,
    };
  }

  /** Gives false for a section that says nothing of the mesh itself, such as NPERIODIC or the FFD boxes. */
  private section(name: string): boolean {
    const { text } = this;
    if (name.startsWith('MARKER_'))
      throw text.fault(`${name} is outside the markers that NMARK counts`, 'Correct NMARK.');
    if (name === 'NZONE') this.declaredZones = text.count('the number of zones');
    else if (name === 'IZONE') {
      if (this.zone.seen.has('NELEM')) this.finishZone();
    } else if (!sections.includes(name)) return false;
    else {
      if (name === 'NDIME' && this.zone.seen.size === sections.length && this.declaredZones) this.finishZone();
      if (this.zone.seen.has(name)) throw text.fault(`${name} comes twice`, 'Start each further zone with IZONE.');
      this.zone.seen.add(name);
      const count = text.count(`the value of ${name}`);
      if (name === 'NDIME') this.setDimensions(count);
      else if (!this.dimensions) throw text.fault(`${name} comes before NDIME`, "Start with 'NDIME= 2' or 'NDIME= 3'.");
      else if (name === 'NPOIN') this.readPoints(count, this.dimensions);
      else if (name === 'NELEM') this.readElements(count, this.dimensions, this.cells);
      else for (let marker = 1; marker <= count; marker++) this.readMarker(marker, count, this.dimensions);
    }
    return true;
  }

  private setDimensions(value: number): void {
    if (value !== 2 && value !== 3) throw this.text.fault(`NDIME is ${value}`, 'It must be 2 or 3.');
    if (value !== (this.dimensions ?? value)) {
      throw this.text.fault('the file mixes 2D and 3D zones', 'Put each zone in a file of its own.');
    }
    this.dimensions = value;
  }

  /** As in SU2, a point's number is its place in the list, whatever index follows its coordinates. */
  private readPoints(count: number, dimensions: 2 | 3): void {
    const { text, points } = this;
    let hadIndex = false;
    this.lines(count, 'points', (point) => {
      let last = 0;
      for (let axis = 0; axis < dimensions; axis++) points.push((last = text.number('a coordinate')));
      if (dimensions === 2) points.push(0);
      const hasIndex = text.hasField();
      if (hadIndex && !hasIndex && (last === point || text.isSpent)) {
        throw text.fault('this point has one number fewer than the one before it', exportAgain);
      }
      hadIndex = hasIndex;
      while (text.hasField()) text.number("the point's index");
    });
  }

  private readElements(count: number, dimensions: number, into: ElementCollector): void {
    const { text, zone } = this;
    const what = into === this.cells ? 'cell' : 'boundary face';
    const sizes = nodesOfType[dimensions];
    this.lines(count, `${what}s`, () => {
      const type = text.count('an element type');
      const size = sizes[type];
      if (size === undefined) {
        throw text.fault(
          `a ${what} of a ${this.dimensions}D mesh cannot have type ${type}`,
          `Its types are ${Object.keys(sizes).join(', ')}. Check NDIME, and export linear elements.`,
        );
      }
      for (let corner = 0; corner < size; corner++) {
        const node = text.count('a node number');
        if (node > zone.highestNode) {
          zone.highestNode = node;
          zone.highestNodeLine = text.place;
        }
        into.nodes.push(zone.firstNode + node);
      }
      into.close();
      while (text.hasField()) text.count("the element's index");
    });
  }

  private readMarker(marker: number, markerCount: number, dimensions: 2 | 3): void {
    const { text, zone, boundaries } = this;
    const expect = (name: string): void => {
      if (text.nextLine() && this.keyword() === name) return;
      const remedy = 'The file is truncated, or NMARK or the last MARKER_ELEMS is wrong.';
      throw text.fault(`${name} of marker ${marker} of ${markerCount} is missing`, remedy);
    };
    expect('MARKER_TAG');
    const tag = text.rest() || `marker_${marker}`;
    if (tag === 'SEND_RECEIVE') {
      const remedy = 'Convert the mesh as it was before it was partitioned or given periodic halo cells.';
      throw text.fault('SEND_RECEIVE markers are not supported', remedy);
    }
    expect('MARKER_ELEMS');
    const faces = new ElementCollector();
    this.readElements(text.count('the value of MARKER_ELEMS'), dimensions - 1, faces);

    const taken = boundaries.map(({ name }) => name);
    const name = zone.markerNames.get(tag) ?? unusedName(tag, taken);
    zone.markerNames.set(tag, name);
    boundaries.push({ name, faces: faces.finish() });
  }

  private finishZone(): void {
    const { text, zone } = this;
    const missing = sections.filter((name) => name !== 'NDIME' && !zone.seen.has(name));
    if (missing.length > 0) {
      throw text.fault(`the mesh ends without ${missing.join(' or ')}`, `It may be truncated. ${exportAgain}`);
    }
    const endNode = this.points.length / 3;
    const nodeCount = endNode - zone.firstNode;
    if (zone.highestNode >= nodeCount) {
      const message = `there is no node ${zone.highestNode}: NPOIN is ${nodeCount}`;
      throw text.fault(
        message,
        'Nodes count from 0. Correct the line, or export the mesh again.',
        zone.highestNodeLine,
      );
    }
    this.zoneEnds.push(this.cells.start.length - 1);
    this.zone = new Zone(endNode);
  }

  /** Calls `read` on each of the next `count` lines. `what` names them, in the plural. */
  private lines(count: number, what: string, read: (index: number) => void): void {
    const announced = this.text.place;
    for (let index = 0; index < count; index++) {
      if (!this.text.nextLine()) {
        const message = `the file ends after ${index} of the ${count} ${what} that line ${announced} announces`;
        throw this.text.fault(message, 'It is truncated, or the count is wrong. Copy or export it again.');
      }
      read(index);
    }
  }

  private cellZones(): Int32Array {
    const cellZone = new Int32Array(this.cells.start.length - 1);
    this.zoneEnds.forEach((end, zone) => cellZone.fill(zone + 1, this.zoneEnds[zone - 1] ?? 0, end));
    return cellZone;
  }

  private keyword(): string | undefined {
    return this.text.match(keyword)?.[1].toUpperCase();
  }

  private unjoined(): Problem {
    const remedy = 'They are now cell zones, and their interfaces are boundaries.';
    return { file: this.text.bytes.file, message: "no face joins one of the file's zones to another", remedy };
  }

  private notSu2(): Error {
    const remedy = "An SU2 mesh is text that starts with 'NDIME=' or 'NZONE='. Comments start with '%'.";
    return this.text.fault('this is not an SU2 mesh', remedy);
  }
}

/** What modes need of a Nastran deck: where its grids are, which way they move, and which belong to the structure. */
import { isDeepStrictEqual } from 'node:util';
import type { Vector } from '../../support/vector.js';
import { type Card, cardsOf, writeOut } from './cards.js';
import { bulkLines, faultOn, type Place } from './deckLines.js';
import { basicFrame, type Frame, frameThrough, toBasic } from './frames.js';

interface Grid extends Place {
  readonly coordinates: Vector;
  readonly cp?: number;
  readonly cd?: number;
}

type Definition = { readonly kind: string } & (
  { readonly grids: readonly number[] } | { readonly reference: number; readonly points: readonly Vector[] }
);

/** The CD of a grid in an acoustic fluid, whose one freedom is a pressure. */
const fluid = -1;
const joining = /^(C(?!ORD|END)|RB[AE]|RROD|RSPLINE|RSSCON|RTRPLT|RJOINT|MPC$|GENEL)/;
/**
 * The fields that name an element's grids, where others could be taken for them. A grid that only orients a bar is no
 * part of it. Of any other element, every whole number but its own counts: that can only keep a grid.
 */
const gridFields: readonly (readonly [names: RegExp, first: number, end: number])[] = [
  [/^C(BAR|BEAM|BEND|BUSH|BUSH1D|GAP|ROD|TUBE|VISC)$/, 2, 4],
  [/^CTRIA[3R]$/, 2, 5],
  [/^C(QUAD[4R]|SHEAR)$/, 2, 6],
  [/^CTRIA6$/, 2, 8],
  [/^CQUAD8$/, 2, 10],
  [/^C(TETRA|PYRAM|PENTA|HEXA)$/, 2, Infinity],
  [/^CONM[12]$/, 1, 2],
  [/^CONROD$/, 1, 3],
];

export class Deck {
  readonly #grids = new Map<number, Grid>();
  readonly #definitions = new Map<number, { card: Card; definition: Definition }>();
  /** Nothing stands for a frame that is being worked out. */
  readonly #frames = new Map<number, Frame | undefined>([[0, basicFrame]]);
  readonly #joined = new Set<number>();
  readonly #joinedRanges: [number, number][] = [];
  readonly #methods: Card[] = [];
  #defaults?: Place & Pick<Grid, 'cp' | 'cd'>;

  constructor(
    readonly file: string,
    warnings: string[],
  ) {
    let previous = '';
    for (const card of cardsOf(bulkLines(file, warnings))) {
      const { name } = card;
      if (name === 'GRID') this.#addGrid(card);
      else if (name === 'GRDSET') this.#setDefaults(card);
      else if (/^CORD[12][RCS]$/.test(name)) this.#addFrames(card);
      else if (/^EIGRL?$/.test(name)) this.#methods.push(card);
      else if (joining.test(name)) this.#addElement(card);
      else if (name.startsWith('=') && /^(GRID|CORD...?)$/.test(previous))
        throw faultOn(card, `this line repeats a ${previous} card, which is not read`, writeOut);
      previous = name;
    }
  }

  get gridCount(): number {
    return this.#grids.size;
  }

  /** An eigenvalue method that does not normalise to unit mass, if all of them are such. */
  get unnormalisedMethod(): Card | undefined {
    const isUnnormalised = (card: Card): boolean => /^(MAX|POINT)$/.test(card.text(card.name === 'EIGRL' ? 7 : 8));
    return this.#methods.every(isUnnormalised) ? this.#methods.at(0) : undefined;
  }

  has(id: number): boolean {
    return this.#grids.has(id);
  }

  isFluid(id: number): boolean {
    return (this.#grids.get(id)?.cd ?? this.#defaults?.cd) === fluid;
  }

  /** Whether an element, a rigid element or a multipoint constraint may name the grid. */
  isJoined(id: number): boolean {
    return this.#joined.has(id) || this.#joinedRanges.some(([first, last]) => id >= first && id <= last);
  }

  /** In the basic frame. */
  positionOf(id: number): Vector {
    return toBasic(this.frameOf(id, 'cp'), this.#grid(id).coordinates);
  }

  /** The frame of a grid's position or of its displacement. */
  frameOf(id: number, field: 'cp' | 'cd'): Frame {
    const grid = this.#grid(id);
    const source = grid[field] === undefined ? (this.#defaults ?? grid) : grid;
    return this.#frame(source[field] ?? 0, source);
  }

  #grid(id: number): Grid {
    const grid = this.#grids.get(id);
    if (!grid) throw new Error(`grid ${id} was used before it was checked`);
    return grid;
  }

  #frame(id: number, user: Place): Frame {
    const known = this.#frames.get(id);
    if (known) return known;
    const entry = this.#definitions.get(id);
    if (!entry)
      throw faultOn(user, `there is no frame ${id}`, 'Add its CORD1R, CORD1C, CORD1S, CORD2R, CORD2C or CORD2S card.');
    const { card, definition } = entry;
    if (this.#frames.has(id))
      throw card.fault(`frame ${id} is defined through itself`, 'Let the chain of frames end in the basic one, 0.');
    this.#frames.set(id, undefined);
    const absent = 'grids' in definition ? definition.grids.find((grid) => !this.has(grid)) : undefined;
    if (absent) throw card.fault(`there is no grid ${absent}`, 'Add its GRID card.');
    const points =
      'grids' in definition
        ? definition.grids.map((grid) => this.positionOf(grid))
        : definition.points.map((point) => toBasic(this.#frame(definition.reference, card), point));
    const frame = frameThrough(definition.kind, points);
    if (!frame) {
      const remedy = 'Give its origin, a point on its z axis and a point off that axis.';
      throw card.fault(`the three points of frame ${id} lie on a line`, remedy);
    }
    this.#frames.set(id, frame);
    return frame;
  }

  #addGrid(card: Card): void {
    card.checkLayout(6);
    const id = card.id(0, "the grid's number");
    const grid = { ...framesOn(card), coordinates: pointOn(card, 2) };
    const earlier = this.#grids.get(id);
    if (earlier && !isDeepStrictEqual({ ...grid, file: earlier.file, line: earlier.line }, earlier))
      throw conflict(card, `grid ${id}`, earlier);
    this.#grids.set(id, grid);
  }

  #setDefaults(card: Card): void {
    card.checkLayout(6);
    const [earlier, defaults] = [this.#defaults, framesOn(card)];
    if (earlier && (earlier.cp !== defaults.cp || earlier.cd !== defaults.cd)) throw conflict(card, 'GRDSET', earlier);
    this.#defaults = defaults;
  }

  #addFrames(card: Card): void {
    const kind = card.name[5];
    const define = (field: number, definition: Definition): void => {
      const id = card.id(field, "the frame's number");
      const earlier = this.#definitions.get(id);
      if (earlier && !isDeepStrictEqual(earlier.definition, definition))
        throw conflict(card, `frame ${id}`, earlier.card);
      this.#definitions.set(id, { card, definition });
    };
    if (card.name[4] === '1') {
      card.checkLayout(4);
      for (const at of card.text(4) ? [0, 4] : [0])
        define(at, { kind, grids: [1, 2, 3].map((k) => card.id(at + k, "a grid's number")) });
      return;
    }
    card.checkLayout(11);
    if (card.length < 11) throw card.fault('the third point is missing', 'Give it on a continuation line.');
    define(0, { kind, reference: card.integer(1, 'RID') ?? 0, points: [2, 5, 8].map((at) => pointOn(card, at)) });
  }

  #addElement(card: Card): void {
    const [, first, end] = gridFields.find(([names]) => names.test(card.name)) ?? [joining, 1, Infinity];
    for (let field = first; field < Math.min(end, card.length); field++) {
      const text = card.text(field);
      if (/^\+?\d+$/.test(text)) this.#joined.add(Number(text));
      else if (text === 'THRU')
        this.#joinedRanges.push([Number(card.text(field - 1)), Number(card.text(field + 1)) || Infinity]);
    }
  }
}

const pointOn = (card: Card, at: number): Vector => [
  card.real(at, 'a coordinate'),
  card.real(at + 1, 'a coordinate'),
  card.real(at + 2, 'a coordinate'),
];

function framesOn(card: Card): Place & Pick<Grid, 'cp' | 'cd'> {
  return { file: card.file, line: card.line, cp: card.integer(1, 'CP'), cd: card.integer(5, 'CD') };
}

function conflict(card: Card, what: string, { file, line }: Place): Error {
  return card.fault(`${what} is given differently on line ${line} of ${file}`, 'Remove one of the two.');
}

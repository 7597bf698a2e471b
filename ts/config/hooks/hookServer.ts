/** The process that runs a TypeScript or JavaScript file of hooks, so that they can neither end nor hold up the run. */
import { Socket } from 'node:net';
import { type Dictionary, isDictionary } from '../data.js';
import { suffixOf } from '../sources/controlFile.js';
import { describeThrow, importAfresh } from '../sources/javascript.js';
import { encodeMessage, type Message, readMessages } from '../sources/messages.js';
import { Coupling } from './coupling.js';
import type { Called, Calling, Opened, Opening } from './exchange.js';

const noNumbers = new Float64Array();

class Session {
  readonly file: Parameters<typeof importAfresh>[0];
  readonly #coupling: Coupling;
  readonly #solver: Record<string, unknown>;
  readonly #sizes: readonly number[];
  #hooks: Dictionary = {};

  constructor(opening: Opening, numbers: Float64Array) {
    const { hooks: path, points, faces, names, keys, state } = opening;
    this.file = { path, shown: path, suffix: suffixOf(path)! };
    this.#sizes = [3 * points, faces, 3 * faces];
    const [places, starts, nodes, ids] = split(numbers, [3 * points, faces + 1, numbers[3 * points + faces], points]);
    this.#coupling = new Coupling({
      points: places,
      faceStart: Uint32Array.from(starts),
      faceNodes: Int32Array.from(nodes),
      nodeIds: Int32Array.from(ids),
    });
    const given = JSON.parse(opening.parameters!) as Record<string, Dictionary>;
    const fsi = { ...given[keys[0]], 'user variables': given[keys[0]][keys[1]] ?? {} };
    this.#solver = {
      parameters: { ...given, ...names, fsi },
      mesh: [{}],
      solver_data: [{}],
      solverlib: {},
      state: JSON.parse(state ?? '{}'),
      create_generic_fsi: () => this.#coupling,
    };
  }

  async load(): Promise<Message<Opened>> {
    const exports = await importAfresh(this.file);
    const wrapped = isDictionary(exports.default) ? exports.default.generic_fsi_coupling : undefined;
    const hooks = exports.generic_fsi_coupling ?? wrapped ?? exports.default;
    if (!isDictionary(hooks)) return { header: {}, numbers: noNumbers };
    this.#hooks = hooks;
    const entries = Object.entries(hooks).map(
      ([key, hook]) =>
        [
          key,
          typeof hook === 'function' ? 'function' : hook === null || hook === undefined ? 'none' : 'other',
        ] as const,
    );
    return { header: { entries }, numbers: noNumbers };
  }

  async call(calling: Calling, numbers: Float64Array): Promise<Message<Called>> {
    const [displacements, pressures, forces] = split(numbers, this.#sizes);
    this.#coupling.receive({ displacements, pressures, forces });
    Object.assign(this.#solver, {
      total_cycles: calling.totalCycles,
      solve_cycle: calling.solveCycle,
      real_time_cycle: calling.realTimeCycle,
      real_time_step: calling.timeStep,
      time: calling.time,
      flow_converged: calling.flowConverged,
    });
    await (this.#hooks[calling.entry] as (solver: unknown) => unknown).call(this.#hooks, this.#solver);
    if (!isDictionary(this.#solver.state)) throw new TypeError('solver.state must stay a dictionary');
    const state = JSON.stringify(this.#solver.state, storable);
    return { header: { state }, numbers: this.#coupling.asked ?? noNumbers };
  }
}

function split(numbers: Float64Array, sizes: readonly number[]): Float64Array[] {
  let end = 0;
  return sizes.map((size) => numbers.subarray(end, (end += size)));
}

/** JSON would drop or change these in silence, and a restart then go astray. */
function storable(key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  const isOdd = typeof value === 'object' && value !== null && !Array.isArray(value) && !isDictionary(value);
  if (isOdd || typeof value === 'function' || (typeof value === 'number' && !Number.isFinite(value)))
    throw new TypeError(
      `solver.state cannot be stored as JSON: '${key}' is not a finite number, text, list or dictionary`,
    );
  return value;
}

function serve(): void {
  const requests = new Socket({ fd: 3, readable: true, writable: false });
  const replies = new Socket({ fd: 4, readable: false, writable: true });
  const exit = process.exit.bind(process);
  // The solver still needs the hooks while it finishes a step after a signal.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
  // Whatever the hooks left running, this process follows the solver out.
  for (const socket of [requests, replies]) socket.on('error', () => exit(0));
  requests.on('end', () => exit(0));
  process.exit = (code) => {
    throw new Error(`the file called process.exit(${code ?? ''})`);
  };

  let session: Session;
  let interrupt: ((error: unknown) => void) | undefined;
  /** What goes wrong between two hooks, in a timer for example, fails the second. */
  let stray: { error: unknown } | undefined;
  process.on('uncaughtException', (error) => (interrupt ? interrupt(error) : (stray ??= { error })));
  process.on('beforeExit', () => interrupt?.(new Error('it waits for a promise that nothing can settle')));

  const answer = async ({ header, numbers }: Message<Opening | Calling>): Promise<Message<Opened | Called>> => {
    try {
      if (stray) throw stray.error;
      const interrupted = new Promise<never>((_, reject) => (interrupt = reject));
      requests.unref();
      const work = 'hooks' in header ? (session = new Session(header, numbers)).load() : session.call(header, numbers);
      return await Promise.race([work, interrupted]);
    } catch (error) {
      return { header: { problem: describeThrow(error, session.file) }, numbers: noNumbers };
    } finally {
      interrupt = undefined;
      requests.ref();
    }
  };
  readMessages(requests, (request) => {
    void answer(request as Message<Opening | Calling>).then((reply) => replies.write(encodeMessage(reply)));
  });
}

serve();

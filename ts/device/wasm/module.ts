/** The compiled kernels, and one thread's instance of them. */
import { readFileSync } from 'node:fs';
import { packagePath } from '../../support/installation.js';

export interface Exports {
  readonly __heap_base: WebAssembly.Global;
  readonly __stack_pointer: WebAssembly.Global;
  runJob(
    threads: number,
    blockFunction: number,
    argumentsAddress: number,
    begin: number,
    end: number,
    blockRows: number,
    partialsAddress: number,
    partialWidth: number,
  ): number;
  serveJobs(thread: number, threads: number): void;
  stopTeam(): void;
  threadLimit(): number;
}

/** What a team member's thread starts with. */
export interface MemberData {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly thread: number;
  readonly threads: number;
  readonly stackTop: number;
}

export function compileKernels(): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(packagePath('dist/kernels.wasm')));
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Exports;
}

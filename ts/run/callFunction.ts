import type { LoadedCase } from '../config/loadCase.js';
import type { Conventions } from '../config/userFunctions.js';
import type { Question } from './protocol.js';

/** Puts a rank's question to the functions of its control file. */
export function callFunction(
  loaded: LoadedCase,
  question: Extract<Question, { kind: 'drive' | 'call' }>,
): Promise<unknown> {
  if (question.kind === 'drive') return loaded.drive(question.input);
  const { handle, convention, input } = question.input;
  return loaded.functions.call(handle, convention, input as Conventions[typeof convention]['input']);
}

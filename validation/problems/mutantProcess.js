// Tries mutants one after another, and tells its parent of each.
import { Mutants } from './mutations.js';

const [directory, ...counts] = process.argv.slice(2);
const [seed, first, end] = counts.map(Number);
const mutants = await Mutants.in(directory);
for (let index = first; index < end; index++) {
  const result = await mutants.try(seed, index);
  await new Promise((sent) => process.send(result, sent));
}
process.disconnect();

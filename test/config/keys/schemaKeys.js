// The schema's keys, as a list.
import { blockOf, formsOf, keysOf, memberOf, rulesOf } from '../../../dist/config/schema/rules.js';
import { rootBlock } from '../../../dist/config/schema/root.js';
import { fold } from '../../../dist/config/spelling.js';

/** Every key beneath `block`, at each of its paths. A family such as `BC_n` has its member's type. */
function keysUnder(block = rootBlock, path = []) {
  return keysOf(block).flatMap(([key, declared]) => {
    const type = memberOf(key, declared);
    const inner = blockOf(type);
    const own = { block, key, type, path: [...path, key], rules: rulesOf(type), inner };
    return [own, ...(inner ? keysUnder(inner, own.path) : [])];
  });
}

export const entries = keysUnder();

export const isSpelt = ({ key, rules }, spelt) =>
  [key, ...(rules.spellings ?? [])].some((own) => fold(own) === fold(spelt).replace(/^([a-z]+)_\d+$/, '$1_n'));

/** A key, alone or as 'block > key'. */
export function isKey(name) {
  const [key, block] = name.split(' > ').reverse();
  return entries.some((entry) => isSpelt(entry, key) && (!block || entry.path.at(-2) === block));
}

export const isChoice = (value) =>
  entries.some(({ type }) =>
    [type, ...formsOf(type)].some((form) => rulesOf(form).choices?.some((own) => fold(own) === fold(value))),
  );

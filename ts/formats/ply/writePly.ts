import { InputError } from '../../support/errors.js';
import { numberText, writeFile } from '../fileWriter.js';
import { bytesOf, isReal } from '../numberTypes.js';
import { type PlyFile, plyTypes } from './plyFile.js';

export function writePly(path: string, { encoding, notes, elements }: PlyFile): void {
  const declarations = elements.flatMap(({ name, count, properties }) => [
    `element ${name} ${count}`,
    ...properties.map(({ name, type, list }) => `property ${list ? `list ${list.type} ` : ''}${type} ${name}`),
  ]);
  writeFile(path, (file) => {
    file.text(['ply', `format ${encoding} 1.0`, ...notes, ...declarations, 'end_header\n'].join('\n'));
    let separator = '';
    const write = (value: number, spelt: string, name: string): void => {
      const type = plyTypes.get(spelt)!;
      if (encoding === 'ascii') {
        file.text(separator + numberText(value, type));
        separator = ' ';
        return;
      }
      const span = 2 ** (8 * bytesOf[type]);
      const least = type.startsWith('u') ? 0 : -span / 2;
      if (!isReal(type) && !(value >= least && value < least + span))
        throw new InputError({
          message: `the property '${name}' holds ${value}, which a binary ${spelt} cannot`,
          remedy: 'Give it a wider type, or write text.',
        });
      file.binary(value, type, encoding === 'binary_little_endian');
    };
    for (const { count, properties } of elements) {
      for (let row = 0; row < count && properties.length > 0; row++, separator = '') {
        for (const { name, type, values, list } of properties) {
          const [from, to] = list ? [list.start[row], list.start[row + 1]] : [row, row + 1];
          if (list) write(to - from, list.type, name);
          for (let at = from; at < to; at++) write(values[at], type, name);
        }
        if (encoding === 'ascii') file.text('\n');
      }
    }
  });
}

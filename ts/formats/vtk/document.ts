/** Takes a VTK XML file apart into its elements and its appended data, which is not XML. */
import { constants } from 'node:buffer';
import { attribute, children, type Element, parseElements, type Refusal } from '../xmlElements.js';

/** The text of a data array, without the notes that VTK adds about it. */
export function arrayText(array: Element): string {
  return ((array['#text'] ?? '') as string).replace(/<InformationKey[^]*<\/InformationKey>|<!--[^]*?(-->|$)/g, ' ');
}

/** An attribute that is a whole number from 0. */
export function countIn(element: Element, name: string, refuse: Refusal, absent?: number): number {
  const text = attribute(element, name);
  if (text === undefined && absent !== undefined) return absent;
  if (text === undefined) throw refuse(`${name} is missing`);
  if (!/^\s*\d{1,15}\s*$/.test(text)) throw refuse(`${name} is '${text}', which is not a count`);
  return Number(text);
}

export interface VtkDocument {
  /** The `VTKFile` element. */
  readonly root: Element;
  readonly appended?: { readonly encoding?: string; readonly bytes: Buffer };
}

export function parseDocument(bytes: Buffer, refuse: Refusal): VtkDocument {
  if (!bytes.includes('</VTKFile', Math.max(0, bytes.length - 4096))) {
    throw refuse('the file ends before </VTKFile>', 'It is truncated. Copy or export it again.');
  }
  const tag = bytes.indexOf('<AppendedData');
  if (tag < 0) return { root: parseXml(bytes, '', refuse) };

  const content = bytes.indexOf('>', tag) + 1;
  if (bytes.toString('latin1', content - 2, content) === '/>') return { root: parseXml(bytes, '', refuse) };
  const end = bytes.lastIndexOf('</AppendedData');
  if (end < content) throw refuse('the appended data has no end');
  const root = parseXml(bytes.subarray(0, content), '</AppendedData></VTKFile>', refuse);
  const data = bytes.subarray(content, end);
  const mark = data.findIndex((byte) => byte > ' '.charCodeAt(0));
  if (mark >= 0 && data[mark] !== '_'.charCodeAt(0)) throw refuse("the appended data does not start with '_'");
  const encoding = attribute(children(root, 'AppendedData')[0] ?? {}, 'encoding');
  return { root, appended: { encoding, bytes: data.subarray(mark + 1) } };
}

function parseXml(bytes: Buffer, closing: string, refuse: Refusal): Element {
  if (bytes.length + closing.length > constants.MAX_STRING_LENGTH) {
    throw refuse('the file holds too much text', "Save it with the data mode 'Appended'.");
  }
  const text = bytes.toString('utf8').replace(/\0+$/, '').trimStart() + closing;
  const roots = children(parseElements(text, refuse), 'VTKFile');
  if (roots.length !== 1) throw refuse('the file is not one VTKFile element');
  return roots[0];
}

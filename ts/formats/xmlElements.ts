/** Reads XML as a tree of elements. */
import { createRequire } from 'node:module';
import type * as FastXml from 'fast-xml-parser';
import { InputError, messageOf } from '../support/errors.js';

/** Attributes are strings under `@name`, and children are lists under their tag. */
export type Element = Readonly<Record<string, unknown>>;

export function children(parent: Element | undefined, tag: string): Element[] {
  const found = (parent?.[tag] ?? []) as (Element | string)[];
  return found.map((child) => (typeof child === 'string' ? { '#text': child } : child));
}

export function attribute(element: Element, name: string): string | undefined {
  return element[`@${name}`] as string | undefined;
}

/** Makes the error for a fault at one place in a file. */
export type Refusal = (message: string, remedy?: string) => InputError;

export function refusalAt(file: string, where?: string): Refusal {
  return (message, remedy = 'The file is damaged. Copy or export it again.') =>
    new InputError({ file, where, message, remedy });
}

/** The parent of a document's root. */
export function parseElements(text: string, refuse: Refusal): Element {
  // Loaded here, so that a run which reads no such file does not wait for it.
  const { XMLParser, XMLValidator } = createRequire(import.meta.url)('fast-xml-parser') as typeof FastXml;
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw refuse(`the XML is faulty at line ${verdict.err.line}: ${verdict.err.msg.slice(0, 200)}`);
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    parseTagValue: false,
    trimValues: false,
    htmlEntities: true,
    // The parser would gather their text a character at a time.
    stopNodes: ['*.DataArray'],
    isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
  });
  try {
    return parser.parse(text) as Element;
  } catch (error) {
    throw refuse(`the XML is faulty: ${messageOf(error)}`);
  }
}

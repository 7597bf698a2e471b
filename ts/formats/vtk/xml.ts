/** The little XML that VTK's files need. */

const entities = Object.entries({
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
});

export type Attributes = Readonly<Record<string, string | number>>;

function escapeXml(text: string): string {
  return entities.reduce((escaped, [character, entity]) => escaped.replaceAll(character, entity), text);
}

export function unescapeXml(text: string): string {
  return entities.reduceRight((plain, [character, entity]) => plain.replaceAll(entity, character), text);
}

function describe(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([key, value]) => `${key}="${escapeXml(String(value))}"`);
  return [name, ...pairs].join(' ');
}

/** The lines of an element, with those of its children indented. */
export function element(name: string, attributes: Attributes, children: readonly string[] = []): string[] {
  if (children.length === 0) return [`<${describe(name, attributes)}/>`];
  return [`<${describe(name, attributes)}>`, ...children.map((line) => `  ${line}`), `</${name}>`];
}

/** A file's text up to the end of its data set. Appended data may follow, and then `fileEnd`. */
export function fileStart(
  type: string,
  content: readonly string[],
  attributes: Attributes = {},
  ofFile: Attributes = {},
): string {
  const root = describe('VTKFile', {
    type,
    version: '1.0',
    byte_order: 'LittleEndian',
    header_type: 'UInt64',
    ...ofFile,
  });
  return ['<?xml version="1.0"?>', `<${root}>`, ...element(type, attributes, content), ''].join('\n');
}

export const fileEnd = '</VTKFile>\n';

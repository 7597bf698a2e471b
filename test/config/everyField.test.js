// What a key puts into the resolved case must be taken out again: the compiler says who reads each field.
import { join, relative } from 'node:path';
import t from 'tap';
import ts from 'typescript';
import { root } from '../helpers/environment.js';

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const program = ts.createProgram(fileNames, { ...options, types: [], lib: ['lib.es2023.d.ts'], noResolve: true });
const checker = program.getTypeChecker();

const placeOf = (node) => relative(root, node.getSourceFile().fileName);
const branchesOf = (type) => (type.isUnion() ? type.types : [type]);

/** The same for a field in whichever type it turns up. Those of a `Record` have no declaration. */
const identities = (field) => checker.getRootSymbols(field).flatMap((own) => own.declarations ?? own);

/** The path of each field beneath `type`. */
function collect(type, path, fields = new Map()) {
  for (const branch of branchesOf(type)) {
    if (checker.isArrayLikeType(branch)) {
      const item = branch.getNumberIndexType();
      if (item) collect(item, path, fields);
    } else if (branch.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) {
      for (const field of branch.getProperties()) {
        const [identity] = identities(field);
        if (fields.has(identity)) continue;
        fields.set(identity, [...path, field.name]);
        collect(checker.getTypeOfSymbol(field), [...path, field.name], fields);
      }
    }
  }
  return fields;
}

/** The fields that a node reads: by name, by destructuring, or by being spread into another type that has them. */
function readBy(node, names) {
  const pick = (holder, name) =>
    branchesOf(checker.getTypeAtLocation(holder)).flatMap((type) => type.getProperty(name) ?? []);
  if (ts.isPropertyAccessExpression(node) && names.has(node.name.text)) return pick(node.expression, node.name.text);
  if (ts.isElementAccessExpression(node) && /\b(settings|output)\b/.test(node.expression.getText()))
    return branchesOf(checker.getTypeAtLocation(node.argumentExpression)).flatMap(({ value }) =>
      typeof value === 'string' ? pick(node.expression, value) : [],
    );
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    const name = (node.propertyName ?? node.name).text;
    return names.has(name) ? pick(node.parent, name) : [];
  }
  if (!ts.isSpreadAssignment(node)) return [];
  const wanted = checker.getContextualType(node.parent);
  return (wanted ? branchesOf(wanted) : [])
    .flatMap((type) => type.getProperties())
    .filter(
      (field) => names.has(field.name) && !field.declarations?.some((own) => placeOf(own).startsWith('ts/config/')),
    )
    .flatMap(({ name }) => pick(node.expression, name));
}

t.test('every field of the resolved case is read by the code that runs it', async (t) => {
  const types = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(join(root, 'ts/config/case.ts'))),
  );
  const unread = collect(checker.getDeclaredTypeOfSymbol(types.find(({ name }) => name === 'Case')), []);
  t.ok(unread.size > 300, `${unread.size} fields`);
  const names = new Set([...unread.values()].map((path) => path.at(-1)));
  const visit = (node) => {
    for (const identity of readBy(node, names).flatMap(identities)) unread.delete(identity);
    ts.forEachChild(node, visit);
  };
  // A few files of ts/config act during a run: they give boundaries their conditions, and call functions and hooks.
  const isConsumer = (place) =>
    /^ts\/(?!config\/|device\/|formats\/|page\/)|^ts\/config\/(zones|functionHost|loadCase|hooks\/hookHost)\.ts/.test(
      place,
    );
  for (const file of program.getSourceFiles()) if (isConsumer(placeOf(file))) visit(file);
  t.same(
    [...unread.values()].map((path) => path.join('.')),
    [],
  );
});

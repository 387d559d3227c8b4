// Parses code, and runs it a statement at a time in the global scope.

/** @typedef {import('acorn').AnyNode} Node */
/** @typedef {{value: unknown}} Box A value that is not awaited even if it is a promise. */

/** @type {typeof import('acorn')} */
// @ts-expect-error: this is Node's own copy of the parser, which --expose-internals lets us reach.
const acorn = require('internal/deps/acorn/acorn/dist/acorn');

const AsyncFunction = /** @type {FunctionConstructor} */ ((async () => {}).constructor);
// biome-ignore lint/security/noGlobalEval: running code is this module's job.
const evaluateGlobally = globalThis.eval;

/** A parser that lets a name be declared again, as documents do to show alternatives. */
class Parser extends acorn.Parser {
  declareName() {}
}

/** @param {string} code @returns {Node[]} */
function parse(code) {
  const { body } = Parser.parse(code, {
    ecmaVersion: 'latest',
    allowAwaitOutsideFunction: true,
    allowImportExportEverywhere: true,
  });
  return body.filter(({ type }) => type !== 'EmptyStatement');
}

/** @param {Node | null} pattern @returns {string[]} */
function namesIn(pattern) {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap(namesIn);
    case 'Property':
      return namesIn(pattern.value);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

/**
 * Runs a declaration in a scope of its own and points global accessors at its names, which keeps
 * a constant constant and still lets a later declaration take the name over.
 * @param {string} source @param {string[]} names @param {string[]} inherited
 */
async function declare(source, names, inherited = []) {
  const accessors = names.map(
    (name) => `get ${name}() { return ${name} }, set ${name}($$) { ${name} = $$ }`,
  );
  const body = `${source};\nreturn [{${accessors.join()}}]`;
  const [scope] = await AsyncFunction(
    ...inherited,
    body,
  )(...inherited.map((name) => Reflect.get(globalThis, name)));
  Object.defineProperties(globalThis, Object.getOwnPropertyDescriptors(scope));
}

/** @param {import('acorn').ImportDeclaration} statement */
async function importNames({ source, specifiers }) {
  const path = String(source.value);
  const module = await import(
    path,
    path.endsWith('.json') ? { with: { type: 'json' } } : undefined
  );
  for (const specifier of specifiers) {
    let value = module;
    if (specifier.type !== 'ImportNamespaceSpecifier') {
      const key = specifier.type === 'ImportSpecifier' ? specifier.imported : undefined;
      const name = String(key?.type === 'Identifier' ? key.name : (key?.value ?? 'default'));
      if (!(name in module))
        throw new ReferenceError(`the export ${name} of '${path}' is not defined`);
      value = module[name];
    }
    Object.defineProperty(globalThis, specifier.local.name, {
      value,
      configurable: true,
      writable: true,
    });
  }
}

/** @param {Node} statement @param {string} code @returns {Promise<Box>} */
async function run(statement, code) {
  const source = code.slice(statement.start, statement.end);
  switch (statement.type) {
    case 'ImportDeclaration':
      await importNames(statement);
      return { value: undefined };
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return statement.declaration ? run(statement.declaration, code) : { value: undefined };
    case 'VariableDeclaration': {
      const names = statement.declarations.flatMap(({ id }) => namesIn(id));
      await declare(source, names, statement.kind === 'var' ? names : []);
      const last = namesIn(statement.declarations.at(-1)?.id ?? null);
      const values = last.map((name) => [name, Reflect.get(globalThis, name)]);
      const isArray = statement.declarations.at(-1)?.id.type === 'ArrayPattern';
      if (values.length === 1) return { value: values[0]?.[1] };
      return { value: isArray ? values.map(([, value]) => value) : Object.fromEntries(values) };
    }
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      if (statement.id) await declare(source, [statement.id.name]);
      return { value: undefined };
    case 'ExpressionStatement':
      return AsyncFunction(`return {value: (${source.replace(/;$/, '')}\n)}`)();
    default:
      return {
        value: /\bawait\b/.test(source) ? await AsyncFunction(source)() : evaluateGlobally(source),
      };
  }
}

module.exports = { parse, run };

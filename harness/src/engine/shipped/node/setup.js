// Answers what semeq asks in order to bind a name that an example needs.

const { parses, settled } = require('./compile.js');
const { describe } = require('./errors.js');
const { evaluate } = require('./evaluate.js');
const { importModule, isCommonJs, isUrl, packageName, requirable, root } = require('./modules.js');
const { assigned, declared, freeNames } = require('./names.js');
const { isPlain } = require('./prepare.js');
const scope = require('./scope.js');
const { below, readImport, split } = require('./statements.js');
const { unquote } = require('./tokens.js');
const { stripTypes } = require('./typescript.js');

/** @typedef {import('./statements.js').Statement} Statement */

/** Signs of a type, without which the compiler is not worth loading. */
const TYPED = /[\w$)?]: *[A-Za-z{[(]|\w<\w|\b(?:as|satisfies|type|enum) \w/;

/** The module that a statement does nothing but load. @param {Statement} statement */
function loadedModule({ form, tokens }) {
  if (form === 'import') return readImport(tokens)?.specifier;
  const value = tokens.slice(tokens.findIndex(({ text }) => text === '=') + 1);
  const [specifier, ...others] = value.find(({ text }) => text === '(')?.inner ?? [];
  const isLoad = /^(require|await import) \(( \. \S+)*$/.test(
    value.map(({ text }) => text).join(' '),
  );
  return isLoad && specifier?.type === 'string' && others.length === 0
    ? unquote(specifier.text)
    : undefined;
}

/** @param {Statement} statement */
function summarize(statement) {
  const binds = [...declared(statement), ...assigned(statement)];
  const specifier = loadedModule(statement);
  let kind = specifier === undefined ? 'declaration' : 'import';
  if (binds.length === 0 || isUrl(specifier ?? '')) kind = 'other';
  return { code: statement.source, line: statement.line, binds, uses: freeNames(statement), kind };
}

/** A statement if it parses, else what it is without its types, else those below it. @param {Statement} statement @returns {Statement[]} */
function salvage(statement) {
  if (isPlain(statement)) return [statement];
  try {
    const stripped = TYPED.test(statement.source) && split(stripTypes(statement.source));
    if (stripped)
      return stripped.filter(parses).map((plain) => ({ ...plain, line: statement.line }));
  } catch {
    // It is no TypeScript either, or that cannot be told.
  }
  return parses(statement) ? [statement] : below(statement).flatMap(salvage);
}

/** The `statements` op. @param {string[]} codes */
function listStatements(codes) {
  return { statements: codes.map((code) => split(code).flatMap(salvage).map(summarize)) };
}

/** Whether a name is a package's own, as `tallyMarks` and `TallyMarks` are for `@me/tally-marks.js`. @param {string} name @param {string} own */
function isNamedAfter(name, own) {
  const letters = (/** @type {string} */ text) => text.replace(/[^a-z\d]/gi, '').toLowerCase();
  const bare = own.replace(/^@.*\//, '');
  return [bare, bare.replace(/[.-]js$|^(node|js)-/, '')].some(
    (form) => letters(form) === letters(name) && letters(name),
  );
}

/** The statement that binds a name to a package or its export. @param {string} name @param {string} own @param {any} namespace */
function importOf(name, own, namespace) {
  const isRequired = isCommonJs(namespace);
  const exported = isRequired ? Object(namespace.default) : namespace;
  if (Object.keys(exported).includes(name)) {
    return isRequired ? `const {${name}} = require('${own}');` : `import {${name}} from '${own}';`;
  }
  const hasDefault = Object.hasOwn(exported, 'default');
  const main = hasDefault ? exported.default : exported;
  if (!isNamedAfter(name, own) && !(typeof main === 'function' && main.name === name)) return;
  if (isRequired)
    return `const ${name} = require('${own}')${hasDefault && typeof exported !== 'function' ? '.default' : ''};`;
  return `import ${hasDefault ? '' : '* as '}${name} from '${own}';`;
}

/** The `bind` op. @param {string} name @returns {import('./evaluate.js').Work<object>} */
function* bindOwn(name) {
  const unneeded = { value: '', unneeded: true };
  const own = packageName();
  if (!own || scope.isBound(name)) return unneeded;
  const { value: namespace, thrown, threw } = yield settled(importModule(own));
  if (threw) {
    const isAtFault = isNamedAfter(name, own) || requirable(own) || requirable(`${root}/`);
    return isAtFault ? { error: { ...describe(thrown), class: 'load', name: own } } : unneeded;
  }
  const code = importOf(name, own, namespace);
  if (!code) return unneeded;
  const reply = yield* evaluate({ code, unless_bound: name, discard: true });
  return 'error' in reply ? reply : { value: code };
}

module.exports = { bindOwn, listStatements };

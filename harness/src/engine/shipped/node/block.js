// What the steps of a block share: its mode, what is hoisted, and the module that it documents.

const { readFileSync } = require('node:fs');
const { basename, resolve } = require('node:path');
const { compile, parses, settled } = require('./compile.js');
const { classify, describe } = require('./errors.js');
const { importDocumented, isCommonJs, root, settings } = require('./modules.js');
const { declared, varNames } = require('./names.js');
const scope = require('./scope.js');
const { split } = require('./statements.js');

/** @typedef {import('./compile.js').Task} Task */
/** @typedef {import('./compile.js').Result} Result */
/** @typedef {import('./statements.js').Statement} Statement */

/**
 * @typedef {import('./compile.js').Mode & {hoisted: Map<string, string>, bound: Set<string>, unsupported?: unknown}} Block
 * `hoisted` has the source of each function that is declared ahead of its statement, and `bound` the
 * names that have been declared so far. `unsupported` is the error of a step that could not be run,
 * and on which the later ones may depend.
 */

/** A block without any of these needs no look ahead. */
const DECLARES = /\b(?:function|var|import|export|const|let|class|use strict)\b/;
const WORDS = /[\p{ID_Continue}$]+/gu;
const DEFAULT_EXPORT =
  /^(?:export default|export =|module\.exports =) (?:(?:async|abstract|function\*?|class) )*([\w$]+)|\b([\w$]+) as default\b/gm;

/** @param {string} code */
function wordsOf(code) {
  return new Set(code.match(WORDS));
}

/** The names that each documented module gives its examples, or why it does not load. @type {Map<string, Result>} */
const documented = new Map();

/** @param {string} path @returns {Promise<Map<string, () => unknown>>} */
async function exportsOf(path) {
  const namespace = await importDocumented(path);
  const holder = isCommonJs(namespace) ? Object(namespace.default) : namespace;
  const main = Object.hasOwn(holder, 'default') ? holder.default : holder;
  /** @type {Map<string, () => unknown>} */
  const names = new Map();
  if (typeof main === 'function') names.set(main.name, () => main);
  for (const [, name, alias] of readFileSync(resolve(root, path), 'utf8').matchAll(
    DEFAULT_EXPORT,
  )) {
    names.set(name ?? alias ?? '', () => main);
  }
  for (const name of Object.keys(holder)) names.set(name, () => holder[name]);
  names.delete('default');
  return names;
}

/** Starts a fresh scope with the exports that a block mentions. @param {string} path @param {string} code @returns {Generator<Task, void, Result>} */
function* enterModule(path, code) {
  settings.referrer = resolve(root, path);
  const result = documented.get(path) ?? (yield settled(exportsOf(path)));
  documented.set(path, result);
  const words = wordsOf(code);
  scope.refresh(words);
  if (result.threw) {
    const isUnsupported = describe(result.thrown).class === 'unsupported';
    throw isUnsupported
      ? result.thrown
      : classify(
          result.thrown instanceof Object ? result.thrown : new Error(String(result.thrown)),
          'load',
          basename(path),
        );
  }
  const names = /** @type {Map<string, () => unknown>} */ (result.value);
  for (const word of words) {
    const get = names.get(word);
    if (get) scope.link(word, get, (value) => scope.define(word, value));
  }
}

/** Declares a block's variables and functions, and runs its imports. @param {Block} block @param {Statement[]} statements @returns {Generator<Task, void, Result>} */
function* hoist(block, statements) {
  /** @type {Set<string>} */
  const taken = new Set();
  for (const statement of statements) {
    const names = declared(statement);
    // A name that is declared again is an alternative, which starts where it stands.
    const isFirst = names.every((name) => !taken.has(name));
    for (const name of names) taken.add(name);
    if (statement.source.includes('var')) varNames(statement.tokens).forEach(scope.hoistVariable);
    if (!isFirst || (statement.form !== 'function' && statement.form !== 'import')) continue;
    try {
      yield compile(statement, block);
      if (statement.form === 'function') block.hoisted.set(names[0] ?? '', statement.source);
    } catch {
      // The step that holds the statement reports this.
    }
  }
}

/**
 * @param {string} code All of the block.
 * @param {{path?: string, dialect?: string, transcript?: boolean}} request
 * @returns {Generator<Task, Block, Result>}
 */
function* beginBlock(code, { path, dialect, transcript }) {
  const typed = dialect !== undefined || /\.[cm]?ts$/.test(path ?? '');
  /** @type {Block} */
  const block = { strict: false, module: false, typed, hoisted: new Map(), bound: new Set() };
  if (!DECLARES.test(code)) return block;
  const statements = split(code);
  // An example that looks at the global object must not find its own constants there.
  const isPrivate = /\bglobal(This)?\b/.test(code);
  for (const statement of statements) {
    const isLexical = statement.form !== 'function' && statement.tokens[0]?.text !== 'var';
    for (const name of declared(statement)) scope.announce(name, isPrivate && isLexical);
  }
  if (transcript) return block;
  block.module = statements.some((statement) => statement.modular && (typed || parses(statement)));
  block.strict = block.module || /^(['"])use strict\1;?$/.test(statements[0]?.source ?? '');
  yield* hoist(block, statements);
  return block;
}

module.exports = { beginBlock, enterModule };

// What the steps of a block share: its mode, what is hoisted, and the module that it documents.

const { readFileSync } = require('node:fs');
const { basename, resolve } = require('node:path');
const { compile, settled } = require('./compile.js');
const { classify, describe } = require('./errors.js');
const { lackIn } = require('./lacks.js');
const { importDocumented, settings } = require('./modules.js');
const { isCommonJs, root } = require('./native.js');
const scope = require('./scope.js');

/** @typedef {import('./compile.js').Task} Task */
/** @typedef {import('./compile.js').Result} Result */
/** @typedef {import('./compile.js').Statement} Statement */

/**
 * @typedef {import('./compile.js').Mode & {hoisted: Map<string, string>, bound: Set<string>}} Block
 * `hoisted` has the source of each hoisted function, and `bound` the names declared so far.
 */

/** Names, roughly. A class such as `\p{ID_Continue}` takes a millisecond to compile. */
const WORDS = /[\w$\u00aa-\u1fff\u3040-\udfff]+/g;
const DEFAULT_EXPORT =
  /^(?:export default|export =|module\.exports =) (?:(?:async|abstract|function\*?|class) )*([\w$]+)|\b([\w$]+) as default\b/gm;

/** @param {string} code */
function wordsOf(code) {
  return new Set(code.match(WORDS));
}

/** The exports of each module with doc comments, or the error from loading it. @type {Map<string, Result>} */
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
    const error =
      result.thrown instanceof Object ? result.thrown : new Error(String(result.thrown));
    if (describe(error).class === 'unsupported') throw error;
    throw lackIn(error) ?? classify(error, 'load', basename(path));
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
    const names = statement.declared;
    // A second declaration of a name is not hoisted: it takes effect where it is written.
    const isFirst = names.every((name) => !taken.has(name));
    for (const name of names) taken.add(name);
    statement.vars.forEach(scope.hoistVariable);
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
 * Works out a block's mode, and hoists what it declares.
 * @param {import('./evaluate.js').Request} request Its first request.
 * @returns {Generator<Task, Block, Result>}
 */
function* beginBlock(request) {
  const { typed, block: statements = request.parsed.statements } = request.parsed;
  /** @type {Block} */
  const block = { strict: false, module: false, typed, hoisted: new Map(), bound: new Set() };
  // An example that looks at the global object must not find its own constants there.
  const isPrivate = /\bglobal(This)?\b/.test(request.block ?? request.code);
  for (const { form, declared, vars } of statements) {
    const isLexical = form !== 'function' && vars.length === 0;
    for (const name of declared) scope.announce(name, isPrivate && isLexical);
  }
  if (request.transcript) return block;
  block.module = statements.some((statement) => statement.modular);
  block.strict = block.module || /^(['"])use strict\1;?$/.test(statements[0]?.source ?? '');
  yield* hoist(block, statements);
  return block;
}

module.exports = { beginBlock, enterModule };

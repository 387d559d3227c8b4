// Keeps the names that examples bind, so that each statement can run by itself.
//
// A name is a property of the global object, which lets it be declared again. One that libraries
// must not see, such as an example's own `URL`, is a property of `shadows` instead, and only the
// statements that mention it run inside a `with` on that.

const { builtinModules } = require('node:module');
const { classify } = require('./errors.js');

/** @type {Record<string, unknown>} */
const shadows = Object.create(null);
/** The names that belong in `shadows`. @type {Set<string>} */
const shadowed = new Set();
/** Names that have a default until a document binds them: built-in modules, and the prompt's `_`. */
const defaults = new Set([
  '_',
  ...builtinModules.filter((name) => !/^(console|process|module)$/.test(name)),
]);
/** Names that must not be overwritten: existing globals, and those by which libraries detect a browser. */
const reserved = new Set(['window', 'document', 'self', 'navigator', 'define']);
for (const name of Object.getOwnPropertyNames(globalThis)) reserved.add(name);
for (const name of defaults) if (name !== 'crypto') reserved.delete(name);

/** Names that have a property and no value: their declarations failed, or are still to come. @type {Set<string>} */
const valueless = new Set();
/** Functions that undo each change since `refresh`. @type {(() => void)[] | undefined} */
let undo;

/** Decides, before a name is declared, whether it goes in `shadows`. @param {string} name @param {boolean} isPrivate */
function announce(name, isPrivate = false) {
  if (isPrivate || reserved.has(name)) shadowed.add(name);
}

/** Whether code has to run inside a `with` on `shadows`. @param {string} code */
function needsShadows(code) {
  for (const name of shadowed) if (code.includes(name)) return true;
  return false;
}

/** @param {string} name @param {PropertyDescriptor | undefined} descriptor */
function put(name, descriptor) {
  announce(name);
  const holder = shadowed.has(name) ? shadows : globalThis;
  const before = Object.getOwnPropertyDescriptor(holder, name);
  const wasDefault = defaults.delete(name);
  valueless.delete(name);
  undo?.push(() => {
    if (before) Object.defineProperty(holder, name, before);
    else Reflect.deleteProperty(holder, name);
    if (wasDefault) defaults.add(name);
    valueless.delete(name);
  });
  if (descriptor) Object.defineProperty(holder, name, { ...descriptor, configurable: true });
  else Reflect.deleteProperty(holder, name);
}

/** Binds a name to a value. @param {string} name @param {unknown} value */
function define(name, value) {
  put(name, { value, writable: true });
}

/** Binds a name through accessors. With no setter, it is a constant. @param {string} name @param {() => unknown} get @param {(value: unknown) => void} [set] */
function link(name, get, set) {
  const refuse = () => {
    throw new TypeError('Assignment to constant variable.');
  };
  put(name, { get, set: set ?? refuse });
}

/** @param {string} name */
function unbind(name) {
  if (!shadowed.has(name)) return put(name, undefined);
  const get = () => {
    throw classify(new ReferenceError(`${name} is not defined`), 'unbound', name);
  };
  link(name, get, (value) => define(name, value));
  valueless.add(name);
}

/** @param {string} name */
function isBound(name) {
  if (valueless.has(name) || defaults.has(name)) return false;
  return name in shadows || Object.hasOwn(globalThis, name);
}

/** Whether the document has bound a name, and not Node. @param {string} name */
function isDeclared(name) {
  return isBound(name) && (name in shadows || !reserved.has(name));
}

/** Whether a name still stands for a built-in module. @param {string} name */
function isBuiltInModule(name) {
  return name !== '_' && defaults.has(name);
}

/** @param {string} name @returns {unknown} */
function lookUp(name) {
  return Reflect.get(name in shadows ? shadows : globalThis, name);
}

/** Declares a name as `var` does: it keeps any value, and becomes writable. @param {string} name */
function declareVariable(name) {
  const holder = shadowed.has(name) ? shadows : globalThis;
  if (Object.getOwnPropertyDescriptor(holder, name)?.writable && isBound(name)) return;
  define(name, isBound(name) ? lookUp(name) : undefined);
}

/** Makes a name `undefined` ahead of its `var`. @param {string} name */
function hoistVariable(name) {
  if (isBound(name)) return;
  link(
    name,
    () => undefined,
    (value) => define(name, value),
  );
  valueless.add(name);
}

/** Keeps the prompt's last value in `_`, unless the document has bound `_` itself. @param {unknown} value */
function keepLast(value) {
  if (!defaults.has('_')) return;
  const set = (/** @type {unknown} */ own) => define('_', own);
  Object.defineProperty(globalThis, '_', { get: () => value, set, configurable: true });
}

/**
 * Forgets what was bound since the last call.
 * @param {Set<string>} words The words of the next block. Globals that it makes by assigning to them are forgotten too.
 */
function refresh(words) {
  for (const step of undo?.reverse() ?? []) step();
  const absent = [...words].filter((word) => !Object.hasOwn(globalThis, word));
  undo = absent.map((word) => () => Reflect.deleteProperty(globalThis, word));
}

module.exports = {
  announce,
  declareVariable,
  define,
  hoistVariable,
  isBound,
  isBuiltInModule,
  isDeclared,
  keepLast,
  link,
  lookUp,
  needsShadows,
  refresh,
  shadows,
  unbind,
};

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
/** Names that only stand in until a document binds them: built-in modules, and the prompt's `_`. */
const standIns = new Set([
  '_',
  ...builtinModules.filter((name) => !/^(console|process|module)$/.test(name)),
]);
/** The globals that exist, and those by which libraries tell a browser. */
const reserved = new Set(['window', 'document', 'self', 'navigator', 'define']);
for (const name of Object.getOwnPropertyNames(globalThis)) reserved.add(name);
for (const name of standIns) if (name !== 'crypto') reserved.delete(name);

/** Names that have a property and no value: their declarations failed, or are still to come. @type {Set<string>} */
const valueless = new Set();
/** What undoes each change since a fresh scope began. @type {(() => void)[] | undefined} */
let undo;

/** Says that a name will be declared. @param {string} name @param {boolean} isPrivate */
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
  const wasStandIn = standIns.delete(name);
  valueless.delete(name);
  undo?.push(() => {
    if (before) Object.defineProperty(holder, name, before);
    else Reflect.deleteProperty(holder, name);
    if (wasStandIn) standIns.add(name);
    valueless.delete(name);
  });
  if (descriptor) Object.defineProperty(holder, name, { ...descriptor, configurable: true });
  else Reflect.deleteProperty(holder, name);
}

/** Binds a name to a variable of its own. @param {string} name @param {unknown} value */
function define(name, value) {
  put(name, { value, writable: true });
}

/** Binds a name to a variable that lives elsewhere. @param {string} name @param {() => unknown} get @param {(value: unknown) => void} [set] */
function link(name, get, set) {
  const refuse = () => {
    throw new TypeError('Assignment to constant variable.');
  };
  put(name, { get, set: set ?? refuse });
}

/** @param {string} name @param {unknown} [reason] What to throw when it is used, if not the usual error. */
function unbind(name, reason) {
  if (!shadowed.has(name) && !reason) return put(name, undefined);
  const get = () => {
    throw reason ?? classify(new ReferenceError(`${name} is not defined`), 'unbound', name);
  };
  link(name, get, (value) => define(name, value));
  valueless.add(name);
}

/** @param {string} name */
function isBound(name) {
  if (valueless.has(name) || standIns.has(name)) return false;
  return name in shadows || Object.hasOwn(globalThis, name);
}

/** Whether a name still stands for a built-in module. @param {string} name */
function isBuiltInModule(name) {
  return name !== '_' && standIns.has(name);
}

/** @param {string} name @returns {unknown} */
function lookUp(name) {
  return Reflect.get(name in shadows ? shadows : globalThis, name);
}

/** As `var` does, leaves a name its value, but lets it be assigned to. @param {string} name */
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

/** Keeps the prompt's last value in `_`, unless the document has its own use for that. @param {unknown} value */
function keepLast(value) {
  if (!standIns.has('_')) return;
  const set = (/** @type {unknown} */ own) => define('_', own);
  Object.defineProperty(globalThis, '_', { get: () => value, set, configurable: true });
}

/**
 * Forgets what was bound since the last call.
 * @param {Set<string>} words Those of the code to come, which may make globals by assigning to them.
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
  keepLast,
  link,
  lookUp,
  needsShadows,
  refresh,
  shadows,
  unbind,
};

// Runs the modules that semeq has compiled, and gives all others to Node. See `modules/link.rs`.

const { dirname } = require('node:path');
const { pathToFileURL } = require('node:url');
const { compileFunction } = require('node:vm');
const { ask } = require('./channel.js');
const { classify } = require('./errors.js');
const helpers = require('./helpers.js');
const { importNative, isCommonJs, requireNative, requirerAt } = require('./native.js');

/** @typedef {import('./native.js').Target} Target */
/**
 * A compiled module.
 * @typedef {object} Compiled
 * @property {{message: string, unsupported: boolean}} [problem] If set, there is no other field.
 * @property {string} path As messages show it.
 * @property {string} code
 * @property {number[]} lines For each line of the code, its line in the source, or 0.
 * @property {boolean} awaits
 * @property {boolean} commonjs Whether it assigns to `module.exports`, and has no `export`.
 * @property {Target[]} imports
 * @property {[string, [number, string | null]][]} reexports Each name, its import and its name there.
 * @property {number[]} stars The imports of an `export *` whose names are known only once they have run.
 */
/** @typedef {{namespace: any, exports?: unknown, pending?: Promise<void>, failure?: [unknown]}} Instance */

/** The source modules that have started to run. @type {Map<string, Instance>} */
const instances = new Map();
/** The namespaces of Node's modules, as source modules see them. @type {Map<string, any>} */
const natives = new Map();

/** @param {string} specifier @param {string} from @param {'import' | 'require'} via @returns {Target} */
function resolve(specifier, from, via) {
  if (specifier.startsWith('node:')) return { specifier, kind: 'builtin' };
  return ask({ resolve: [specifier, from, via] }) ?? { specifier, kind: 'foreign', from };
}

/** The exports of a CommonJS module as a namespace, as a bundler makes it. @param {any} exports */
function interop(exports) {
  if (exports?.__esModule && 'default' in exports) return exports;
  const properties = Object.getOwnPropertyDescriptors(Object(exports));
  const main = { value: exports, enumerable: true };
  return Object.create(Object(exports), { ...properties, default: main });
}

/** @param {Target} target @returns {any} */
function namespaceOf(target) {
  const key = target.file ?? target.specifier;
  if (target.kind === 'source') return run(key).namespace;
  if (!natives.has(key)) {
    const exports = requireNative(target);
    natives.set(key, exports?.[Symbol.toStringTag] === 'Module' ? exports : interop(exports));
  }
  return natives.get(key);
}

/** Adds to an error's message the line of source that raised it. @param {any} error */
function locate(error) {
  if (!(error instanceof Error) || / \(.+:\d+\)$/.test(error.message)) return error;
  for (const [, file = '', line] of String(error.stack).matchAll(
    /^ +at (?:.*? \()?(.+):(\d+):/gm,
  )) {
    if (!instances.has(file)) continue;
    const { path, lines } = /** @type {Compiled} */ (ask({ module: file }));
    const own = lines.slice(0, Number(line)).findLast((number) => number > 0) ?? 1;
    Reflect.set(error, 'message', `${error.message} (${path}:${own})`);
    break;
  }
  return error;
}

/** Runs a module's own code. @param {string} file @param {Instance} instance */
function start(file, instance) {
  /** @type {Compiled} */
  const { problem, code, awaits, commonjs, imports, reexports, stars } = ask({ module: file });
  if (problem?.unsupported) throw classify(new Error(problem.message), 'unsupported');
  if (problem) throw new SyntaxError(problem.message);
  const { namespace } = instance;
  /** @type {any[]} */
  const used = [];
  const use = (/** @type {number} */ at) => {
    used[at] ??= namespaceOf(/** @type {Target} */ (imports[at]));
    return used[at];
  };
  const offer = (/** @type {string} */ name, /** @type {() => unknown} */ get) =>
    name in namespace || Object.defineProperty(namespace, name, { get, enumerable: true });
  const module = { exports: {} };
  const scope = {
    $semeq: {
      import: (/** @type {unknown} */ wanted, /** @type {unknown} */ options) =>
        importTarget(resolve(String(wanted), file, 'import'), options),
      meta: metaOf(file),
    },
    $semeqImport: use,
    $semeqExport(/** @type {[string, () => unknown][]} */ own) {
      for (const [name, get] of own) offer(name, get);
      for (const [name, [at, its]] of reexports)
        offer(name, () => (its === null ? use(at) : use(at)[its]));
      for (const at of stars)
        for (const name of Object.keys(use(at)))
          if (name !== 'default') offer(name, () => use(at)[name]);
    },
    babelHelpers: helpers,
    // TypeScript that is built as CommonJS may use these beside `import`.
    require: Object.assign(
      (/** @type {string} */ wanted) => requireTarget(resolve(wanted, file, 'require')),
      requirerAt(file),
    ),
    module,
    exports: module.exports,
    __filename: file,
    __dirname: dirname(file),
  };
  const body = `return (${awaits ? 'async ' : ''}function () {'use strict';${code}\n})`;
  const result = compileFunction(body, Object.keys(scope), { filename: file })(
    ...Object.values(scope),
  )();
  if (commonjs)
    Object.assign(instance, { namespace: interop(module.exports), exports: module.exports });
  if (awaits)
    instance.pending = result.catch((/** @type {unknown} */ error) =>
      Promise.reject(locate(error)),
    );
}

/** Runs a source module, unless it has started already. @param {string} file */
function run(file) {
  let instance = instances.get(file);
  if (!instance) {
    const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
    instance = { namespace };
    instances.set(file, instance);
    try {
      start(file, instance);
    } catch (error) {
      instance.failure = [locate(error)];
    }
  }
  if (instance.failure) throw instance.failure[0];
  return instance;
}

/** A source module, after those that must run before it. @param {Target} target @returns {Target[]} */
function withEffects(target) {
  return [...ask({ effects: target.file }), target];
}

/** @param {Target} target @param {unknown} [options] @returns {Promise<any>} */
async function importTarget(target, options) {
  if (target.kind !== 'source') return importNative(target, options);
  for (const each of withEffects(target)) {
    const key = each.file ?? each.specifier;
    if (each.kind === 'source') {
      const { pending } = run(key);
      if (pending) await pending;
    } else if (!natives.has(key)) {
      const namespace = await importNative(each);
      const isWrapped = key.endsWith('.json') || isCommonJs(namespace);
      natives.set(key, isWrapped ? interop(namespace.default) : namespace);
    }
  }
  return namespaceOf(target);
}

/** @param {Target} target @returns {any} */
function requireTarget(target) {
  if (target.kind !== 'source') return requireNative(target);
  for (const each of withEffects(target)) {
    if (each.kind === 'source' && ask({ module: each.file }).awaits)
      throw new Error(`${target.specifier} has a top-level await, so it cannot be required`);
    namespaceOf(each);
  }
  const instance = run(target.file ?? '');
  return 'exports' in instance ? instance.exports : instance.namespace;
}

/** What `import.meta` is in a file. @param {string} file */
function metaOf(file) {
  return {
    get url() {
      return pathToFileURL(file).href;
    },
    filename: file,
    dirname: dirname(file),
    resolve(/** @type {string} */ specifier) {
      if (/^[./]/.test(specifier)) return new URL(specifier, pathToFileURL(file)).href;
      const target = resolve(specifier, file, 'import');
      if (target.kind === 'builtin') return `node:${specifier.replace(/^node:/, '')}`;
      return pathToFileURL(target.file ?? requirerAt(file).resolve(specifier)).href;
    },
  };
}

module.exports = { importTarget, metaOf, requireTarget, resolve };

// Loads a module with Node's own loader, as a file in some folder would.

const nodeModule = require('node:module');
const { dirname, extname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { classify } = require('./errors.js');

/**
 * What a specifier leads to, as `modules/mod.rs` describes it.
 * @typedef {{specifier: string, kind: 'source' | 'native' | 'builtin' | 'foreign'} &
 *   Partial<Record<'file' | 'from' | 'subpath' | 'unbuilt', string>>} Target
 */

const NOT_FOUND =
  /^(ERR_)?MODULE_NOT_FOUND$|^ERR_(PACKAGE_PATH_NOT_EXPORTED|UNSUPPORTED_DIR_IMPORT)$/;
/** Files that only a bundler can import. */
const ASSET = /^\.(css|less|s[ac]ss|svg|png|jpe?g|gif|webp|vue|svelte|html|md|txt)$/;

const root = process.cwd();

/** @param {unknown} error */
function isNotFound(error) {
  return NOT_FOUND.test(String(Object(error).code));
}

/** @type {Map<string, NodeJS.Require>} */
const requirers = new Map();

/** @param {string} [from] */
function requirerAt(from = join(root, '[eval]')) {
  const known = requirers.get(from) ?? nodeModule.createRequire(from);
  requirers.set(from, known);
  return known;
}

/** @param {string} specifier @param {any} options @param {string} [from] @returns {Promise<any>} */
function importAt(specifier, options, from) {
  if (!from) return import(specifier, options);
  // `import()` takes no base, so it must be compiled as a module in that folder.
  const file = join(dirname(from), '[eval]');
  const importer = /** @type {any} */ (new nodeModule.Module(file));
  importer._compile('module.exports = (specifier, options) => import(specifier, options)', file);
  return importer.exports(specifier, options);
}

/** Throws if there is nothing for Node to load. @param {Target} target */
function check({ specifier, file = '', unbuilt }) {
  if (unbuilt)
    throw classify(Object.assign(new Error(unbuilt), { name: 'unbuilt' }), 'load', specifier);
  if (ASSET.test(extname(file)))
    throw classify(new Error(`only a bundler can import ${specifier}`), 'unsupported');
}

/** @param {Target} target @returns {any} */
function requireNative(target) {
  const { specifier, kind, file, from } = target;
  check(target);
  return requirerAt(from)(kind === 'native' && file ? file : specifier);
}

/** @param {Target} target @param {any} [options] @returns {Promise<any>} */
async function importNative(target, options) {
  const { specifier, kind, file, from } = target;
  check(target);
  const isJson = (file ?? specifier).endsWith('.json');
  const attributes = isJson ? { with: { type: 'json', ...options?.with } } : options;
  const importFile = () => importAt(pathToFileURL(file ?? '').href, attributes);
  if (kind === 'native') return importFile();
  try {
    return await importAt(specifier, attributes, from);
  } catch (error) {
    // Code for bundlers leaves out extensions, and names folders.
    if (file && isNotFound(error)) return importFile();
    if (error instanceof Error && from)
      Reflect.set(
        error,
        'message',
        error.message.replace(join(dirname(from), '[eval]'), () => from),
      );
    throw error;
  }
}

/** Whether a namespace is that of a CommonJS module. @param {any} namespace */
function isCommonJs(namespace) {
  if (!Object.hasOwn(namespace, 'default')) return false;
  // The getter of a source module's export may run code.
  if (Object.getOwnPropertyDescriptor(namespace, 'default')?.get) return false;
  return Object.values(requirerAt().cache).some((cached) => cached?.exports === namespace.default);
}

module.exports = { importNative, isCommonJs, isNotFound, requireNative, requirerAt, root };

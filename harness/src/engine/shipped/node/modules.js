// Loads modules for examples, the project's own package among them.

const { existsSync } = require('node:fs');
const { basename, dirname, join, resolve } = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { classify } = require('./errors.js');
const { homeFolder, loaderFor, manifestOf, ownerOf, root, setHome } = require('./packages.js');
const { hasCompiler, requireTypeScript, sourceAt, unsupported } = require('./typescript.js');

const NOT_FOUND =
  /^(ERR_)?MODULE_NOT_FOUND$|^ERR_(PACKAGE_PATH_NOT_EXPORTED|UNSUPPORTED_DIR_IMPORT)$/;

const settings = {
  /** Whether claims are inferred. If so, the project can import itself by name without `exports`. */
  infer: false,
  /** The file from which relative paths start. */
  referrer: join(root, '[eval]'),
  /** Whether an example has loaded Node's test runner. */
  hasTests: false,
  /** How many modules are being loaded. */
  loading: 0,
};

/** Resolves all later imports from a package. @param {import('./packages.js').Package} own @param {import('./packages.js').Package[]} members */
function enterPackage(own, members) {
  if (!setHome(own, members)) return;
  settings.referrer = join(homeFolder(), '[eval]');
  Object.assign(requireModule, loaderFor().require);
}

/** @param {string} specifier */
function isUrl(specifier) {
  return /^(?!node:|data:|file:)[a-z][a-z+]+:|^\/\//i.test(specifier);
}

/** @param {string} specifier */
function isRelative(specifier) {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The path of a relative specifier or of the project's own package. Node resolves any other. @param {string} specifier */
function locate(specifier) {
  if (isUrl(specifier))
    throw classify(new Error(`a URL is never loaded: ${specifier}`), 'module', specifier);
  if (specifier === 'node:test') settings.hasTests = true;
  if (isRelative(specifier))
    return join(dirname(settings.referrer), specifier, /(^|\/)\.*$/.test(specifier) ? '/' : '');
  const owner = settings.infer ? ownerOf(specifier) : undefined;
  return owner && !owner.hasExports ? join(owner.folder, owner.subpath || '/') : undefined;
}

/** Classifies the error from loading a module. @param {any} error @param {string} specifier */
function classifyLoadError(error, specifier) {
  const isAbsent = NOT_FOUND.test(String(error?.code));
  if (isAbsent)
    error.message = error.message.replace(
      /\nRequire stack:[\s\S]*| imported from \S*\[eval\].*/,
      '',
    );
  const owner = ownerOf(specifier);
  if (owner && (settings.infer || owner.hasExports))
    return classify(error, owner.subpath && isAbsent ? 'missing' : 'load', specifier);
  if (!isAbsent) return error;
  return classify(
    error,
    isRelative(specifier) || specifier.startsWith('/') ? 'file' : 'module',
    specifier,
  );
}

/** @param {string} specifier */
function requireModule(specifier) {
  const path = typeof specifier === 'string' ? locate(specifier) : undefined;
  settings.loading++;
  try {
    return loaderFor(String(specifier)).require(path ?? specifier);
  } catch (error) {
    throw classifyLoadError(error, String(specifier));
  } finally {
    settings.loading--;
  }
}

/** The file that `require` would load, if there is one. @param {string} specifier */
function requirable(specifier) {
  try {
    return loaderFor(specifier).require.resolve(specifier);
  } catch {
    return;
  }
}

/** @param {string} file @param {any} [options] @returns {Promise<any>} */
async function importFile(file, options) {
  if (!/\.[cm]?ts$/.test(file)) return import(pathToFileURL(file).href, options);
  if (hasCompiler()) return requireTypeScript(file);
  if (!Reflect.get(process.features, 'typescript')) throw unsupported();
  return import(pathToFileURL(file).href);
}

/** @param {string | URL} wanted @param {any} [options] @returns {Promise<any>} */
async function importModule(wanted, options) {
  const specifier = String(wanted);
  const path = locate(specifier);
  const attributes = specifier.endsWith('.json')
    ? { with: { type: 'json', ...options?.with } }
    : options;
  settings.loading++;
  try {
    if (path === undefined) return await loaderFor(specifier).import(specifier, attributes);
    // Documents for bundlers leave out extensions, and name folders.
    const file = settings.infer ? (requirable(path) ?? sourceAt(path)) : undefined;
    if (file) return await importFile(file, attributes);
    return await import(
      new URL(
        isRelative(specifier) ? specifier : pathToFileURL(path),
        pathToFileURL(settings.referrer),
      ).href,
      attributes
    );
  } catch (error) {
    const isAbsent = NOT_FOUND.test(String(Object(error).code));
    const file = settings.infer && isAbsent && path === undefined && requirable(specifier);
    if (file) return importFile(file, attributes);
    throw classifyLoadError(error, specifier);
  } finally {
    settings.loading--;
  }
}

/** Whether a namespace is that of a CommonJS module. @param {any} namespace */
function isCommonJs(namespace) {
  if (!('default' in namespace)) return false;
  return Object.values(loaderFor().require.cache).some(
    (cached) => cached?.exports === namespace.default,
  );
}

/** Loads the module that a source file is, or that a declaration file describes. @param {string} path */
async function importDocumented(path) {
  let file = resolve(root, path);
  const [, stem, flavour] = /^(.*)\.d\.([cm]?)ts$/.exec(file) ?? [];
  if (stem) {
    const { types, typings } = manifestOf(homeFolder());
    const beside = [`.${flavour}js`, '.mjs', '.cjs', '.js']
      .map((ending) => stem + ending)
      .find(existsSync);
    const isEntry = resolve(homeFolder(), String(types ?? typings ?? 'index.d.ts')) === file;
    const described = beside ?? (isEntry ? requirable(join(homeFolder(), '/')) : undefined);
    if (!described) throw new Error(`there is no JavaScript file beside ${basename(file)}`);
    file = described;
  }
  settings.loading++;
  return importFile(file).finally(() => settings.loading--);
}

/** What `import.meta` is in an example. */
function meta() {
  const url = pathToFileURL(settings.referrer).href;
  const resolveSpecifier = (/** @type {string} */ specifier) => {
    if (isRelative(specifier)) return new URL(specifier, url).href;
    const file = loaderFor(specifier).require.resolve(specifier);
    return existsSync(file) ? pathToFileURL(file).href : `node:${file.replace(/^node:/, '')}`;
  };
  return {
    url,
    filename: fileURLToPath(url),
    dirname: dirname(settings.referrer),
    resolve: resolveSpecifier,
  };
}

module.exports = {
  enterPackage,
  importDocumented,
  importModule,
  isCommonJs,
  meta,
  requirable,
  requireModule: Object.assign(requireModule, loaderFor().require),
  settings,
};

// Loads modules for examples, the project's own package among them.

const { existsSync, readFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { basename, dirname, join, resolve } = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { classify } = require('./errors.js');
const { hasCompiler, requireTypeScript, sourceAt, unsupported } = require('./typescript.js');

const root = process.cwd();
const requireFromRoot = createRequire(join(root, '[eval]'));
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

/** @type {{name?: unknown, exports?: unknown, types?: unknown, typings?: unknown} | undefined} */
let manifest;

/** The project's `package.json`. The harness reports one that cannot be read. */
function readManifest() {
  try {
    manifest ??= JSON.parse(
      readFileSync(join(root, 'package.json'), 'utf8').replace(/^\uFEFF/, ''),
    );
  } catch {
    manifest = {};
  }
  return manifest ?? {};
}

function packageName() {
  const { name } = readManifest();
  return typeof name === 'string' && name ? name : undefined;
}

/** @param {string} specifier */
function isUrl(specifier) {
  return /^(?!node:|data:|file:)[a-z][a-z+]+:|^\/\//i.test(specifier);
}

/** @param {string} specifier */
function isRelative(specifier) {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** If a specifier names the project's own package, what follows the name. @param {string} specifier */
function ownSubpath(specifier) {
  const name = packageName();
  return name && `${specifier}/`.startsWith(`${name}/`) ? specifier.slice(name.length) : undefined;
}

/** The path of a relative specifier or of the project's own package. Node resolves any other. @param {string} specifier */
function locate(specifier) {
  if (isUrl(specifier))
    throw classify(new Error(`a URL is never loaded: ${specifier}`), 'module', specifier);
  if (specifier === 'node:test') settings.hasTests = true;
  if (isRelative(specifier))
    return join(dirname(settings.referrer), specifier, /(^|\/)\.*$/.test(specifier) ? '/' : '');
  const subpath = settings.infer && !readManifest().exports ? ownSubpath(specifier) : undefined;
  return subpath === undefined ? undefined : join(root, subpath || '/');
}

/** Classifies the error from loading a module. @param {any} error @param {string} specifier */
function classifyLoadError(error, specifier) {
  const isAbsent = NOT_FOUND.test(String(error?.code));
  if (isAbsent)
    error.message = error.message.replace(
      /\nRequire stack:[\s\S]*| imported from \S*\[eval\].*/,
      '',
    );
  const subpath = settings.infer || readManifest().exports ? ownSubpath(specifier) : undefined;
  if (subpath !== undefined)
    return classify(error, subpath && isAbsent ? 'missing' : 'load', specifier);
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
    return requireFromRoot(path ?? specifier);
  } catch (error) {
    throw classifyLoadError(error, String(specifier));
  } finally {
    settings.loading--;
  }
}

/** The file that `require` would load, if there is one. @param {string} specifier */
function requirable(specifier) {
  try {
    return requireFromRoot.resolve(specifier);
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
    if (path === undefined) return await import(specifier, attributes);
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
  return Object.values(requireFromRoot.cache).some(
    (cached) => cached?.exports === namespace.default,
  );
}

/** Loads the module that a source file is, or that a declaration file describes. @param {string} path */
async function importDocumented(path) {
  let file = resolve(root, path);
  const [, stem, flavour] = /^(.*)\.d\.([cm]?)ts$/.exec(file) ?? [];
  if (stem) {
    const { types, typings } = readManifest();
    const beside = [`.${flavour}js`, '.mjs', '.cjs', '.js']
      .map((ending) => stem + ending)
      .find(existsSync);
    const isEntry = resolve(root, String(types ?? typings ?? 'index.d.ts')) === file;
    const described = beside ?? (isEntry ? requirable(join(root, '/')) : undefined);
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
    const file = requireFromRoot.resolve(specifier);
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
  importDocumented,
  importModule,
  isCommonJs,
  meta,
  packageName,
  requirable,
  requireModule: Object.assign(requireModule, requireFromRoot),
  root,
  settings,
};

// Loads modules for examples, and says whose fault it is if one does not load.

const { readFileSync } = require('node:fs');
const { basename, join, resolve: resolvePath } = require('node:path');
const { ask } = require('./channel.js');
const { classify, describe } = require('./errors.js');
const { importTarget, metaOf, requireTarget, resolve } = require('./loader.js');
const { isNotFound, requirerAt, root } = require('./native.js');

/** @typedef {import('./native.js').Target} Target */

const settings = {
  /** Whether claims are inferred. */
  infer: false,
  /** A file in the folder of the document's package, from which other packages are found. */
  home: join(root, '[eval]'),
  /** The file from which relative paths start. */
  referrer: join(root, '[eval]'),
  /** Whether an example has loaded Node's test runner. */
  hasTests: false,
  /** How many modules are being loaded. */
  loading: 0,
};

/** Resolves all later imports from a package's folder. @param {string} folder */
function enterPackage(folder) {
  const home = join(root, folder, '[eval]');
  if (home === settings.home) return;
  Object.assign(settings, { home, referrer: home });
  Object.assign(requireModule, requirerAt(home));
}

/** The `package.json` of the document's package. The harness reports one that cannot be read. @returns {Record<string, any>} */
function manifest() {
  try {
    const text = readFileSync(join(settings.home, '../package.json'), 'utf8');
    return Object(JSON.parse(text.replace(/^\uFEFF/, '')));
  } catch {
    return {};
  }
}

/** @param {string} specifier */
function isUrl(specifier) {
  return /^(?!node:|data:|file:)[a-z][a-z+]+:|^\/\//i.test(specifier);
}

/** @param {string} specifier */
function isPath(specifier) {
  return /^\.\.?(\/|$)|^\//.test(specifier);
}

/** What a specifier means in an example. @param {string} specifier @param {'import' | 'require'} via @returns {Target} */
function targetOf(specifier, via) {
  if (isUrl(specifier))
    throw classify(new Error(`a URL is never loaded: ${specifier}`), 'module', specifier);
  if (specifier === 'node:test') settings.hasTests = true;
  const target = resolve(specifier, settings.referrer, via);
  if (target.kind !== 'foreign') return target;
  const from = isPath(specifier) || specifier.startsWith('#') ? settings.referrer : settings.home;
  return { ...target, from, file: settings.infer ? target.file : undefined };
}

/** Classifies the error from loading a module. @param {any} error @param {Target} target */
function classifyLoadError(error, { specifier, subpath, file }) {
  const isAbsent = isNotFound(error);
  if (isAbsent)
    error.message = error.message
      .replace(/\nRequire stack:[\s\S]*| imported from \S*\[eval\].*/, '')
      .replace(` imported from ${settings.referrer}`, '');
  if (describe(error).class === 'unsupported') return error;
  if (subpath !== undefined)
    return classify(error, subpath && isAbsent && !file ? 'missing' : 'load', specifier);
  return isAbsent ? classify(error, isPath(specifier) ? 'file' : 'module', specifier) : error;
}

/** @param {string} specifier */
function requireModule(specifier) {
  if (typeof specifier !== 'string') return requirerAt()(specifier);
  const target = targetOf(specifier, 'require');
  settings.loading++;
  try {
    return requireTarget(target);
  } catch (error) {
    throw classifyLoadError(error, target);
  } finally {
    settings.loading--;
  }
}

/** @param {string | URL} wanted @param {any} [options] @returns {Promise<any>} */
async function importModule(wanted, options) {
  const target = targetOf(String(wanted), 'import');
  settings.loading++;
  try {
    return await importTarget(target, options);
  } catch (error) {
    // TypeScript may compile an import to `require`, for which a package may export more.
    const isUnexported = settings.infer && Object(error).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED';
    const required = isUnexported ? targetOf(String(wanted), 'require') : undefined;
    if (required?.file) return await importTarget(required, options);
    throw classifyLoadError(error, target);
  } finally {
    settings.loading--;
  }
}

/** Loads the module that a source file is, or that a declaration file describes. @param {string} path */
async function importDocumented(path) {
  const target = ask({ documented: resolvePath(root, path) });
  if (!target) throw new Error(`there is no JavaScript file for ${basename(path)}`);
  settings.loading++;
  // Node takes a path for a URL, in which `%` and `#` have other meanings.
  const exact = target.kind === 'foreign' && target.file ? { ...target, kind: 'native' } : target;
  return importTarget(exact).finally(() => settings.loading--);
}

module.exports = {
  enterPackage,
  importDocumented,
  importModule,
  manifest,
  meta: () => metaOf(settings.referrer),
  requireModule: Object.assign(requireModule, requirerAt()),
  settings,
  targetOf,
};

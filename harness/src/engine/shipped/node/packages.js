// The packages of the project: the one that the document is in, and the members of its workspace.

const { readFileSync } = require('node:fs');
const nodeModule = require('node:module');
const { join } = require('node:path');

/** @typedef {{name: string | null, folder: string}} Package */
/** @typedef {{name?: unknown, exports?: unknown, types?: unknown, typings?: unknown}} Manifest */
/** @typedef {{require: NodeJS.Require, import: (specifier: string, options?: any) => Promise<any>}} Loader */

const root = process.cwd();
/** The folder of the document's package, once the harness has named one. @type {string | undefined} */
let home;
/** The folder of each member of the workspace, by its name. @type {Map<unknown, string>} */
const members = new Map();
/** @type {Map<string, Manifest>} */
const manifests = new Map();
/** @type {Map<string, Loader>} */
const loaders = new Map([
  [
    root,
    {
      require: nodeModule.createRequire(join(root, '[eval]')),
      import: (specifier, options) => import(specifier, options),
    },
  ],
]);

function homeFolder() {
  return home ?? root;
}

/** Returns false if the process knows its package already. @param {Package} own @param {Package[]} all */
function setHome(own, all) {
  if (home) return false;
  home = join(root, own.folder);
  for (const { name, folder } of all) members.set(name, join(root, folder));
  return true;
}

/** The `package.json` in a folder. The harness reports one that cannot be read. @param {string} folder */
function manifestOf(folder) {
  if (!manifests.has(folder)) {
    try {
      const text = readFileSync(join(folder, 'package.json'), 'utf8');
      manifests.set(folder, JSON.parse(text.replace(/^\uFEFF/, '')));
    } catch {
      manifests.set(folder, {});
    }
  }
  return manifests.get(folder) ?? {};
}

function packageName() {
  const { name } = manifestOf(homeFolder());
  return typeof name === 'string' && name ? name : undefined;
}

/** The project's package that a specifier names. A member comes before a root of the same name. @param {string} specifier */
function ownerOf(specifier) {
  const isNamed = (/** @type {unknown} */ name) => name && `${specifier}/`.startsWith(`${name}/`);
  const name = [packageName(), ...members.keys()].find(isNamed);
  if (typeof name !== 'string') return;
  const folder = members.get(name) ?? homeFolder();
  const hasExports = Boolean(manifestOf(folder).exports);
  return { folder, subpath: specifier.slice(name.length), hasExports };
}

/**
 * Loads modules as a file in the document's package would. A member with `exports` is loaded from
 * its own folder, where Node knows it by name although nothing links to it.
 * @param {string} [specifier] @returns {Loader}
 */
function loaderFor(specifier) {
  const folder = (specifier && members.size > 0 && ownerOf(specifier)?.folder) || homeFolder();
  const known = loaders.get(folder);
  if (known) return known;
  const file = join(folder, '[eval]');
  // `import()` takes no base, so it must be compiled as a module in that folder.
  const importer = /** @type {any} */ (new nodeModule.Module(file));
  importer._compile('module.exports = (specifier, options) => import(specifier, options)', file);
  const loader = { require: nodeModule.createRequire(file), import: importer.exports };
  loaders.set(folder, loader);
  return loader;
}

module.exports = { homeFolder, loaderFor, manifestOf, ownerOf, packageName, root, setHome };

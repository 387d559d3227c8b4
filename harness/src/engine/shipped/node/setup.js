// Binds a name that an example needs to the project's own package, or to one of its exports.

const { settled } = require('./compile.js');
const { describe } = require('./errors.js');
const { importModule, isCommonJs, requirable } = require('./modules.js');
const { homeFolder, packageName } = require('./packages.js');
const scope = require('./scope.js');

/** Whether a variable is named after a package, as `tallyMarks` and `TallyMarks` are for `@me/tally-marks.js`. @param {string} name @param {string} own */
function isNamedAfter(name, own) {
  const letters = (/** @type {string} */ text) => text.replace(/[^a-z\d]/gi, '').toLowerCase();
  const bare = own.replace(/^@.*\//, '');
  return [bare, bare.replace(/[.-]js$|^(node|js)-/, '')].some(
    (form) => letters(form) === letters(name) && letters(name),
  );
}

/**
 * If a name stands for a package or its export: the statement that would import it, and its value.
 * @param {string} name @param {string} own @param {any} namespace
 * @returns {[code: string, get: () => unknown] | undefined}
 */
function importOf(name, own, namespace) {
  const isRequired = isCommonJs(namespace);
  const exported = isRequired ? Object(namespace.default) : namespace;
  if (Object.keys(exported).includes(name)) {
    const code = isRequired
      ? `const {${name}} = require('${own}');`
      : `import {${name}} from '${own}';`;
    return [code, () => exported[name]];
  }
  const hasDefault = Object.hasOwn(exported, 'default');
  const main = hasDefault ? exported.default : exported;
  if (!isNamedAfter(name, own) && !(typeof main === 'function' && main.name === name)) return;
  if (!isRequired) return [`import ${hasDefault ? '' : '* as '}${name} from '${own}';`, () => main];
  if (hasDefault && typeof exported !== 'function')
    return [`const ${name} = require('${own}').default;`, () => main];
  return [`const ${name} = require('${own}');`, () => namespace.default];
}

/** The `bind` op. @param {string} name @returns {import('./evaluate.js').Work<object>} */
function* bindOwn(name) {
  const unneeded = { value: '', unneeded: true };
  const own = packageName();
  if (!own || scope.isBound(name)) return unneeded;
  const { value: namespace, thrown, threw } = yield settled(importModule(own));
  if (threw) {
    const isOwnError = isNamedAfter(name, own) || requirable(own) || requirable(`${homeFolder()}/`);
    return isOwnError ? { error: { ...describe(thrown), class: 'load', name: own } } : unneeded;
  }
  const [code, get] = importOf(name, own, namespace) ?? [];
  if (!get) return unneeded;
  scope.link(name, get);
  return { value: code };
}

module.exports = { bindOwn };

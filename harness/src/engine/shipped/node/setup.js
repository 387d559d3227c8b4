// Binds a name that an example needs: to the project's own package or one of its exports, as the
// README's import does, or to a stand-in for a test framework's assertion.

const { standIns } = require('./assertions.js');
const { ask } = require('./channel.js');
const { compile, settled } = require('./compile.js');
const { describe } = require('./errors.js');
const { lackIn, noteSlip } = require('./lacks.js');
const { importModule, manifest, settings, targetOf } = require('./modules.js');
const { isCommonJs } = require('./native.js');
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

/** @typedef {import('./evaluate.js').Work<object | undefined>} Binding The reply, if a name is settled. */

/** Binds an export of the entry point that the documented module is a part of. @param {string} name @returns {Binding} */
function* bindNeighbour(name) {
  if (settings.referrer === settings.home) return;
  for (const specifier of ask({ entries: settings.referrer }) ?? []) {
    const namespace = Object((yield settled(importModule(specifier))).value);
    if (!Object.hasOwn(namespace, name)) continue;
    scope.link(name, () => namespace[name]);
    return { value: `import {${name}} from '${specifier}';` };
  }
}

/** @param {string} name @returns {Binding} */
function* bindExport(name) {
  const own = manifest().name;
  if (!own || typeof own !== 'string') return;
  const { value: namespace, thrown, threw } = yield settled(importModule(own));
  if (threw) {
    const { file, unbuilt } = targetOf(own, 'import');
    if (!isNamedAfter(name, own) && !file && !unbuilt) return;
    return { error: describe(lackIn(thrown) ?? thrown) };
  }
  const [code, get] = importOf(name, own, namespace) ?? [];
  if (!get)
    return noteSlip(name, Object(isCommonJs(namespace) ? Object(namespace).default : namespace));
  scope.link(name, get);
  return { value: code };
}

/** @param {string} name @returns {Binding} */
function* bindAlias(name) {
  /** @type {import('./compile.js').Statement | null} */
  const statement = ask({ alias: [name, settings.home] });
  if (!statement) return;
  const { thrown, threw } = yield compile(statement, {
    strict: false,
    module: false,
    typed: false,
  });
  // The README may import a type. Any other mistake in that import is reported there.
  if (threw) return describe(thrown).class === 'load' ? { error: describe(thrown) } : undefined;
  return { value: statement.source };
}

/** The `bind` op. @param {string} name @returns {import('./evaluate.js').Work<object>} */
function* bindOwn(name) {
  const unneeded = { value: '', unneeded: true };
  if (scope.isBound(name)) return unneeded;
  const reply =
    (yield* bindNeighbour(name)) ?? (yield* bindExport(name)) ?? (yield* bindAlias(name));
  // A bare `assert` is Node's module.
  if (!reply && name !== 'assert' && Object.hasOwn(standIns, name))
    scope.define(name, standIns[name]);
  return reply ?? unneeded;
}

module.exports = { bindOwn };

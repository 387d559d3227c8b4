// Describes what was thrown, and tells a mistake in an example from an ordinary error.

const { isError, show } = require('./values.js');

/**
 * @typedef {object} Report
 * @property {string} kind
 * @property {string} message
 * @property {string} class
 * @property {string} [name]
 * @property {number} [line]
 * @property {boolean} [early]
 * @property {string} [shown]
 */

/** The file name of an example's own code in stack frames. */
const EXAMPLE = '<example>';
const COMMAND_NOT_FOUND = 127;
const ABSENT = /^(ENOENT|ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH|EHOSTUNREACH)$/;

/** The classes that `classify` has given to errors. @type {WeakMap<object, {class: string, name?: string}>} */
const classes = new WeakMap();

/** @template T @param {T} error @param {string} errorClass @param {string} [name] */
function classify(error, errorClass, name) {
  if (error instanceof Object) classes.set(error, { class: errorClass, name });
  return error;
}

/** @param {any} error @returns {{class: string, name?: string}} */
function classOf(error) {
  const known = classes.get(error);
  if (known) return known;
  const frame = /^ +at .*/m.exec(String(error.stack))?.[0];
  if (!frame || (frame.includes(`${EXAMPLE}:`) && !frame.includes('eval at '))) {
    const name =
      error.name === 'ReferenceError' && /^(\S+) is not defined$/.exec(error.message)?.[1];
    if (name) return { class: 'unbound', name };
    if (error.name === 'TypeError' && / is not a (function|constructor)/.test(error.message)) {
      return { class: 'missing' };
    }
  }
  const isAbsent =
    [error.code, error.cause?.code].some((code) => ABSENT.test(String(code))) ||
    (error.status === COMMAND_NOT_FOUND && 'pid' in error);
  return { class: isAbsent ? 'file' : 'raised' };
}

/** What Node shows before an error's message: its name, with its code or its class. @param {any} error @param {string} name */
function titleOf(error, name) {
  const own = String(error.constructor?.name ?? '');
  const title = own && own !== 'Error' && name.endsWith('Error') ? own : name;
  if (/^ERR_\w+$/.test(String(error.code))) return `${title} [${error.code}]`;
  return title.includes(name) ? title : `${title} [${name}]`;
}

/** @param {unknown} thrown @returns {Report} */
function describe(thrown) {
  try {
    if (!isError(thrown)) {
      const shown = show(thrown);
      return { kind: 'thrown', message: shown, class: 'raised', shown };
    }
    const [kind, message] = [String(thrown.name), String(thrown.message)];
    const title = titleOf(thrown, kind);
    const shown = title === kind ? undefined : `${title}${message && ': '}${message}`;
    return { kind, message, ...classOf(thrown), shown };
  } catch {
    return { kind: 'thrown', message: 'a value that cannot be shown', class: 'raised' };
  }
}

module.exports = { EXAMPLE, classify, describe };

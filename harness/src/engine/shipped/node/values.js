// Turns values into text.

const { inspect, types } = require('node:util');

const WHOLE = {
  depth: null,
  maxArrayLength: null,
  maxStringLength: null,
  breakLength: Infinity,
  compact: true,
};
/** The frames of an error's stack, which tell of this adapter and not of the example. */
const FRAMES = /(?:\n +(?:at .*?|\.\.\. \d+ lines matching .*?)(?=(?: \{.*|,| [\]}].*)?$))+/gm;

/** All of a value, on one line. @param {unknown} value */
function show(value) {
  if (typeof value !== 'object') return inspect(value, WHOLE);
  return inspect(value, WHOLE).replaceAll('[Object: null prototype] {', '{').replace(FRAMES, '');
}

/** A value as Node's prompt shows it. @param {unknown} value */
function echo(value) {
  return inspect(value, { showProxy: true }).replace(FRAMES, '');
}

/** Whether a value stands for work that may yet print, and is not itself expected. @param {unknown} value */
function isUnderWay(value, expected = '') {
  try {
    const name = typeof value === 'object' && Object.getPrototypeOf(value).constructor.name;
    if (expected.includes(name) || expected.startsWith('{')) return false;
    if (types.isPromise(value)) return inspect(value, { depth: 0 }).includes('<pending>');
    return ['ChildProcess', 'Immediate', 'Timeout'].includes(name);
  } catch {
    return false;
  }
}

/** The text of an object whose class has a `toString` of its own. @param {unknown} value */
function ownText(value) {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return;
  try {
    const convert = Object.getPrototypeOf(value)?.toString;
    const isInherited =
      convert === Object.prototype.toString || convert === Array.prototype.toString;
    if (isInherited || typeof convert !== 'function') return;
    const text = convert.call(value);
    return typeof text === 'string' && !text.startsWith('[object ') ? text : undefined;
  } catch {
    return;
  }
}

/** Whether a value is an error, of this realm or another. @param {unknown} value @returns {value is Error} */
function isError(value) {
  return types.isNativeError(value) || value instanceof Error;
}

module.exports = { echo, isError, isUnderWay, ownText, show };

// Holds values and errors to what a document expects.

const { inspect, isDeepStrictEqual } = require('node:util');
const { parse } = require('./statements.js');

/** @typedef {import('./statements.js').Node} Node */
/** @typedef {import('./statements.js').Box} Box */

/** Several words in parentheses after a value. */
const REMARK = /\s+\([^()]*\p{L} \p{L}[^()]*\)$/u;

/** @param {Node | null} node @returns {boolean} */
function isLiteral(node) {
  switch (node?.type) {
    case 'Literal':
      return true;
    case 'Identifier':
      return ['undefined', 'NaN', 'Infinity'].includes(node.name);
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'UnaryExpression':
      return node.operator === '-' && isLiteral(node.argument);
    case 'ArrayExpression':
      return node.elements.every((element) => !element || isLiteral(element));
    case 'ObjectExpression':
      return node.properties.every(isLiteral);
    case 'Property':
      return !node.computed && isLiteral(node.value);
    case 'NewExpression':
      return (
        node.callee.type === 'Identifier' &&
        /^(Map|Set|Date)$/.test(node.callee.name) &&
        node.arguments.every(isLiteral)
      );
    default:
      return false;
  }
}

/** The value that the text spells, if it is one literal. @param {string} text @returns {Box | undefined} */
function literal(text) {
  const source = `(${text.replace(/;\s*(\/\/.*)?$/, '')}\n)`;
  try {
    const [statement, ...rest] = parse(source);
    if (
      statement?.type !== 'ExpressionStatement' ||
      rest.length > 0 ||
      !isLiteral(statement.expression)
    )
      return;
    return { value: Function('Map', 'Set', 'Date', `return ${source}`)(Map, Set, Date) };
  } catch {
    return;
  }
}

/**
 * Whether a value holds the data of a literal. A literal cannot spell a prototype, so none is compared.
 * @param {any} wanted @param {any} value @returns {boolean}
 */
function same(wanted, value) {
  if (Array.isArray(wanted)) {
    return (
      Array.isArray(value) &&
      wanted.length === value.length &&
      Array.from(wanted).every((item, index) => same(item, value[index]))
    );
  }
  const isRecord = (/** @type {unknown} */ item) =>
    /Object|Module/.test(Object.prototype.toString.call(item).slice(8));
  if (!isRecord(wanted) || !isRecord(value)) return isDeepStrictEqual(wanted, value);
  const keys = Object.keys(value);
  return (
    keys.length === Object.keys(wanted).length &&
    keys.every((key) => Object.hasOwn(wanted, key) && same(wanted[key], value[key]))
  );
}

/** Compares as data, or leaves it to semeq if the expectation is no literal. @param {string} expected @param {unknown} value */
function equals(expected, value) {
  const wanted = literal(expected) ?? literal(expected.replace(REMARK, ''));
  return wanted ? same(wanted.value, value) : value === expected || undefined;
}

/** Whether an error is about an unknown name or module. @param {Error} error */
function isUnbound({ name, message }) {
  return name === 'ReferenceError'
    ? message.endsWith(' is not defined')
    : /^Cannot find (module|package) /.test(message);
}

/** Whether the expectation is `throws`, `TypeError: why` or the like, and fits. @param {string} expected @param {Error} error */
function foretells(expected, { name, message }) {
  const [, verb, rest = ''] =
    /^(?:uncaught )?(throws?\b:?)?\s*(?:an? )?\[?(.*?)\]?$/is.exec(expected) ?? [];
  if (rest === name || rest === `${name}: ${message}`) return true;
  return (
    Boolean(verb) &&
    (rest === message || (/^(error|exception|)[.!]?$/i.test(rest) && !isUnbound({ name, message })))
  );
}

/** @param {unknown} value */
function show(value) {
  const whole = {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    breakLength: Infinity,
    compact: true,
  };
  return inspect(value, whole).replaceAll('[Object: null prototype] {', '{');
}

module.exports = { equals, foretells, isUnbound, show };

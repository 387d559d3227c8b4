// Reads literals, and the forms in which Node displays values, as tests of a value. Nothing is run.

const { types } = require('node:util');
const { splitAtCommas, tokenize, unquote } = require('./tokens.js');
const { ownText, show } = require('./values.js');

/** @typedef {import('./tokens.js').Token} Token */
/** @typedef {((value: any) => boolean) & {string?: string}} Test A string literal has its content too. */
/** @typedef {{text: string, byText: boolean}} Source `byText` allows what only inference does. */

/** @type {Map<string, unknown>} */
const CONSTANTS = new Map(
  Object.entries({
    true: true,
    false: false,
    null: null,
    undefined,
    NaN: Number.NaN,
    Infinity: Number.POSITIVE_INFINITY,
  }),
);
const ELISION = /^(?:\.\.\.|…)(?: \d+ more items?)?$/;
const BYTES = /^(?:Buffer|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)$/;

/** Any value, or among elements any run of them. @type {Test} */
const anything = () => true;

/** @returns {never} */
function refuse() {
  throw new SyntaxError('not a literal');
}

/** @param {Token[]} tokens @param {Source} source */
function textOf(tokens, source) {
  return source.text.slice(tokens[0]?.start ?? 0, tokens.at(-1)?.end ?? 0);
}

/** @param {any} value @param {string} name */
function isOfClass(value, name) {
  return value?.constructor?.name === name || value?.[Symbol.toStringTag] === name;
}

/** @param {Test[]} tests @param {ArrayLike<unknown>} values */
function inOrder(tests, values) {
  let [test, at, elision, resume] = [0, 0, -1, 0];
  while (at < values.length) {
    if (tests[test] === anything) [elision, resume] = [test++, at];
    else if (tests[test]?.(values[at])) [test, at] = [test + 1, at + 1];
    else if (elision < 0) return false;
    else [test, at] = [elision + 1, ++resume];
  }
  return tests.slice(test).every((rest) => rest === anything);
}

/** @param {Test[]} tests @param {Iterable<unknown>} values */
function inAnyOrder(tests, values) {
  const left = [...values];
  for (const test of tests.filter((each) => each !== anything)) {
    const at = left.findIndex((value) => test(value));
    if (at < 0) return false;
    left.splice(at, 1);
  }
  return left.length === 0 || tests.includes(anything);
}

/** The parts of a group, with an elision as a part even if no comma precedes it. @param {Token} group */
function partsOf(group) {
  return splitAtCommas(group.inner).flatMap((part) => {
    const isElided =
      part.length > 1 && ELISION.test(part.at(-1)?.text ?? '') && part.at(-2)?.type !== 'sign';
    return isElided ? [part.slice(0, -1), part.slice(-1)] : [part];
  });
}

/** @param {Token[]} part @param {Source} source @returns {[string, Test]} */
function property([key, colon, ...rest], source) {
  if (!key || colon?.text !== ':') refuse();
  if (key.type === 'string') return [unquote(key.text), literal(rest, source)];
  if (key.type === 'number') return [String(Number(key.text)), literal(rest, source)];
  return key.type === 'word' ? [key.text, literal(rest, source)] : refuse();
}

/** A test of the elements of an array or the like, and of any named properties. @param {Token} group @param {Source} source @returns {Test} */
function elements(group, source) {
  const parts = partsOf(group);
  const named = parts.filter((part) => part[1]?.text === ':').map((part) => property(part, source));
  const tests = parts.flatMap((part) => {
    if (part[1]?.text === ':') return [];
    const holes =
      part.length === 0 ? 1 : /^<(\d{1,6}) empty items?>$/.exec(textOf(part, source))?.[1];
    return holes
      ? Array(Number(holes)).fill((/** @type {unknown} */ value) => value === undefined)
      : [literal(part, source)];
  });
  const isCounted = tests.indexOf(anything) === tests.length - 1;
  const more =
    isCounted && Number(/^\.\.\. (\d+) more/.exec(textOf(parts.at(-1) ?? [], source))?.[1]);
  return (value) =>
    (!more || value.length === tests.length - 1 + more) &&
    inOrder(tests, value) &&
    named.every(([key, test]) => test(value[key]));
}

/** A literal cannot spell a prototype, so none is compared. @param {Token} group @param {Source} source @returns {Test} */
function record(group, source) {
  const parts = partsOf(group);
  const spelled = parts.filter((part) => !ELISION.test(textOf(part, source)));
  const tests = new Map(spelled.map((part) => property(part, source)));
  return (value) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
    const kind = Object.prototype.toString.call(value);
    const isPlain = kind === '[object Object]' || kind === '[object Module]';
    // What a map, a date and their like hold is not in their keys.
    if (
      !isPlain &&
      (tests.size === 0 || Symbol.iterator in value || !(Symbol.toStringTag in value))
    )
      return false;
    const keys = new Set(Object.keys(value));
    if (spelled.length === parts.length && keys.size !== tests.size) return false;
    return [...tests].every(([key, test]) => keys.has(key) && test(value[key]));
  };
}

/** `new Map([[1, 2]])`, `new Date(0)`, `new Uint8Array([1])`. @param {string} name @param {Token} call @param {Source} source @returns {Test} */
function constructed(name, call, source) {
  if (name === 'Date') {
    const values = splitAtCommas(call.inner).map(
      (part) => (scalar(part, source) ?? refuse()).value,
    );
    const time = values.length > 0 ? Reflect.construct(Date, values).getTime() : refuse();
    return (value) => types.isDate(value) && Object.is(value.getTime(), time);
  }
  const [list = call, extra] = call.inner;
  if (extra || (list !== call && list.text !== '[')) refuse();
  if (BYTES.test(name)) {
    const test = elements(list, source);
    return (value) => types.isTypedArray(value) && isOfClass(value, name) && test(value);
  }
  const isKind = name === 'Map' ? types.isMap : name === 'Set' ? types.isSet : refuse();
  const tests = partsOf(list).map((part) => literal(part, source));
  return (value) => isKind(value) && inAnyOrder(tests, value);
}

/** `Map(1) { 1 => 2 }`, `Uint8Array [1]`, `Point { x: 1 }`. @param {string} name @param {Token} group @param {Source} source @returns {Test} */
function labelled(name, group, source) {
  const isIterable = (/** @type {any} */ value) => typeof value[Symbol.iterator] === 'function';
  if (group.text === '[') {
    const test = elements(group, source);
    return (value) =>
      isOfClass(value, name) &&
      isIterable(value) &&
      test(Array.isArray(value) ? value : [...value]);
  }
  const parts = partsOf(group);
  if (parts.some((part) => part[1]?.text === ':') || (name !== 'Map' && name !== 'Set')) {
    const test = record(group, source);
    // A library's own collection is written with its entries, and not with its fields.
    const isCollection = (/** @type {any} */ value) =>
      isIterable(value) && !types.isMap(value) && !types.isSet(value);
    return (value) =>
      isOfClass(value, name) &&
      ((!types.isMap(value) && test({ ...value })) ||
        (isCollection(value) && test(Object.fromEntries(value))));
  }
  const tests = parts.map((part) => {
    const arrow = part.findIndex(({ text }) => text === '=>');
    if (arrow < 0) return literal(part, source);
    const pair = [literal(part.slice(0, arrow), source), literal(part.slice(arrow + 1), source)];
    return (/** @type {unknown} */ entry) =>
      name === 'Map' && Array.isArray(entry) && inOrder(pair, entry);
  });
  return (value) => isOfClass(value, name) && inAnyOrder(tests, value);
}

/** A constant, a number, or strings joined by `+`. @param {Token[]} tokens @param {Source} source @returns {{value: unknown} | undefined} */
function scalar(tokens, source) {
  const [first, second] = tokens;
  if (!first) return;
  const isString = (/** @type {Token} */ { type, inner }) =>
    type === 'string' || (type === 'template' && inner.length === 0);
  if (
    tokens.length % 2 === 1 &&
    tokens.every((token, at) => (at % 2 ? token.text === '+' : isString(token)))
  ) {
    return {
      value: tokens
        .filter(isString)
        .map((token) => unquote(textOf([token], source)))
        .join(''),
    };
  }
  if (first.text === '-' && second && tokens.length === 2) {
    const value = scalar([second], source)?.value;
    return typeof value === 'number' || typeof value === 'bigint' ? { value: -value } : undefined;
  }
  if (second) return;
  if (CONSTANTS.has(first.text)) return { value: CONSTANTS.get(first.text) };
  if (first.type !== 'number' || /^0\d/.test(first.text)) return;
  const digits = first.text.replaceAll('_', '');
  return { value: digits.endsWith('n') ? BigInt(digits.slice(0, -1)) : Number(digits) };
}

/** What Node shows of a value that has no literal, or that lies too deep. @param {string} text @returns {Test | undefined} */
function displayed(text) {
  if (text === '[Object]')
    return (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
  if (text === '[Array]') return Array.isArray;
  if (text === '[Function]') return (value) => typeof value === 'function';
  if (
    /^(?:\[(?:\w*Function[: ]|class )[^\]]*\]|Symbol\(.*\)|<Buffer[ \da-f]*>|\d{4}-\d\d-\d\dT[\d:.]+Z)$/.test(
      text,
    )
  ) {
    return (value) => show(value) === text;
  }
}

/** Whether a number has these digits, cut off or rounded. @param {number} number @param {string} digits */
function startsWithDigits(number, digits, exponent = '') {
  const places = digits.length - digits.indexOf('.') - 1;
  const [, ownDigits = '', ownExponent] = /^([^e]*)(.*)/.exec(String(number)) ?? [];
  const rounded = exponent ? number.toExponential(places) : number.toFixed(places);
  return (
    (ownDigits.startsWith(digits) && ownExponent === exponent) || rounded === digits + exponent
  );
}

/** Throws if the tokens are not one literal. @param {Token[]} tokens @param {Source} source @returns {Test} */
function literal(tokens, source) {
  const text = textOf(tokens, source);
  const simple = scalar(tokens, source);
  if (simple) {
    const string = typeof simple.value === 'string' ? simple.value : undefined;
    const test = (/** @type {unknown} */ value) =>
      Object.is(value, simple.value) || (source.byText && ownText(value) === (string ?? text));
    // Backticks may be Markdown's, around a literal.
    const quoted =
      source.byText && text.startsWith('`') ? readLiterals(text.slice(1, -1), true) : undefined;
    const either = (/** @type {unknown} */ value) =>
      test(value) || (quoted?.length === 1 && Boolean(quoted[0]?.(value)));
    return Object.assign(either, { string });
  }
  const [, digits, exponent] = /^(-?\d+\.\d+)(?:\.\.\.|…)(e[-+]\d+)?$/.exec(text) ?? [];
  if (digits) {
    return (value) =>
      (typeof value === 'number' || (source.byText && ownText(value) !== undefined)) &&
      startsWithDigits(Number(value), digits, exponent);
  }
  const known = ELISION.test(text) ? anything : displayed(text);
  if (known) return known;
  const [first = refuse(), second = first, third = first] = tokens;
  const last = tokens.at(-1) ?? first;
  const shape = tokens
    .map((token) => (token.type === 'sign' || token.type === 'group' ? token.text : token.type))
    .join(' ');
  if (/^(?:\(|word) => /.test(shape)) {
    const squeezed = (/** @type {string} */ code) => code.replace(/\s/g, '');
    return (value) => typeof value === 'function' && squeezed(String(value)) === squeezed(text);
  }
  if (shape === 'regex') {
    const slash = text.lastIndexOf('/');
    const wanted = String(new RegExp(text.slice(1, slash), text.slice(slash + 1)));
    return (value) => types.isRegExp(value) && String(value) === wanted;
  }
  if (shape === '[') {
    const test = elements(first, source);
    return (value) => Array.isArray(value) && test(value);
  }
  if (shape === '{' || (shape === '[ {' && text.startsWith('[Object: null prototype]')))
    return record(last, source);
  if (shape === 'word word (' && first.text === 'new')
    return constructed(second.text, last, source);
  if (shape === 'word . word (' && /^(from|of)$/.test(third.text) && BYTES.test(first.text)) {
    return constructed(
      first.text,
      third.text === 'of' ? { ...last, inner: [{ ...last, text: '[' }] } : last,
      source,
    );
  }
  if (!/^word (\( )?[[{]$/.test(shape) || !/^[A-Z]/.test(first.text)) refuse();
  const test = labelled(first.text, last, source);
  const size = second === last ? undefined : Number(textOf(second.inner, source));
  // A class may choose how it is displayed, and then its display is all that can be compared.
  const spelling = (/** @type {string} */ shown) => shown.replace(/('(?:[^'\\]|\\.)*')|\s+/g, '$1');
  return (value) =>
    (test(value) && (size === undefined || size === (value.size ?? value.length))) ||
    spelling(show(value)) === spelling(text);
}

/** The runs of tokens that white space sets apart, where no sign joins them. @param {Token[]} tokens */
function splitAtSpaces(tokens) {
  /** @type {Token[][]} */
  const parts = [];
  tokens.forEach((token, at) => {
    const before = tokens[at - 1];
    const isLabel = before?.type === 'word' ? !CONSTANTS.has(before.text) : before?.text === '(';
    const isJoined =
      before?.end === token.start || isLabel || before?.text === '+' || token.text === '+';
    if (isJoined) parts.at(-1)?.push(token);
    else parts.push([token]);
  });
  return parts;
}

/**
 * A test for each of the literals that a text consists of, apart by commas or white space.
 * @param {string} text @param {boolean} byText @returns {Test[] | undefined}
 */
function readLiterals(text, byText) {
  const tokens = tokenize(text);
  if (tokens.at(-1)?.text === ';') tokens.pop();
  const attempt = (/** @type {Token[][]} */ parts) => {
    try {
      const tests = parts.map((part) => literal(part, { text, byText }));
      return tests.length > 0 && !tests.includes(anything) ? tests : undefined;
    } catch {
      return;
    }
  };
  return attempt([tokens]) ?? attempt(splitAtCommas(tokens).flatMap(splitAtSpaces));
}

module.exports = { readLiterals };

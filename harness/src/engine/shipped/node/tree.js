// Turns a value into the tree that semeq matches an expectation against. See docs/protocol.md.

const { inspect, isDeepStrictEqual, types } = require('node:util');
const dates = require('./dates.js');
const { settings } = require('./modules.js');
const scope = require('./scope.js');
const { isError, ownText, show } = require('./values.js');

/** @typedef {{expected?: string, depth?: number, whole?: boolean}} Extent The fields of a request that bound a tree. */

/** The most items in a tree, beside those that the expectation spells. */
const MAX_ITEMS = 1e6;

/** The texts that stand for a value which has no literal. @param {any} value @param {string} expected */
function spellings(value, expected) {
  if (typeof value === 'function') return [show(value), '[Function]', String(value)];
  return [show(value), ...(types.isDate(value) ? dates.callsFor(value, expected) : [])];
}

/** @param {unknown} root @param {Extent} extent @returns {unknown} */
function treeOf(root, { expected = '', depth = 1, whole = false }) {
  let itemsLeft = MAX_ITEMS + 2 * expected.length;
  const variables = settings.infer ? variablesIn(expected) : [];

  /** The first and the last items, and between them the number of the others. @template T @param {ArrayLike<T>} all @param {number} level @param {(item: T) => unknown} convert */
  function ends(all, level, convert) {
    const width = level > depth ? 0 : Math.min(whole ? itemsLeft : expected.length, itemsLeft >> 1);
    const kept = Math.min(all.length, 2 * width);
    itemsLeft -= kept;
    const items = [];
    for (let at = 0; at < kept; at++)
      items.push(convert(/** @type {T} */ (all[at < width ? at : all.length - kept + at])));
    if (kept < all.length) items.splice(width, 0, all.length - kept);
    return items;
  }

  /** A property that the expectation does not name is only counted, so its getter never runs. @param {any} value @param {string[]} keys @param {number} level */
  function fields(value, keys, level) {
    return ends(keys, level, (key) =>
      /^[a-z_]\w*$/i.test(key) && !expected.includes(key)
        ? 1
        : [show(key), attempt(() => value[key], level + 1)],
    );
  }

  /** @param {any} value @param {number} level */
  function describe(value, level) {
    if (typeof value === 'string' && value.length > expected.length) return {};
    if (typeof value === 'function') return { shown: spellings(value, expected) };
    if (typeof value !== 'object' || value === null) return show(value);
    const inner = (/** @type {unknown} */ item) => attempt(() => item, level + 1);
    const tag = value[Symbol.toStringTag];
    const names = [value.constructor?.name, tag].filter((name) => name && typeof name === 'string');
    const text = settings.infer ? ownText(value) : undefined;
    const kind = Object.prototype.toString.call(value);
    const isPlain = kind === '[object Object]' || kind === '[object Module]';
    const isIterable = Symbol.iterator in value;
    // Iterating may use a value up, so that is done only for a class that the expectation names.
    const isNamed = isIterable && names.some((name) => isLabel(name, expected));
    /** @type {Record<string, unknown>} */
    const tree = { class: names, text };
    // A fraction's text is not its digits, so `0.33...` is compared with its `valueOf`.
    if (text && /\d(?:\.\.\.|…)/.test(expected) && Number(value) % 1)
      tree.or = [show(Number(value))];
    if (types.isMap(value)) {
      tree.map = ends([...value], level, (entry) => entry.map(inner));
    } else if (Array.isArray(value) || types.isTypedArray(value)) {
      tree.sequence = ends(value, level, inner);
      const keys = expected.includes(':') && Array.isArray(value) ? Object.keys(value) : [];
      const named = keys.filter((key) => !/^\d+$/.test(key));
      if (named.length > 0) tree.object = fields(value, named, level);
    } else if (types.isSet(value) || (isNamed && names.includes('Set'))) {
      tree.set = ends([...value], level, inner);
    } else {
      tree.object = fields(value, Object.keys(value), level);
      if (isNamed) tree.sequence = ends(itemsOf(value), level, inner);
    }
    // What a map, a date and their like hold is not in their keys, so `{}` is none of them.
    const isRecord = isPlain || (tag && !isIterable && Object.keys(value).length > 0);
    if (isRecord && tree.sequence && !Array.isArray(value)) tree.or = [{ object: tree.object }];
    else if (isRecord || Array.isArray(value)) names.push('');
    const hasOwnForm = inspect.custom in value || !(isPlain || isIterable);
    const elided = Array.isArray(value) ? '[Array]' : '[Object]';
    tree.shown = hasOwnForm ? spellings(value, expected) : undefined;
    if (expected.includes(elided)) tree.shown = [tree.shown ?? [], elided].flat();
    const others = settings.infer ? sketches(value, level) : [];
    return others.length > 0 ? { or: [tree, ...others] } : tree;
  }

  /** What else an object may be written as: a date, `{a, b}`, an error's class, or `Ok(1)` if it has one field. @param {any} value @param {number} level */
  function sketches(value, level) {
    const found = [];
    const shown = [...dates.textsFor(value, expected), ...shorthandsFor(value, expected)];
    if (shown.length > 0) found.push({ shown });
    const name = String(value.constructor?.name);
    if (level > 0 && isError(value)) found.push({ shown: [name] });
    const labels = [name, name.toLowerCase(), `new ${name}`].filter((label) =>
      expected.includes(`${label}(`),
    );
    if (labels.length === 0 || Array.isArray(value)) return found;
    const keys = isError(value) ? ['message'] : Object.keys(value);
    if (keys.length === 1)
      found.push({ class: labels, call: keys.map((key) => attempt(() => value[key], level + 1)) });
    return found;
  }

  /** A part whose getter or proxy throws matches nothing. @param {() => unknown} get @param {number} level @returns {unknown} */
  function attempt(get, level) {
    try {
      const value = get();
      const same = variables.filter(
        (name) => level > 0 && isDeepStrictEqual(scope.lookUp(name), value),
      );
      const tree = describe(value, level);
      return same.length > 0 ? { or: [tree], shown: same } : tree;
    } catch {
      return {};
    }
  }

  return attempt(() => root, 0);
}

/** The example's own variables that stand as items or fields in an expectation. @param {string} expected */
function variablesIn(expected) {
  const names = expected.match(/(?<=[[{(,:>]\s*)[A-Za-z_$][\w$]*(?=\s*(?:[,)\]}]|=>))/g) ?? [];
  return [...new Set(names)].filter(scope.isDeclared);
}

/** Each `{a, b}` in an expectation that has an object's keys, and the values of any such variables. @param {any} value @param {string} expected */
function shorthandsFor(value, expected) {
  return (expected.match(/\{[\w$\s,]+\}/g) ?? []).filter((text) => {
    const names = text.match(/[\w$]+/g) ?? [];
    const holds = (/** @type {string} */ name) =>
      !scope.isDeclared(name) || isDeepStrictEqual(scope.lookUp(name), value[name]);
    const isRecord = Object.prototype.toString.call(value) === '[object Object]';
    return (
      isRecord &&
      String(names.toSorted()) === String(Object.keys(value).sort()) &&
      names.every(holds)
    );
  });
}

/** Whether a name stands before a bracket in an expectation, as in `List [1]`. @param {string} name @param {string} expected */
function isLabel(name, expected) {
  return expected
    .split(name)
    .slice(1)
    .some((rest) => /^\s*[[{(]/.test(rest));
}

/** @param {Iterable<unknown>} iterable */
function itemsOf(iterable) {
  const items = [];
  for (const item of iterable) if (items.push(item) > MAX_ITEMS) throw new RangeError('endless');
  return items;
}

/** The variable that an expectation starts with, if it holds the same data as an object. @param {unknown} value */
function equalVariable(value, expected = '') {
  const [name = ''] = /^[\w$]*/.exec(expected) ?? [];
  try {
    const isComparable = typeof value === 'object' && scope.isBound(name);
    return isComparable && isDeepStrictEqual(scope.lookUp(name), value) ? name : undefined;
  } catch {
    return;
  }
}

module.exports = { equalVariable, treeOf };

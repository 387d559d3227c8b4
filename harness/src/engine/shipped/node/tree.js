// Turns a value into the tree that semeq matches an expectation against. See docs/protocol.md.

const { inspect, isDeepStrictEqual, types } = require('node:util');
const { settings } = require('./modules.js');
const scope = require('./scope.js');
const { ownText, show } = require('./values.js');

/** @typedef {{expected?: string, depth?: number, whole?: boolean}} Extent The fields of a request that bound a tree. */

/** The most items in a tree, beside those that the expectation spells. */
const MAX_ITEMS = 1e6;
/** `new Date(…)` with arguments that are numbers or a plain string. */
const DATE = /new Date\(\s*(?:(['"`])([^'"`\\]*)\1|(-?\d[\d\s,.e-]*))\s*\)/g;

/** The texts that stand for a value which has no literal. @param {any} value @param {string} expected */
function spellings(value, expected) {
  if (typeof value === 'function') return [show(value), '[Function]', String(value)];
  if (!types.isDate(value)) return [show(value)];
  // Only JavaScript knows how it reads a date, and in which time zone.
  const same = [...expected.matchAll(DATE)].filter(([, , text, numbers]) => {
    const date = Reflect.construct(Date, numbers?.split(',').map(Number) ?? [text]);
    return Object.is(date.getTime(), value.getTime());
  });
  return [show(value), ...same.map(([source]) => source)];
}

/** @param {unknown} root @param {Extent} extent @returns {unknown} */
function treeOf(root, { expected = '', depth = 1, whole = false }) {
  let itemsLeft = MAX_ITEMS + 2 * expected.length;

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
    return tree;
  }

  /** A part whose getter or proxy throws matches nothing. @param {() => unknown} get @param {number} level @returns {unknown} */
  function attempt(get, level) {
    try {
      return describe(get(), level);
    } catch {
      return {};
    }
  }

  return attempt(() => root, 0);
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

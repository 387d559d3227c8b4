// Stands in for the assertions of test frameworks, which doc comments use and users do not install.

const { classify } = require('./errors.js');
const { show } = require('./values.js');

/** The modules whose `expect` or `assertEquals` these are. */
const FRAMEWORKS = /^(vitest|@jest\/globals|expect|bun:test|(jsr:)?@std\/(assert|expect)\b.*)$/;

const assert = () => require('node:assert');

/** Compares data as Jest and Deno do: apart from prototypes and undefined properties. @param {any} one @param {any} other @returns {boolean} */
function isEqual(one, other) {
  const kinds = [one, other].map((value) => Object.prototype.toString.call(value));
  if (kinds[0] !== kinds[1] || !/ (Object|Array)]/.test(String(kinds[0])))
    return require('node:util').isDeepStrictEqual(one, other);
  const keys = [...Object.keys(one), ...Object.keys(other)];
  return (
    one === other ||
    (one.length === other.length && keys.every((key) => isEqual(one[key], other[key])))
  );
}

/** @param {() => unknown} run @param {any} [wanted] */
function throws(run, wanted) {
  try {
    run();
    return false;
  } catch (error) {
    const message = String(Object(error).message);
    if (typeof wanted === 'function') return error instanceof wanted;
    return wanted instanceof RegExp
      ? wanted.test(message)
      : message.includes(wanted?.message ?? wanted ?? '');
  }
}

/** @type {Record<string, (actual: any, ...wanted: any[]) => boolean>} */
const MATCHERS = {
  toBe: Object.is,
  toEqual: isEqual,
  toStrictEqual: (actual, wanted) => require('node:util').isDeepStrictEqual(actual, wanted),
  toBeCloseTo: (actual, wanted, digits = 2) => Math.abs(actual - wanted) < 10 ** -digits / 2,
  toBeTruthy: (actual) => Boolean(actual),
  toBeFalsy: (actual) => !actual,
  toBeNull: (actual) => actual === null,
  toBeUndefined: (actual) => actual === undefined,
  toBeDefined: (actual) => actual !== undefined,
  toBeInstanceOf: (actual, type) => actual instanceof type,
  toContain: (actual, part) => (typeof actual === 'string' ? actual : [...actual]).includes(part),
  toHaveLength: (actual, length) => actual.length === length,
  toThrow: throws,
};

/** An object whose other members make the example unsupported. @template {object} T @param {T} known @returns {T} */
function only(known) {
  return new Proxy(known, {
    get(target, key) {
      if (key in target || typeof key === 'symbol' || key === 'then')
        return Reflect.get(target, key);
      throw classify(new Error(`\`${key}\` needs the test framework that has it`), 'unsupported');
    },
  });
}

/** @param {unknown} actual @param {boolean} holds Whether a matcher must hold, or must not. @returns {object} */
function matchersOf(actual, holds) {
  const entries = Object.entries(MATCHERS).map(([name, matches]) => [
    name,
    (/** @type {unknown[]} */ ...wanted) => {
      const claim = `${holds ? '' : 'not.'}${name}(${wanted.map(show).join(', ')})`;
      if (matches(actual, ...wanted) !== holds) assert().fail(`${show(actual)} fails ${claim}`);
    },
  ]);
  return only({ ...Object.fromEntries(entries), not: holds && matchersOf(actual, false) });
}

/** @param {unknown} actual @returns {any} */
const expect = (actual) => matchersOf(actual, true);

/** @type {Record<string, (...values: any[]) => unknown>} */
const standIns = {
  expect: only(expect),
  assert: (value) => assert().ok(value, `${show(value)} is not truthy`),
  assertFalse: (value) => expect(value).toBeFalsy(),
  assertEquals: (actual, wanted) => expect(actual).toEqual(wanted),
  assertNotEquals: (actual, wanted) => expect(actual).not.toEqual(wanted),
  assertStrictEquals: (actual, wanted) => expect(actual).toBe(wanted),
  assertThrows(run, type, message) {
    expect(run).toThrow(typeof type === 'function' ? type : undefined);
    if (typeof type === 'function' && message) expect(run).toThrow(message);
  },
};

/** A namespace for a framework that is absent, if all that is imported has a stand-in. @param {string} specifier @param {string[]} names */
function standInsFor(specifier, names) {
  const isCovered =
    FRAMEWORKS.test(specifier) && names.every((name) => Object.hasOwn(standIns, name));
  return isCovered ? standIns : undefined;
}

module.exports = { standIns, standInsFor };

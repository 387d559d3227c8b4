// Tells what an expectation equals as data: a step's value, its text, or the values that it printed.

const { isDeepStrictEqual } = require('node:util');
const { readLiterals } = require('./literals.js');
const { settings } = require('./modules.js');
const scope = require('./scope.js');
const { showsError } = require('./values.js');

/** @typedef {import('./literals.js').Test} Test */

/** @param {Test} test @param {unknown} value */
function passes(test, value) {
  try {
    return test(value);
  } catch {
    return false;
  }
}

/** Under inference, whether a text is the name of a variable that holds the same data as an object. @param {string} text @param {unknown} value */
function namesEqual(text, value) {
  if (!settings.infer || typeof value !== 'object' || !scope.isBound(text)) return false;
  return passes((object) => isDeepStrictEqual(scope.lookUp(text), object), value);
}

/**
 * Under inference, whether a literal is the very text of a string, as `{"a":1}` is of JSON and `1.50`
 * of a fixed-point number. A `5` or a `true` is written as its value would be, and is no such text.
 * @param {string} literal @param {unknown} value
 */
function spellsString(literal, value) {
  const unindented = (/** @type {string} */ text) => text.replace(/^ +/gm, '');
  if (!settings.infer || typeof value !== 'string') return false;
  return /^[[{]|^-?\d+\.\d*0$/.test(literal) && unindented(literal) === unindented(value);
}

/** The literals of one step, and how its printed values compare with them. */
class Expectation {
  /** @type {(Test[] | undefined)[] | undefined} */
  #lists;
  /** For each of the last printed values, the tests that it passed when it was printed. @type {Set<Test>[]} */
  #printed = [];
  /** How many values the last statement has printed. */
  #own = 0;

  /** @param {string[]} texts */
  constructor(texts) {
    this.texts = texts;
  }

  get lists() {
    this.#lists ??= this.texts.map((text) => readLiterals(text, settings.infer));
    return this.#lists;
  }

  /** @param {unknown[]} values @param {boolean} isOwn Whether the last statement prints them. */
  notePrinted(values, isOwn) {
    const tests = this.lists.flatMap((list) => list ?? []);
    for (const value of values)
      this.#printed.push(new Set(tests.filter((test) => passes(test, value))));
    this.#printed.splice(0, this.#printed.length - tests.length);
    if (isOwn) this.#own += values.length;
  }

  /** @param {Test[] | undefined} list @param {string} lastOutput */
  isPrinted(list, lastOutput) {
    if (!list) return false;
    const string = list.length === 1 ? list[0]?.string : undefined;
    if (
      string !== undefined &&
      lastOutput &&
      (lastOutput === string || lastOutput === `${string}\n`)
    )
      return true;
    const isEach = list.every((test, at) => this.#printed.at(at - list.length)?.has(test));
    return isEach && this.#own > 0 && this.#own <= list.length;
  }

  /** The protocol's `equals`. @param {unknown[]} values The ways to see the step's value. @param {string | undefined} text @param {string} lastOutput */
  equals(values, text, lastOutput) {
    return this.lists.map((list, at) => {
      const spelled = this.texts[at] ?? '';
      if (!list && (namesEqual(spelled, values[0]) || showsError(spelled, values[0])))
        return ['value'];
      if (!list || (list.length > 1 && this.#own === 0)) return null;
      const only = list.length === 1 ? list[0] : undefined;
      const facts = [];
      if (only && values.some((value) => passes(only, value))) facts.push('value');
      const isText = text !== undefined && only?.string === text;
      if (isText || spellsString(spelled, values[0])) facts.push('text');
      if (this.isPrinted(list, lastOutput)) facts.push('printed');
      return facts;
    });
  }
}

module.exports = { Expectation };

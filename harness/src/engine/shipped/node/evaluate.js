// Runs one step, and reports the facts from which semeq judges it.

const { isPromise } = require('node:util').types;
const { beginBlock, enterModule } = require('./block.js');
const { compile, runtime, settled } = require('./compile.js');
const { shownLike } = require('./dates.js');
const { describe } = require('./errors.js');
const { beginStep, outputUntil, takeUncaught, testsEnded, turn } = require('./events.js');
const { lackIn } = require('./lacks.js');
const { settings } = require('./modules.js');
const { drain, flood, output } = require('./output.js');
const scope = require('./scope.js');
const { equalVariable, treeOf } = require('./tree.js');
const { echo, isUnderWay, ownText, show } = require('./values.js');

/** @typedef {import('./block.js').Block} Block */
/** @typedef {import('./errors.js').Report} Report */
/** @typedef {import('./compile.js').Statement} Statement */
/** @typedef {import('./compile.js').Result & {isStray?: boolean}} Result */
/** @template T @typedef {Generator<import('./compile.js').Task, T, Result>} Work */

/**
 * The fields of `eval`, which docs/protocol.md describes, and `parsed` from `parser/mod.rs`.
 * @typedef {{statements: Statement[], block?: Statement[], typed: boolean}} Parsed
 * @typedef {{code: string, parsed: Parsed} & Partial<
 *   Record<'path' | 'block' | 'scope' | 'dialect' | 'expected' | 'expected_output' | 'unless_bound', string> &
 *   Record<'last' | 'chained' | 'transcript' | 'discard' | 'whole', boolean> &
 *   Record<'wait_lines' | 'timeout' | 'depth', number> &
 *   Record<'tolerate', string[]>
 * >} Request
 */

/**
 * How a step ended. `whole` is the value that was destructured, in a list of at most one.
 * @typedef {{statement?: Statement, value?: unknown, whole?: unknown[], error?: Report}} Ending
 */

const PRINTS_ERRORS = /\bconsole\s*\.\s*(?:warn|error)\b/;
const USES_RANDOMNESS = /\b(?:random(?:UUID|Bytes|Int)|getRandomValues|hrtime|performance\.now)\b/;
/** The share of its time limit for which a step waits for output. */
const WAIT_SHARE = 0.8;

/** The block whose last step has not come. @type {Block | undefined} */
let openBlock;
/** How the previous step ended. A chained step such as `.map(f)` continues from its value. @type {Ending} */
let previous = {};

/** Unbinds what a statement was to declare, so that no later example sees a stale value. @param {Statement} statement @param {Report} error */
function forget(statement, error) {
  // A `var` whose initializer throws keeps its old value, as after any failed assignment.
  if (statement.vars.length > 0 && error.class === 'raised') return;
  // If a block shows several ways to import a name, one that fails leaves it bound.
  const isAbsent = error.class === 'module' || error.class === 'file';
  for (const name of statement.declared) {
    if (!isAbsent || !openBlock?.bound.has(name)) scope.unbind(name);
  }
}

/** A name such as `url` or `path` that nothing binds, and that is not used as the built-in module. @param {Statement} statement */
function placeholderIn(statement) {
  return statement.uses.find(
    (name) =>
      scope.isBuiltInModule(name) && !new RegExp(`\\b${name}\\s*[.([]`).test(statement.source),
  );
}

/** One request of `eval`. */
class Step {
  /** @type {Report[]} */
  passedOver = [];
  /** Where the last statement's output starts, once it runs. @type {number | undefined} */
  lastStart;
  /** The trees of the values that are given to the console. @type {{earlier_trees: unknown[], printed_trees: unknown[]}} */
  printed = { earlier_trees: [], printed_trees: [] };
  deadline;
  events = beginStep();

  /** @param {Request} request */
  constructor(request) {
    this.request = request;
    this.deadline = process.uptime() + (request.timeout ?? Number.POSITIVE_INFINITY) * WAIT_SHARE;
  }

  get lastOutput() {
    return output.text.slice(this.lastStart ?? 0);
  }

  /** Keeps values as they are when they are printed. @param {unknown[]} values */
  notePrinted(values) {
    const { expected, transcript } = this.request;
    if (!expected || transcript) return;
    const trees = this.printed[this.lastStart === undefined ? 'earlier_trees' : 'printed_trees'];
    for (const value of values) trees.push(treeOf(value, this.request));
    // The expectation has no more literals than characters.
    trees.splice(0, trees.length - expected.length - 1);
  }

  /** Reports a statement's error. Returns it, unless it is tolerated and the step goes on. @param {Result} result @param {Statement} statement @param {boolean} early */
  fail({ thrown, isStray }, statement, early) {
    const error = {
      ...describe(lackIn(thrown) ?? thrown),
      line: statement.line,
      early: early || undefined,
    };
    if (isStray && error.class !== 'stopped') error.class = 'uncaught';
    const placeholder = settings.infer && error.class !== 'stopped' && placeholderIn(statement);
    if (placeholder) Object.assign(error, { class: 'unbound', name: placeholder });
    forget(statement, error);
    if (!early || !this.request.tolerate?.includes(error.class)) return error;
    this.passedOver.push(error);
  }

  /** @param {Block} block @param {Statement[]} statements @returns {Work<Ending>} */
  *runStatements(block, statements) {
    const pattern = statements.at(-1)?.pattern;
    // Storing the whole value would change V8's message for `const {a} = undefined`.
    const holdsWhole = pattern && this.request.expected?.includes('TypeError') === false;
    const all = statements.map((statement) => {
      const code = holdsWhole && statement.pattern === pattern && pattern.holding;
      try {
        return { statement, task: compile(code ? { ...statement, code } : statement, block) };
      } catch (thrown) {
        return { statement, thrown };
      }
    });
    const last = all.at(-1)?.statement;
    for (const { statement, task, thrown } of all) {
      const error = task ? undefined : this.fail({ thrown }, statement, statement !== last);
      if (error) return this.abandon(statements, error);
    }
    const printsErrors = PRINTS_ERRORS.test(last?.source ?? '');
    output.onValues = (values, isError) => {
      if (printsErrors || !isError) this.notePrinted(values);
    };
    for (const { statement, task } of all) {
      const [name = ''] = statement.form === 'function' ? statement.declared : [];
      if (name && task && block.hoisted.get(name) !== statement.source) yield task;
      block.hoisted.delete(name);
    }
    let value;
    for (const [at, { statement, task }] of all.entries()) {
      if (statement === last) {
        if (at > 0) drain();
        this.lastStart = output.text.length;
        output.errorText = '';
      }
      if (!task) continue;
      const result = statement.form === 'function' ? {} : yield task;
      const error = result.threw && this.fail(result, statement, statement !== last);
      if (error)
        return this.abandon(
          all.slice(at + 1).map((rest) => rest.statement),
          error,
        );
      if (!result.threw) for (const name of statement.declared) block.bound.add(name);
      value = result.value;
    }
    return { statement: last, value, whole: holdsWhole ? [runtime.held] : [] };
  }

  /** Ends the step with statements that will not run. @param {Statement[]} rest @param {Report} error @returns {Ending} */
  abandon(rest, error) {
    for (const statement of rest) if (statement.form !== 'function') forget(statement, error);
    return { error };
  }

  /** @returns {Work<Ending>} */
  *run() {
    const { request } = this;
    if (request.block !== undefined) openBlock = undefined;
    if (request.scope !== undefined)
      yield* enterModule(request.path ?? '', request.block ?? request.code);
    const block = openBlock ?? (yield* beginBlock(request));
    if (request.block !== undefined) openBlock = block;
    if (request.chained && previous.error)
      return { error: { ...previous.error, line: 1, early: true } };
    if (request.chained) runtime.held = previous.whole?.length ? previous.whole[0] : previous.value;
    const { statements } = request.parsed;
    const strict =
      block.strict || (!!request.transcript && /^(['"])use strict\1/.test(request.code));
    const typed = block.typed || request.dialect !== undefined;
    return yield* this.runStatements({ ...block, strict, typed }, statements);
  }

  /** Whether fewer lines have been printed than are expected. */
  lacksOutput() {
    const { wait_lines = 0, expected_output } = this.request;
    if (expected_output === undefined && !this.lastOutput && !output.errorText) return true;
    const text = output.text || output.errorText;
    return text.split('\n', wait_lines + 1).length <= wait_lines && !flood();
  }

  /** Lets timers, callbacks and promises print what the step expects. @param {Ending} ending @returns {Work<Ending>} */
  *awaitOutput(ending) {
    const { expected, expected_output, transcript, wait_lines } = this.request;
    const prints = ending.statement?.prints;
    let { value } = ending;
    const isSilent = value === undefined && expected !== undefined && expected !== 'undefined';
    const mayPrint = () =>
      prints || isSilent || expected_output !== undefined || isUnderWay(value, expected);
    const mustWait = () => mayPrint() && this.lacksOutput();
    drain();
    /** @type {Result} */
    let result = {};
    if (wait_lines && mustWait()) {
      result = yield outputUntil(() => !mustWait(), this.deadline);
    }
    // For `promise.then(console.log)`, the expectation is about the output and not the promise.
    if (
      !result.threw &&
      prints &&
      !transcript &&
      expected !== undefined &&
      isPromise(value) &&
      !this.lastOutput
    ) {
      result = yield settled(value);
      value = result.value;
    }
    if (!result.threw && isPromise(value) && this.showsSettledValue()) {
      result = yield* this.outcomeOf(value);
      value = result.value;
    }
    const error = result.threw && ending.statement && this.fail(result, ending.statement, false);
    return error ? { error } : { ...ending, value };
  }

  /** Whether a result may be what a promise settles with, rather than the promise or some output. */
  showsSettledValue() {
    const { expected, transcript } = this.request;
    if (!settings.infer || transcript || expected === undefined) return false;
    return !expected.startsWith('Promise') && !this.lastOutput && !output.errorText;
  }

  /** What a promise settles with, or the promise if it does not in time. @param {Promise<unknown>} promise @returns {Work<Result>} */
  *outcomeOf(promise) {
    /** @type {Result | undefined} */
    let outcome;
    settled(promise)((result) => {
      outcome = result;
      output.onText();
    });
    const waited = yield outputUntil(() => outcome !== undefined, this.deadline);
    return waited.threw ? waited : (outcome ?? { value: promise });
  }

  /** Lets the event loop turn, as it would after a script. @returns {Work<Report | undefined>} */
  *settle() {
    let result = yield turn;
    if (settings.hasTests && !result.threw) result = yield testsEnded;
    const uncaught = result.threw ? [result.thrown] : takeUncaught();
    return uncaught.map((thrown) => ({ ...describe(thrown), class: 'uncaught' }))[0];
  }

  /** The facts about a step that ended with a value. @param {Ending} ending */
  facts({ statement, value, whole = [] }) {
    const { discard, expected, transcript } = this.request;
    const form = statement?.form ?? 'empty';
    const hasValue =
      form === 'expression' || form === 'branch' || (form === 'variables' && !transcript);
    const shownValue = transcript && form === 'variables' ? undefined : value;
    if (transcript) scope.keepLast(shownValue);
    const result = shownValue === undefined ? (hasValue ? 'none' : 'absent') : undefined;
    if (discard) return { value: '', result };
    const shown = transcript ? echo(shownValue) : show(value);
    const prints = statement?.prints;
    if (shown === expected && !output.text) return { value: shown, result, prints };
    const text =
      typeof shownValue === 'string'
        ? shownValue
        : settings.infer
          ? ownText(shownValue)
          : undefined;
    if (!expected) return { value: shown, result, prints, text };
    const tree = { or: [shownValue, ...whole].map((each) => treeOf(each, this.request)) };
    const equal_variable = equalVariable(shownValue, expected);
    const alike = settings.infer && !transcript ? shownLike(value, shown, expected) : shown;
    return { value: alike, result, prints, text, tree, equal_variable, ...this.printed };
  }

  /** @returns {Work<object>} */
  *answer() {
    const { request } = this;
    drain();
    output.text = '';
    output.errorText = '';
    /** @type {Ending} */
    let ending;
    let facts = {};
    try {
      ending = yield* this.run();
      if (!request.discard) previous = ending;
      if (!ending.error) ending = yield* this.awaitOutput(ending);
      if (!ending.error) facts = this.facts(ending);
    } catch (thrown) {
      ending = { error: describe(thrown) };
    }
    const printed = { text: output.text, errorText: output.errorText };
    if (request.last) openBlock = undefined;
    if (request.transcript || !openBlock) ending.error ??= yield* this.settle();
    if (ending.error) {
      drain();
      printed.text = output.text;
    }
    const flooded = flood();
    if (flooded) return { error: describe(flooded) };
    return Object.assign(ending.error ? { error: ending.error } : facts, {
      output: printed.text || undefined,
      last_output: this.lastStart ? printed.text.slice(this.lastStart) : undefined,
      error_output: printed.errorText || undefined,
      random: this.events.isRandom || USES_RANDOMNESS.test(request.code) || undefined,
      passed_over: this.passedOver.length > 0 ? this.passedOver : undefined,
    });
  }
}

/** @param {Request} request @returns {Work<object>} */
function* evaluate(request) {
  if (request.unless_bound !== undefined && scope.isBound(request.unless_bound))
    return { value: '', unneeded: true };
  return yield* new Step(request).answer();
}

module.exports = { evaluate };

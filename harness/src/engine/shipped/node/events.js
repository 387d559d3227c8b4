// Watches the event loop: timers, uncaught errors, `node:test`, and uses of random numbers or the clock.
//
// The event loop turns only when a step waits, so the steps of a block run as one script would.

const { AsyncResource } = require('node:async_hooks');
const { clearInterval, setImmediate, setInterval } = require('node:timers');
const { classify } = require('./errors.js');
const { settings } = require('./modules.js');
const { drain, output } = require('./output.js');

/** @typedef {import('./compile.js').Task} Task */

/** How often a child process's output is looked for, in milliseconds. */
const POLL_INTERVAL = 5;
/** The name of a test that the adapter adds. When it is reported, all earlier tests have ended. */
const BARRIER = 'semeq: end of block';

const newStep = () => ({ hasTimers: false, isListening: false, isRandom: false });
let step = newStep();
/** The step that set the timer which is running. @type {typeof step | undefined} */
let owner;
/** Ends the current wait with an error. @type {(thrown: unknown) => void} */
let abort = () => {};
/** Called when the event loop is empty. */
let onIdle = () => {};
let onBarrier = () => {};
/** The rejections that nothing has handled so far. @type {Map<unknown, unknown>} */
const rejections = new Map();
/** @type {unknown[]} */
const failedTests = [];

/** @param {any} holder @param {string} name @param {ProxyHandler<any>} handler */
function wrap(holder, name, handler) {
  holder[name] = new Proxy(holder[name], handler);
}

/** @type {ProxyHandler<any>} */
const OWNED_TIMER = {
  apply(start, self, [callback, ...rest]) {
    const setter = owner ?? step;
    setter.hasTimers = true;
    /** @this {unknown} @param {unknown[]} values */
    function owned(...values) {
      owner = setter;
      try {
        return callback.apply(this, values);
      } finally {
        owner = undefined;
      }
    }
    return Reflect.apply(start, self, [typeof callback === 'function' ? owned : callback, ...rest]);
  },
};

/** Notes each use of random numbers or the clock, and shifts the clock for a rerun. */
function watchRandomness() {
  const shift = 1000 * Number(process.env.SEMEQ_CLOCK_SHIFT ?? 0);
  delete process.env.SEMEQ_CLOCK_SHIFT;
  /** @param {number} value */
  const noted = (value) => {
    // Random numbers that a library draws while it loads do not count.
    step.isRandom ||= settings.loading === 0;
    return value;
  };
  wrap(Math, 'random', { apply: (draw) => noted(draw()) });
  wrap(Date, 'now', { apply: (read) => noted(read() + shift) });
  const { now } = Date;
  wrap(globalThis, 'Date', {
    apply: (target) => new target(now()).toString(),
    construct: (target, values, newTarget) =>
      Reflect.construct(target, values.length > 0 ? values : [now()], newTarget),
  });
  Date.prototype.constructor = Date;
}

/** @param {{type: string, data: any}} event */
function onTestEvent({ type, data }) {
  if (type === 'test:pass' && data.name === BARRIER) onBarrier();
  if (type !== 'test:fail' || data.todo) return;
  const { cause } = data.details.error;
  failedTests.push(new Error(`the test '${data.name}' failed: ${cause?.message ?? cause}`));
}

function watch() {
  wrap(globalThis, 'setTimeout', OWNED_TIMER);
  wrap(globalThis, 'setInterval', OWNED_TIMER);
  watchRandomness();
  // Output from an earlier step's timer is dropped, unless this step waits for output and has no timer.
  output.isMuted = () =>
    owner !== undefined && owner !== step && (step.hasTimers || !step.isListening);
  const isUnhandled = (/** @type {string} */ event) =>
    settings.hasTests || process.listenerCount(event) === 1;
  process.on('uncaughtException', (thrown) => {
    if (isUnhandled('uncaughtException')) abort(thrown);
  });
  process.on('unhandledRejection', (reason, promise) => {
    if (isUnhandled('unhandledRejection')) rejections.set(promise, reason);
  });
  process.on('rejectionHandled', (promise) => rejections.delete(promise));
  // The test reporter in `mod.rs` sends these events.
  process.on('semeq:test', onTestEvent);
}

/** Starts a step, and returns the record of its timers and randomness. */
function beginStep() {
  step = newStep();
  return step;
}

/**
 * Runs a generator of tasks, without a turn of the event loop unless a task takes one.
 * @template T
 * @param {Generator<Task, T, any>} steps Is given each task's result, with `isStray` for an uncaught error.
 * @param {(result: T) => void} done Is not called if the generator ends without waiting.
 * @returns {T | undefined}
 */
function drive(steps, done, /** @type {unknown} */ input = undefined) {
  for (let result = input; ; ) {
    const next = steps.next(result);
    if (next.done) return next.value;
    let state = 'running';
    const resume = (/** @type {object} */ outcome) => {
      const wasWaiting = state === 'waiting';
      if (state === 'running') result = outcome;
      state = 'over';
      if (!wasWaiting) return;
      owner = undefined;
      const last = drive(steps, done, outcome);
      if (last !== undefined) done(last);
    };
    abort = (thrown) => resume({ thrown, threw: true, isStray: true });
    onIdle = () =>
      resume({
        thrown: classify(new Error('awaits a promise that never settles'), 'stopped'),
        threw: true,
      });
    next.value(resume);
    if (state === 'over') continue;
    state = 'waiting';
    // An example's own `beforeExit` listener must not fire here. `setImmediate` keeps the process alive.
    process.removeAllListeners('beforeExit').once('beforeExit', () => setImmediate(() => onIdle()));
    return;
  }
}

/** Waits one turn of the event loop, so that Node reports unhandled rejections. @type {Task} */
const turn = (resume) => void setImmediate(resume, {});

/** Waits until a condition on the output holds, nothing is pending, or a deadline. @param {() => boolean} isMet @param {number} deadline @returns {Task} */
function outputUntil(isMet, deadline) {
  return (resume) => {
    const fail = abort;
    const end = (/** @type {() => void} */ report) => {
      clearInterval(poll);
      output.onText = () => {};
      report();
    };
    // Resumes in this async context. In that of a printing test, later steps would count as part of the test.
    const finish = AsyncResource.bind(() => {
      drain();
      end(() => turn(resume));
    });
    const check = () => {
      drain();
      if (isMet() || process.uptime() > deadline) finish();
    };
    const poll = setInterval(check, POLL_INTERVAL).unref();
    step.isListening = true;
    output.onText = check;
    onIdle = finish;
    abort = (thrown) => end(() => fail(thrown));
  };
}

/** Waits for the tests that examples have started. @type {Task} */
const testsEnded = (resume) => {
  // Resumes in this async context, and not in the reporter's.
  onBarrier = AsyncResource.bind(() => turn(resume));
  require('node:test').test(BARRIER, { skip: true });
};

/** The first error that nothing has caught, in a list of at most one. It is reported once. */
function takeUncaught() {
  const errors = [...failedTests.splice(0), ...rejections.values()];
  rejections.clear();
  return errors.slice(0, 1);
}

module.exports = { beginStep, drive, outputUntil, takeUncaught, testsEnded, turn, watch };

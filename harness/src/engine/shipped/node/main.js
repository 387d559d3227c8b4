// semeq's engine for JavaScript: reads requests, and answers each with one line of JSON.

const { nextRequest, reply } = require('./channel.js');
const { describe } = require('./errors.js');
const { evaluate } = require('./evaluate.js');
const { drive, watch } = require('./events.js');
const { enterPackage, requireModule, settings } = require('./modules.js');
const { capture } = require('./output.js');
const { bindOwn } = require('./setup.js');

/** @typedef {import('./evaluate.js').Request & {id: number, op: string, infer?: boolean, name: string, package?: {folder: string}}} Call */

const GREETING = {
  name: 'node',
  version: process.versions.node,
  languages: ['javascript'],
  features: ['restart', 'facts', 'trees', 'pipeline', 'statements'],
};

/** @param {Call} call @returns {import('./evaluate.js').Work<object>} */
function* answer(call) {
  try {
    if (call.op === 'hello') {
      settings.infer = call.infer === true;
      return { id: call.id, ...GREETING };
    }
    if (call.package) enterPackage(call.package.folder);
    return { id: call.id, ...(yield* call.op === 'bind' ? bindOwn(call.name) : evaluate(call)) };
  } catch (thrown) {
    return { id: call.id, error: describe(thrown) };
  }
}

/** Answers requests until one has to wait. That one calls this again with its reply. @param {object} [finished] */
function serve(finished) {
  for (let last = finished; ; ) {
    if (last) reply(last);
    last = drive(answer(nextRequest()), serve);
    if (!last) return;
  }
}

// In a `folder` sandbox, examples work in a copy of the project. Imports still start from the real one.
if (process.env.SEMEQ_SANDBOX_COPY) {
  process.env.PWD = process.env.SEMEQ_SANDBOX_COPY;
  process.chdir(process.env.PWD);
  delete process.env.SEMEQ_SANDBOX_COPY;
}
// A process that an example forks must not inherit the adapter's flags.
process.execArgv = [];
Reflect.set(globalThis, 'require', requireModule);
capture();
watch();
serve();

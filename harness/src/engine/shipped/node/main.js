// semeq's engine for JavaScript: reads requests, and answers each with one line of JSON.

const { readSync, writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { StringDecoder } = require('node:string_decoder');
const { describe } = require('./errors.js');
const { evaluate } = require('./evaluate.js');
const { drive, watch } = require('./events.js');
const { enterPackage, requireModule, settings } = require('./modules.js');
const { capture, takeOverStreams } = require('./output.js');
const { bindOwn } = require('./setup.js');

/** @typedef {import('./evaluate.js').Request & {id: number, op: string, infer?: boolean, name: string, package?: Package, members?: Package[]}} Call */
/** @typedef {import('./packages.js').Package} Package */

// Examples may replace these.
const { parse, stringify } = JSON;

const GREETING = {
  name: 'node',
  version: process.versions.node,
  languages: ['javascript'],
  features: ['restart', 'facts', 'trees', 'pipeline', 'statements'],
};

/** Blocks between requests, so that no timer fires outside a step. @param {number} descriptor */
function* lines(descriptor) {
  const chunk = Buffer.allocUnsafe(1 << 16);
  const decoder = new StringDecoder();
  let pending = '';
  for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk)) {
    const [first, ...rest] = decoder.write(chunk.subarray(0, length)).split('\n');
    pending += first;
    for (const next of rest) {
      yield pending;
      pending = next;
    }
  }
}

/** @param {Call} call @returns {import('./evaluate.js').Work<object>} */
function* answer(call) {
  try {
    if (call.op === 'hello') {
      settings.infer = call.infer === true;
      return { id: call.id, ...GREETING };
    }
    if (call.package) enterPackage(call.package, call.members ?? []);
    return { id: call.id, ...(yield* call.op === 'bind' ? bindOwn(call.name) : evaluate(call)) };
  } catch (thrown) {
    return { id: call.id, error: describe(thrown) };
  }
}

/** Encodes a reply. Lone surrogates are replaced, and a `toJSON` that an example added to a prototype is ignored. @param {object} reply */
function encode(reply) {
  const json = 'toJSON' in [] ? undefined : stringify(reply);
  if (json && !json.includes('\\ud')) return json;
  return stringify(reply, function (key) {
    return typeof this[key] === 'string' ? Buffer.from(this[key]).toString() : this[key];
  });
}

const { requests, replies } = takeOverStreams(dirname(process.argv.pop() ?? ''));
const calls = lines(requests);
const { exit } = process;

/** Answers requests until one has to wait. That one calls this again with its reply. @param {object} [finished] */
function serve(finished) {
  for (let reply = finished; ; ) {
    if (reply) writeFileSync(replies, `${encode(reply)}\n`);
    const { value: line } = calls.next();
    if (line === undefined) return exit(0);
    reply = drive(answer(parse(line)), serve);
    if (!reply) return;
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

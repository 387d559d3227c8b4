// Runs one example, and works out which value its expectation is about.

const { setImmediate } = require('node:timers');
const { format } = require('node:util');
const { equals, foretells, isUnbound, show } = require('./compare.js');
const { parse, run } = require('./statements.js');

/** @typedef {import('./statements.js').Node} Node */
/** @typedef {import('./statements.js').Box} Box */
/** @typedef {{id: number, op: string, code: string, expected?: string, expected_output?: string, transcript?: boolean}} Call */

const OUTPUT_LIMIT = 8 << 20;

class Flood {}
let output = '';
/** The arguments of each console.log in the statement that is running. @type {unknown[][]} */
let logged = [];
/** Fails the running example with an error that nothing caught. @type {(error: unknown) => void} */
let abort = () => {};

function captureOutput() {
  /** @param {string | Uint8Array} chunk @param {unknown[]} rest */
  process.stdout.write = (chunk, ...rest) => {
    if (output.length > OUTPUT_LIMIT) throw new Flood();
    output += Buffer.from(chunk).toString();
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };
  const { log } = console;
  console.log = (...values) => {
    // The console swallows what its stream throws.
    if (output.length > OUTPUT_LIMIT) throw new Flood();
    logged.push(values);
    log(...values);
  };
  process.on('uncaughtException', (error) => abort(error));
}

/** @param {Node[]} statements @param {Call} call */
async function runAll(statements, { code, expected, expected_output, transcript }) {
  const isHoisted = (/** @type {Node} */ { type }) => type === 'FunctionDeclaration';
  for (const statement of statements.filter(isHoisted)) await run(statement, code);
  /** @type {Box} */
  let box = { value: undefined };
  let logs = false;
  for (const statement of statements) {
    logged = [];
    logs = /\bconsole\.log\b/.test(code.slice(statement.start, statement.end));
    box = await run(statement, code);
  }
  if (logs && box.value instanceof Promise) box = { value: await box.value };
  // A rejection that nothing handles is reported at the end of this turn of the event loop.
  await new Promise((resolve) => setImmediate(resolve));

  // Node's prompt shows nothing of what a declaration declares.
  if (transcript && statements.at(-1)?.type === 'VariableDeclaration') box = { value: undefined };
  if (expected === undefined) return { value: show(box.value) };
  if (transcript)
    return {
      value: show(box.value),
      matches: output ? undefined : equals(expected, box.value) || undefined,
    };
  const onlyLogged = box.value === undefined && logged.length > 0 && expected_output === undefined;
  if (onlyLogged && (logs || expected !== 'undefined')) return compareLogged(expected);
  return { value: show(box.value), matches: equals(expected, box.value) };
}

/**
 * After console.log(x), the expectation is about x, or about the text that was printed.
 * @param {string} expected
 */
function compareLogged(expected) {
  output = '';
  const printed = logged.map((values) => format(...values)).join('\n');
  const values = logged.flat();
  if (values.length === 1)
    return { value: show(values[0]), matches: printed === expected || equals(expected, values[0]) };
  const lines = expected.split('\n');
  const isOneALine =
    lines.length === values.length && lines.every((line, index) => equals(line, values[index]));
  return { value: printed, matches: isOneALine || equals(expected, printed) || undefined };
}

/** @param {string} message */
function stopped(message) {
  return { error: { kind: 'stopped', message } };
}

/** @param {unknown} thrown @param {string | undefined} expected */
function failure(thrown, expected) {
  if (thrown instanceof Flood) {
    output = '';
    return stopped(`passed the limit of ${OUTPUT_LIMIT >> 20} MiB of printed output`);
  }
  const error = thrown instanceof Error ? thrown : { name: 'thrown', message: show(thrown) };
  const line = `${error.name}: ${error.message}`;
  return {
    error: isUnbound(error)
      ? { kind: 'unbound', message: line }
      : { kind: String(error.name), message: String(error.message) },
    matches: expected === undefined ? undefined : foretells(expected, error),
  };
}

/** Code in braces is an object if it can be, as at Node's prompt. @param {string} code */
function asObject(code) {
  if (!/^\{.*\}$/s.test(code)) return code;
  try {
    parse(`(${code})`);
    return `(${code})`;
  } catch {
    return code;
  }
}

/** @param {Call} request */
async function evaluate(request) {
  const call = { ...request, code: asObject(request.code) };
  let statements;
  try {
    statements = parse(call.code);
  } catch (error) {
    return { error: { kind: 'syntax', message: String(error) } };
  }
  output = '';
  const reply = await new Promise((resolve, reject) => {
    abort = reject;
    // The event loop runs dry only if what the example awaits can never happen.
    process.removeAllListeners('beforeExit').once('beforeExit', () => {
      // Replying from a new turn of the loop keeps the process alive.
      setImmediate(resolve, stopped('awaits a promise that never settles'));
    });
    runAll(statements, call).then(resolve, reject);
  }).catch((thrown) => failure(thrown, call.expected));
  return { ...reply, output };
}

module.exports = { captureOutput, evaluate };

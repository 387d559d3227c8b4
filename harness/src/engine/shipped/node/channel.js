// The adapter's end of the protocol: requests, replies, and its own questions to semeq.

const { readSync, writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { StringDecoder } = require('node:string_decoder');
const { takeOverStreams } = require('./output.js');

// Examples may replace these.
const { parse, stringify } = JSON;
const { exit } = process;

const ANSWER = 'answer ';
const { requests, replies } = takeOverStreams(dirname(process.argv.pop() ?? ''));

/** Blocks between requests, so that no timer fires outside a step. @param {number} descriptor */
function* linesOf(descriptor) {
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

const lines = linesOf(requests);
/** The requests that came before an answer. @type {string[]} */
const waiting = [];

function nextLine() {
  return lines.next().value ?? exit(0);
}

/** The next request. The process ends if there is none. @returns {any} */
function nextRequest() {
  return parse(waiting.shift() ?? nextLine());
}

/** Lone surrogates are replaced, and a `toJSON` that an example added to a prototype is ignored. @param {object} message */
function encode(message) {
  const json = 'toJSON' in [] ? undefined : stringify(message);
  if (json && !json.includes('\\ud')) return json;
  return stringify(message, function (key) {
    return typeof this[key] === 'string' ? Buffer.from(this[key]).toString() : this[key];
  });
}

/** @param {object} message */
function reply(message) {
  writeFileSync(replies, `${encode(message)}\n`);
}

/** @type {Map<string, unknown>} */
const answers = new Map();

/** Asks semeq one of the questions in `modules/mod.rs`, and blocks until it answers. @param {object} question @returns {any} */
function ask(question) {
  const text = encode({ __proto__: null, ...question });
  if (!answers.has(text)) {
    writeFileSync(replies, `ask ${text}\n`);
    let line = nextLine();
    for (; !line.startsWith(ANSWER); line = nextLine()) waiting.push(line);
    answers.set(text, parse(line.slice(ANSWER.length)));
  }
  return answers.get(text);
}

module.exports = { ask, nextRequest, reply };

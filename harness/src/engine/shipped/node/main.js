// semeq's engine for JavaScript: runs examples, and replies with one JSON object a line.

const { closeSync, openSync, readSync, writeFileSync } = require('node:fs');
const { devNull } = require('node:os');
const { captureOutput, evaluate } = require('./example.js');

/**
 * Moves a standard stream to a private descriptor, out of reach of examples and their subprocesses.
 * @param {number} descriptor @param {'r' | 'w'} mode
 */
function takeOver(descriptor, mode) {
  let own;
  try {
    own = openSync(`/dev/fd/${descriptor}`, mode);
  } catch {
    return descriptor;
  }
  // The system hands out the lowest free descriptor, which is the one just closed.
  closeSync(descriptor);
  openSync(devNull, mode);
  return own;
}

/** Blocks between requests, so that no timer fires outside an example. @param {number} descriptor */
function* lines(descriptor) {
  const chunk = Buffer.alloc(1 << 16);
  const decoder = new TextDecoder();
  let pending = '';
  for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk)) {
    const complete = (pending + decoder.decode(chunk.subarray(0, length), { stream: true })).split(
      '\n',
    );
    pending = complete.pop() ?? '';
    yield* complete;
  }
}

const greeting = {
  name: 'node',
  version: process.versions.node,
  languages: ['javascript'],
  features: ['restart'],
};

async function main() {
  const [requests, replies] = [takeOver(0, 'r'), takeOver(1, 'w')];
  captureOutput();
  for (const line of lines(requests)) {
    /** @type {import('./example.js').Call} */
    const call = JSON.parse(line);
    const reply = call.op === 'hello' ? greeting : await evaluate(call);
    writeFileSync(replies, `${JSON.stringify({ id: call.id, ...reply })}\n`);
  }
  process.exit();
}

main();

// Collects what a step prints: its text, and the values that it gives to the console.

const { closeSync, ftruncateSync, openSync, readSync } = require('node:fs');
const { devNull } = require('node:os');
const { join } = require('node:path');
const { StringDecoder } = require('node:string_decoder');
const { classify } = require('./errors.js');

const LIMIT = 8 << 20;

const output = {
  text: '',
  errorText: '',
  /** Whether what is printed belongs to a step that has ended. */
  isMuted: () => false,
  /** Called after each write. */
  onText: () => {},
  /** Called with the arguments of each console call. @type {(values: unknown[], isError: boolean) => void} */
  onValues: () => {},
};

const decoder = new StringDecoder();
const chunk = Buffer.allocUnsafe(1 << 16);
/** How much has been read of the file behind descriptor 1, if there is one. @type {number | undefined} */
let position;

/**
 * Moves standard input and output to private descriptors, out of reach of examples and their child
 * processes, where the system allows it.
 * @param {string} folder The adapter's private folder.
 */
function takeOverStreams(folder) {
  try {
    const own = { requests: openSync('/dev/fd/0', 'r'), replies: openSync('/dev/fd/1', 'a') };
    closeSync(0);
    openSync(devNull, 'r');
    closeSync(1);
    // The system hands out the lowest free descriptor, so child processes write to this file.
    // The harness watches its size, which this process cannot do while it waits for a child.
    openSync(join(folder, 'spool'), 'a+');
    position = 0;
    return own;
  } catch {
    return { requests: 0, replies: 1 };
  }
}

/** Reads what has been written to descriptor 1. */
function drain() {
  while (position !== undefined) {
    const length = readSync(1, chunk, 0, chunk.length, position);
    if (length === 0) break;
    position += length;
    if (output.text.length <= LIMIT) output.text += decoder.write(chunk.subarray(0, length));
  }
  if (position !== undefined && position > LIMIT / 2) {
    ftruncateSync(1);
    position = 0;
  }
}

/** The error that stops a step which has printed too much. */
function flood() {
  if (output.text.length + output.errorText.length <= LIMIT) return;
  return classify(
    new Error(`exceeded the limit of ${LIMIT >> 20} MiB of printed output`),
    'stopped',
  );
}

function stopIfFlooded() {
  const error = flood();
  if (error) throw error;
}

/** @param {NodeJS.WriteStream} stream @param {(data: string | Uint8Array) => void} take */
function intercept(stream, take) {
  /** @param {string | Uint8Array} data @param {any[]} rest */
  stream.write = (data, ...rest) => {
    stopIfFlooded();
    const isEncoded = typeof data === 'string' && typeof rest[0] === 'string';
    if (!output.isMuted()) take(isEncoded ? Buffer.from(data, rest[0]) : data);
    output.onText();
    if (typeof rest.at(-1) === 'function') process.nextTick(rest.at(-1));
    return true;
  };
}

function capture() {
  intercept(process.stdout, (data) => {
    drain();
    output.text += typeof data === 'string' ? data : decoder.write(Buffer.from(data));
  });
  // Standard error is also passed on, since the report of a crash shows its last lines.
  const writeError = process.stderr.write.bind(process.stderr);
  intercept(process.stderr, (data) => {
    output.errorText += Buffer.from(data).toString();
    writeError(data);
  });
  for (const name of /** @type {const} */ (['log', 'info', 'debug', 'dir', 'warn', 'error'])) {
    console[name] = new Proxy(console[name], {
      apply(print, self, values) {
        // The console swallows what its stream throws.
        stopIfFlooded();
        const isError = name === 'warn' || name === 'error';
        if (!output.isMuted())
          output.onValues(name === 'dir' ? values.slice(0, 1) : values, isError);
        return Reflect.apply(print, self, values);
      },
    });
  }
}

module.exports = { capture, drain, flood, output, takeOverStreams };

// Collects what a step prints: its text, and the values that it gives to the console.

const { closeSync, ftruncateSync, openSync, readSync } = require('node:fs');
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
    openSync('/dev/null', 'r');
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

/** Node makes a stream when it is first used, which takes a tenth as long as its whole start. @param {'stdout' | 'stderr'} name @param {(stream: NodeJS.WriteStream) => void} prepare */
function onFirstUse(name, prepare) {
  const original = Object.getOwnPropertyDescriptor(process, name) ?? {};
  const get = () => {
    const stream = Object.defineProperty(process, name, original)[name];
    prepare(stream);
    return stream;
  };
  Object.defineProperty(process, name, { ...original, get });
}

function capture() {
  onFirstUse('stdout', (stream) =>
    intercept(stream, (data) => {
      drain();
      output.text += typeof data === 'string' ? data : decoder.write(Buffer.from(data));
    }),
  );
  onFirstUse('stderr', (stream) => {
    // Standard error is also passed on, since the report of a crash shows its last lines.
    const write = stream.write.bind(stream);
    intercept(stream, (data) => {
      output.errorText += Buffer.from(data).toString();
      write(data);
    });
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

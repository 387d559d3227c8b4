#!/usr/bin/env node
// Runs the semeq program, which npm has installed in the package for this platform.

const { spawn } = require('node:child_process');
const { constants } = require('node:os');

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

/** @returns {string} */
function findProgram() {
  const name = `semeq-${process.platform}-${process.arch}`;
  try {
    return require.resolve(`${name}/semeq${process.platform === 'win32' ? '.exe' : ''}`);
  } catch {
    return fail(
      `the package \`${name}\`, which holds the semeq program, is not installed; ` +
        'optional dependencies were omitted, or semeq is not built for this platform',
    );
  }
}

const program = findProgram();
const child = spawn(program, process.argv.slice(2), { stdio: 'inherit' });
// A terminal sends Ctrl-C to the program itself, which may go on.
process.on('SIGINT', () => undefined);
process.on('SIGTERM', () => child.kill('SIGTERM'));
process.on('SIGHUP', () => child.kill('SIGHUP'));
child.on('error', (error) => fail(`cannot run ${program}: ${error.message}`));
child.on('exit', (status, signal) => {
  process.exit(signal ? 128 + constants.signals[signal] : status);
});

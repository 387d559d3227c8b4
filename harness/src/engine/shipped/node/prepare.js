// Makes a step's code into statements that are ready to run, or finds that it does not parse.

const { compile, parses } = require('./compile.js');
const { below, split } = require('./statements.js');
const { stripTypes } = require('./typescript.js');

/** @typedef {import('./statements.js').Statement} Statement */
/** @typedef {{statement: Statement, task?: import('./compile.js').Task, thrown?: unknown}} Prepared */

/** A call with type arguments, which parses as two comparisons. */
const GENERIC_CALL = /[\w$]<[\w$][\w$.,|[\]<> ]*>\(/;

/** Whether a statement means the same in JavaScript as in TypeScript. @param {Statement} statement */
function isPlain(statement) {
  const { tokens, code } = statement;
  const isCode = (/** @type {import('./tokens.js').Token} */ { type }) =>
    type !== 'string' && type !== 'template';
  const spelled = tokens.map((token, at) =>
    isCode(token) ? code.slice(tokens[at - 1]?.end ?? token.start, token.end) : ' ',
  );
  return parses(statement) && !GENERIC_CALL.test(spelled.join(''));
}

/** Braces at the end are an object if they can be, as at Node's prompt. @param {Statement} statement @returns {Statement} */
function asObject(statement) {
  if (statement.tokens[0]?.text !== '{' || statement.form !== 'branch') return statement;
  const expression = { ...statement, form: /** @type {const} */ ('expression') };
  return parses(expression) ? expression : statement;
}

/** The statements of a step. Throws if it is TypeScript whose types cannot be stripped. @param {string} code @param {boolean} typed */
function statementsOf(code, typed) {
  const written = split(code);
  const last = written.pop();
  if (last) written.push(asObject(last));
  if (!typed || written.every(isPlain)) return written;
  // A compiler lays the code out anew, so lines are told from the statements as they were written.
  const lineOf = (/** @type {number} */ fromEnd) => (written.at(fromEnd) ?? written[0])?.line ?? 1;
  return split(stripTypes(code)).map((statement, at, all) => ({
    ...statement,
    line: lineOf(at - all.length),
  }));
}

/**
 * @param {Statement[]} statements @param {import('./compile.js').Mode} mode
 * @param {boolean} holdsWhole For the last statement, as `compile` takes it.
 * @returns {Prepared[]}
 */
function prepare(statements, mode, holdsWhole) {
  return statements.flatMap((statement, at) => {
    const isLast = at === statements.length - 1;
    try {
      return { statement, task: compile(statement, mode, holdsWhole && isLast) };
    } catch (thrown) {
      return [{ statement, thrown }, ...prepare(below(statement), mode, holdsWhole && isLast)];
    }
  });
}

module.exports = { isPlain, prepare, statementsOf };

// Turns one statement, which semeq has parsed, into a function that runs it in the document's scope.

const { Script } = require('node:vm');
const { standInsFor } = require('./assertions.js');
const { EXAMPLE, classify, describe } = require('./errors.js');
const helpers = require('./helpers.js');
const { importModule, meta, settings } = require('./modules.js');
const { isCommonJs } = require('./native.js');
const scope = require('./scope.js');

/**
 * A top-level statement, as `parser/statement.rs` makes it.
 * @typedef {object} Statement
 * @property {'import' | 'variables' | 'function' | 'class' | 'expression' | 'loop' | 'branch' | 'empty' | 'unparsed'} form
 * @property {string} source As it was written.
 * @property {number} line Its first line in the step, from 1.
 * @property {string} code JavaScript without `export`, and with `var` and `import` rewritten. That of
 * an expression assigns it to `$semeqValue`.
 * @property {string[]} declared The names that it declares at its top level.
 * @property {string[]} vars The names that `var` declares outside functions.
 * @property {string[]} uses Under inference, the names that it needs from outside.
 * @property {boolean} [prints] Whether it holds a call that prints.
 * @property {boolean} [awaits] Whether it has an `await` outside functions.
 * @property {string} [unsupported] Why semeq cannot run it, although it is valid.
 * @property {boolean} [modular] Whether it is an `import` or an `export`.
 * @property {Import} [import]
 * @property {{names: string[], array: boolean, holding: string}} [pattern] The last declarator, if
 * that destructures. `holding` is like `code`, and also stores the whole value in `$semeq.held`.
 */
/** @typedef {{specifier: string, attributes: Record<string, string>, exports: string[]}} Import */
/** @typedef {{value?: unknown, thrown?: unknown, threw?: boolean}} Result */
/**
 * Work that may wait. It takes a callback, because a promise would let other jobs run between two
 * statements.
 * @typedef {(resume: (result: Result) => void) => void} Task
 */
/** @typedef {{strict: boolean, module: boolean, typed: boolean}} Mode */

// biome-ignore lint/security/noGlobalEval: running code is this module's job.
const evaluateGlobally = globalThis.eval;
const AsyncFunction = /** @type {FunctionConstructor} */ ((async () => {}).constructor);

/** What compiled code reaches as `$semeq`. `held` passes a value into or out of a statement. */
const runtime = {
  shadows: scope.shadows,
  import: importModule,
  helpers,
  /** @type {unknown} */
  held: undefined,
  get meta() {
    return meta();
  },
};
Object.defineProperty(globalThis, '$semeq', { value: runtime });

/** @type {Task} */
const nothing = (resume) => resume({});

/** @param {Promise<unknown>} promise @returns {Task} */
function settled(promise) {
  return (resume) => {
    promise.then(
      (value) => resume({ value }),
      (thrown) => resume({ thrown, threw: true }),
    );
  };
}

/** @param {string} code */
function evaluateAsExample(code) {
  return evaluateGlobally(`${code}\n//# sourceURL=${EXAMPLE}`);
}

/** @param {string} body Leaves its result in `$semeqValue`. @param {Mode} mode @returns {Task} */
function task(body, mode, awaits = false) {
  const run = evaluateAsExample(
    `${scope.needsShadows(body) ? 'with ($semeq.shadows) ' : ''}(${awaits ? 'async ' : ''}function ($semeqResume) {
      ${mode.strict ? '"use strict";' : ''} let $semeqValue;
      try { ${body}\n} catch (thrown) { return $semeqResume({ thrown, threw: true }); }
      $semeqResume({ value: $semeqValue });
    })`,
  );
  return run.bind(mode.module ? undefined : globalThis);
}

/** Runs a task, and passes its value through a function. @param {Task} first @param {(value: any) => unknown} then @returns {Task} */
function andThen(first, then) {
  return (resume) =>
    first((result) => {
      let next = result;
      try {
        if (!result.threw) next = { value: then(result.value) };
      } catch (thrown) {
        next = { thrown, threw: true };
      }
      resume(next);
    });
}

/** The modules that have been imported. An import that was hoisted must not wait again. @type {Map<string, Result>} */
const imported = new Map();

/** @param {Import} request @returns {Task} */
function load({ specifier, attributes, exports }) {
  return (resume) => {
    const key = JSON.stringify([settings.referrer, specifier, attributes]);
    const known = imported.get(key);
    if (known) return resume(known);
    settled(importModule(specifier, { with: attributes }))((result) => {
      if (!result.threw) imported.set(key, result);
      const isAbsent = settings.infer && result.threw && describe(result.thrown).class === 'module';
      const value = isAbsent && standInsFor(specifier, exports);
      resume(value ? { value } : result);
    });
  };
}

/** @param {Import} request @param {string[]} names One for each export. @param {Mode} mode @returns {Task} */
function compileImport(request, names, mode) {
  return andThen(load(request), (namespace) => {
    for (const [at, exported] of request.exports.entries()) {
      const local = names[at] ?? exported;
      // A bundler finds the exports of a CommonJS module that Node cannot.
      const isHidden =
        settings.infer && exported !== '*' && !(exported in namespace) && isCommonJs(namespace);
      const holder = isHidden ? Object(namespace.default) : namespace;
      const fail = () => {
        const message = `The requested module '${request.specifier}' does not provide an export named '${exported}'`;
        throw classify(new SyntaxError(message), 'missing');
      };
      if (exported === '*') scope.link(local, () => namespace);
      else if (exported in holder) scope.link(local, () => holder[exported]);
      // The name may be a type, so only using it is an error.
      else if (mode.typed || (settings.infer && /^[A-Z][a-z]/.test(exported)))
        scope.link(local, fail);
      else fail();
    }
  });
}

/** The value of a declaration: that of its last name, or all that its pattern binds. @param {Statement} statement */
function boundValue({ declared, pattern }) {
  const names = pattern?.names ?? declared.slice(-1);
  const values = names.map(scope.lookUp);
  if (names.length === 1) return values[0];
  return pattern?.array ? values : Object.fromEntries(names.map((name, at) => [name, values[at]]));
}

/** @param {Statement} statement @param {string} code @param {Mode} mode @returns {Task} */
function compileDeclaration(statement, code, mode) {
  // The variables stay local and are reached through accessors, so a constant stays constant and
  // its name can still be declared again.
  const names = statement.vars.length > 0 ? [] : statement.declared;
  const accessors = names.map((name) => `[() => ${name}, ($semeqNew) => { ${name} = $semeqNew }]`);
  const run = task(`${code}\n;$semeqValue = [${accessors}]`, mode, statement.awaits);
  return andThen(run, (pairs) => {
    for (const [at, name] of names.entries()) scope.link(name, pairs[at][0], pairs[at][1]);
    return statement.form === 'variables' ? boundValue(statement) : undefined;
  });
}

/** Runs code with `eval`, which alone gives the value of an `if` or a `try`. @param {string} body @param {Mode} mode @returns {Task} */
function compileScript(body, mode) {
  const code = `${mode.strict ? '"use strict"; void 0;' : ''}${body}`;
  // A syntax error must be thrown now, before any statement of the step runs.
  new Script(code);
  if (mode.strict)
    return task(`$semeqValue = eval(${JSON.stringify(`${code}\n//# sourceURL=${EXAMPLE}`)})`, mode);
  const script = scope.needsShadows(code) ? `with ($semeq.shadows) {${code}\n}` : code;
  return andThen(nothing, () => evaluateAsExample(script));
}

/** @param {Statement} statement @param {Mode} mode @returns {Task} */
function compileForm(statement, mode) {
  const { form, awaits, code } = statement;
  if (statement.import) return compileImport(statement.import, statement.declared, mode);
  if (form === 'empty') return nothing;
  if (form === 'variables' || form === 'function' || form === 'class')
    return compileDeclaration(statement, code, mode);
  return form === 'expression' || awaits ? task(code, mode, awaits) : compileScript(code, mode);
}

/** Runs nothing, and throws if the statement is not valid. @param {Statement} statement @param {Mode} mode @returns {Task} */
function compile(statement, mode) {
  if (statement.unsupported) throw classify(new Error(statement.unsupported), 'unsupported');
  try {
    const run = compileForm(statement, mode);
    return (resume) => {
      statement.vars.forEach(scope.declareVariable);
      run(resume);
    };
  } catch (error) {
    throw classify(errorInSource(statement) ?? error, 'syntax');
  }
}

/** V8's error for a statement as it was written, without the code that wraps it. @param {Statement} statement */
function errorInSource({ source, modular }) {
  if (modular) return;
  const keyword = /^(?:import|export)\b(?![(.])/.exec(source);
  if (keyword) return new SyntaxError(`Invalid ${keyword[0]}`);
  try {
    if (/\bawait\b/.test(source)) AsyncFunction(source);
    else new Script(source);
  } catch (error) {
    return error;
  }
}

module.exports = { compile, runtime, settled };

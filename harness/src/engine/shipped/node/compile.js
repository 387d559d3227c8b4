// Turns one statement into a function that runs it in the document's scope.

const { Script } = require('node:vm');
const { EXAMPLE, classify } = require('./errors.js');
const { importModule, isCommonJs, meta, settings } = require('./modules.js');
const { declared, isVar, targets, varNames } = require('./names.js');
const scope = require('./scope.js');
const { readImport, split } = require('./statements.js');
const { isProperty, splitAtCommas, walk } = require('./tokens.js');

/** @typedef {import('./statements.js').Statement} Statement */
/** @typedef {import('./tokens.js').Token} Token */
/** @typedef {[start: number, end: number, text: string]} Edit */
/** @typedef {{value?: unknown, thrown?: unknown, threw?: boolean}} Result */
/**
 * Work that may wait. It calls back at once when it is done, where a promise would let other jobs
 * run between two statements.
 * @typedef {(resume: (result: Result) => void) => void} Task
 */
/** @typedef {{strict: boolean, module: boolean, typed: boolean}} Mode */

// biome-ignore lint/security/noGlobalEval: running code is this module's job.
const evaluateGlobally = globalThis.eval;
const AsyncFunction = /** @type {FunctionConstructor} */ ((async () => {}).constructor);

/** What compiled code reaches as `$semeq`. `held` is a value on its way into or out of a statement. */
const runtime = {
  shadows: scope.shadows,
  import: importModule,
  /** @type {unknown} */
  held: undefined,
  get meta() {
    return meta();
  },
};
Object.defineProperty(globalThis, '$semeq', { value: runtime });

/** @param {Promise<unknown>} promise @returns {Task} */
function settled(promise) {
  return (resume) => {
    promise.then(
      (value) => resume({ value }),
      (thrown) => resume({ thrown, threw: true }),
    );
  };
}

/** A statement's code, with what only a module or a whole script can say put in other words. @param {Statement} statement @param {Edit[]} edits */
function rewrite({ tokens, code, source }, edits) {
  if (source.includes('import')) {
    walk(tokens, true, ({ text, start }, siblings, at) => {
      const isCall = siblings[at + 1]?.text === '(' && siblings[at + 2]?.text !== '{';
      if (text !== 'import' || isProperty(siblings, at)) return;
      if (isCall) edits.push([start, start, '$semeq.']);
      else if (siblings[at + 2]?.text === 'meta')
        edits.push([start, start + text.length, '$semeq']);
    });
  }
  if (source.includes('var')) {
    // The names are in the scope already, so a declaration is an assignment.
    walk(tokens, false, ({ start, end }, siblings, at) => {
      if (isVar(siblings, at))
        edits.push([start, end, code.slice(0, start).trimEnd().endsWith('(') ? '' : '0,']);
    });
  }
  let [text, at] = ['', tokens[0]?.start ?? 0];
  for (const [start, end, replacement] of edits.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    text += code.slice(at, start) + replacement;
    at = end;
  }
  return text + code.slice(at, tokens.at(-1)?.end ?? 0);
}

/** Whether a word stands outside the functions of a statement. @param {Statement} statement @param {string} word */
function holds({ tokens, source }, word) {
  let found = false;
  if (!source.includes(word)) return found;
  walk(tokens, false, ({ text }, siblings, at) => {
    found ||= text === word && !isProperty(siblings, at) && siblings[at + 1]?.text !== ':';
  });
  return found;
}

/** Edits that keep the value of the last expression that a branch runs. @param {Statement} statement @returns {Edit[]} */
function keepCompletion({ tokens, code }) {
  return tokens.flatMap((token, at) => {
    const last =
      token.text === '{' && tokens[at - 1]?.text !== 'finally' && split(code, token.inner).at(-1);
    if (!last) return [];
    if (last.form === 'branch') return last.tokens[0]?.text === 'throw' ? [] : keepCompletion(last);
    const start = last.tokens[0]?.start ?? 0;
    return last.form === 'expression' &&
      !holds(last, 'var') &&
      /^(?!break|continue|case|default)/.test(last.source)
      ? [/** @type {Edit} */ ([start, start, '$semeqValue = '])]
      : [];
  });
}

/** @param {string} code */
function evaluateAsExample(code) {
  return evaluateGlobally(`${code}\n//# sourceURL=${EXAMPLE}`);
}

/** @param {string} body Leaves its result in `$semeqValue`. @param {Mode} mode @param {boolean} awaits @returns {Task} */
function task(body, mode, awaits) {
  const run = evaluateAsExample(
    `${scope.needsShadows(body) ? 'with ($semeq.shadows) ' : ''}(${awaits ? 'async ' : ''}function ($semeqResume) {
      ${mode.strict ? '"use strict";' : ''} let $semeqValue;
      try { ${body}\n} catch (thrown) { return $semeqResume({ thrown, threw: true }); }
      $semeqResume({ value: $semeqValue });
    })`,
  );
  return run.bind(mode.module ? undefined : globalThis);
}

/** A task that does something more with the value of another. @param {Task} first @param {(value: any) => unknown} then @returns {Task} */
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

/** @param {string} specifier @param {Record<string, string>} attributes @returns {Task} */
function load(specifier, attributes) {
  return (resume) => {
    const key = JSON.stringify([settings.referrer, specifier, attributes]);
    const known = imported.get(key);
    if (known) return resume(known);
    settled(importModule(specifier, { with: attributes }))((result) => {
      if (!result.threw) imported.set(key, result);
      resume(result);
    });
  };
}

/** @param {Statement} statement @param {Mode} mode @returns {Task} */
function compileImport({ tokens }, mode) {
  const request = readImport(tokens);
  if (!request) throw new SyntaxError('Invalid import');
  const { specifier, attributes, names } = request;
  return andThen(load(specifier, attributes), (namespace) => {
    for (const [local, exported] of names) {
      // A bundler finds the exports of a CommonJS module that Node cannot.
      const isHidden =
        settings.infer && exported !== '*' && !(exported in namespace) && isCommonJs(namespace);
      const holder = isHidden ? Object(namespace.default) : namespace;
      const fail = () => {
        const message = `The requested module '${specifier}' does not provide an export named '${exported}'`;
        throw classify(new SyntaxError(message), 'missing');
      };
      if (exported === '*') scope.link(local, () => namespace);
      else if (exported in holder) scope.link(local, () => holder[exported]);
      // It may be a type, so it is an error only to use it.
      else if (mode.typed) scope.link(local, fail);
      else fail();
    }
  });
}

/** The value that the last declarator binds: that of its one name, or else all of them. @param {Token[]} declarator */
function boundValue(declarator) {
  const names = targets(declarator);
  const values = names.map(scope.lookUp);
  if (names.length === 1) return values[0];
  return declarator[0]?.text === '['
    ? values
    : Object.fromEntries(names.map((name, at) => [name, values[at]]));
}

/** @param {Statement} statement @param {Mode} mode @param {boolean} holdsWhole @returns {Task} */
function compileDeclaration(statement, mode, holdsWhole) {
  const { tokens, form } = statement;
  const declarator = form === 'variables' ? (splitAtCommas(tokens.slice(1)).at(-1) ?? []) : [];
  const sign = holdsWhole && declarator[0]?.type === 'group' ? declarator[1] : undefined;
  const code = rewrite(statement, sign ? [[sign.end, sign.end, '$semeq.held =']] : []);
  // Accessors to a scope of its own keep a constant constant, and let its name be declared again.
  const names = tokens[0]?.text === 'var' ? [] : declared(statement);
  const accessors = names.map((name) => `[() => ${name}, ($semeqNew) => { ${name} = $semeqNew }]`);
  const run = task(`${code}\n;$semeqValue = [${accessors}]`, mode, holds(statement, 'await'));
  return andThen(run, (pairs) => {
    for (const [at, name] of names.entries()) scope.link(name, pairs[at][0], pairs[at][1]);
    return form === 'variables' ? boundValue(declarator) : undefined;
  });
}

/** @param {Statement} statement @param {Mode} mode @returns {Task} */
function compileCompound(statement, mode) {
  if (holds(statement, 'await') && !holds(statement, 'return')) {
    return task(
      rewrite(statement, statement.form === 'branch' ? keepCompletion(statement) : []),
      mode,
      true,
    );
  }
  // Only `eval` gives the value of such a statement, and it would find a syntax error too late.
  const code = `${mode.strict ? '"use strict"; void 0;' : ''}${rewrite(statement, [])}`;
  new Script(code);
  if (mode.strict)
    return task(
      `$semeqValue = eval(${JSON.stringify(`${code}\n//# sourceURL=${EXAMPLE}`)})`,
      mode,
      false,
    );
  const script = scope.needsShadows(code) ? `with ($semeq.shadows) {${code}\n}` : code;
  return andThen(
    (resume) => resume({}),
    () => evaluateAsExample(script),
  );
}

/** @param {Statement} statement @param {Mode} mode @param {boolean} holdsWhole @returns {Task} */
function compileForm(statement, mode, holdsWhole) {
  // Such a bracket could close one of those that the code is put in.
  if (statement.tokens.some(({ type }) => type === 'stray'))
    throw new SyntaxError('Unexpected end of input');
  switch (statement.form) {
    case 'import':
      return compileImport(statement, mode);
    case 'export':
      return (resume) => resume({});
    case 'expression':
      // In an array, a function takes no name from the variable.
      return task(
        `$semeqValue = [(${rewrite(statement, [])}\n)][0]`,
        mode,
        holds(statement, 'await'),
      );
    case 'branch':
    case 'loop':
      return compileCompound(statement, mode);
    default:
      return compileDeclaration(statement, mode, holdsWhole);
  }
}

/**
 * Runs nothing, and throws if the statement does not parse.
 * @param {Statement} statement @param {Mode} mode
 * @param {boolean} holdsWhole Whether to leave in `held` the value that a pattern takes apart.
 * @returns {Task}
 */
function compile(statement, mode, holdsWhole = false) {
  try {
    const run = compileForm(statement, mode, holdsWhole);
    if (!statement.source.includes('var')) return run;
    return (resume) => {
      varNames(statement.tokens).forEach(scope.declareVariable);
      run(resume);
    };
  } catch (error) {
    throw classify(plainError(statement) ?? error, 'syntax');
  }
}

/** V8's words for what is wrong with a statement, free of the code around it. @param {Statement} statement */
function plainError(statement) {
  if (statement.modular) return;
  try {
    if (holds(statement, 'await')) AsyncFunction(statement.source);
    else new Script(statement.source);
  } catch (error) {
    return error;
  }
}

/** @param {Statement} statement */
function parses(statement) {
  try {
    compileForm(statement, { strict: false, module: false, typed: false }, false);
    return true;
  } catch {
    return false;
  }
}

module.exports = { andThen, compile, parses, runtime, settled };

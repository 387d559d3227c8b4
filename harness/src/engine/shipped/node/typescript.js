// Strips types, with Node's own stripper or else the project's `typescript`.

const { existsSync, readFileSync } = require('node:fs');
const nodeModule = require('node:module');
const { dirname, resolve } = require('node:path');
const { compileFunction } = require('node:vm');
const { classify } = require('./errors.js');
const { loaderFor } = require('./packages.js');

/** @type {((code: string, options: {mode: string}) => string) | undefined} */
const stripInNode = Reflect.get(nodeModule, 'stripTypeScriptTypes');

/** The project's compiler once it has been looked for, or `null`. @type {any} */
let compiler;

function hasCompiler() {
  try {
    if (compiler === undefined) compiler = loaderFor().require('typescript');
  } catch {
    compiler = null;
  }
  return typeof compiler?.transpileModule === 'function';
}

function unsupported() {
  const reason = 'TypeScript needs Node 22.13 or later, or the `typescript` package in the project';
  return classify(new Error(reason), 'unsupported');
}

/** @param {string} code @param {object} options @returns {string} */
function transpile(code, options) {
  const compilerOptions = { target: 'es2022', alwaysStrict: false, ...options };
  const { outputText, diagnostics } = compiler.transpileModule(code, {
    compilerOptions,
    reportDiagnostics: true,
  });
  const problem = diagnostics.find((/** @type {{file?: unknown}} */ { file }) => file);
  if (problem)
    throw classify(
      new SyntaxError(compiler.flattenDiagnosticMessageText(problem.messageText, ' ')),
      'syntax',
    );
  return outputText;
}

/** Turns TypeScript into JavaScript. Throws if it is invalid, or if nothing can strip types. @param {string} code */
function stripTypes(code) {
  for (const mode of stripInNode ? ['strip', 'transform'] : []) {
    try {
      return stripInNode?.(code, { mode }) ?? code;
    } catch {
      // An enum needs `transform`. Code that both modes reject is left to the compiler.
    }
  }
  if (!hasCompiler())
    throw stripInNode ? classify(new SyntaxError('Invalid TypeScript'), 'syntax') : unsupported();
  const options = { module: 'esnext', verbatimModuleSyntax: true, preserveValueImports: true };
  return transpile(code, options).replace(/^(?:export \{\}|"use strict");\n/gm, '');
}

/** @type {Map<string, {exports: any}>} */
const loaded = new Map();

/** Loads a TypeScript module, and those that it imports, with the project's compiler. @param {string} file @returns {any} */
function requireTypeScript(file) {
  const known = loaded.get(file);
  if (known) return known.exports;
  if (!hasCompiler()) throw unsupported();
  const code = transpile(readFileSync(file, 'utf8'), { module: 'commonjs', esModuleInterop: true });
  const load = (/** @type {string} */ specifier) => {
    const source = specifier.startsWith('.') && sourceAt(resolve(dirname(file), specifier));
    return source ? requireTypeScript(source) : nodeModule.createRequire(file)(specifier);
  };
  const fresh = { exports: {} };
  loaded.set(file, fresh);
  try {
    const run = compileFunction(code, ['exports', 'require', 'module', '__filename', '__dirname'], {
      filename: file,
    });
    run(fresh.exports, load, fresh, file, dirname(file));
  } catch (error) {
    loaded.delete(file);
    throw error;
  }
  return fresh.exports;
}

/** The TypeScript file that an import of a path means, if there is one. @param {string} path */
function sourceAt(path) {
  const candidates = [path.replace(/\.([cm]?)js$/, '.$1ts'), `${path}.ts`, `${path}/index.ts`];
  return candidates.find((file) => /\.[cm]?ts$/.test(file) && existsSync(file));
}

module.exports = { hasCompiler, requireTypeScript, sourceAt, stripTypes, unsupported };

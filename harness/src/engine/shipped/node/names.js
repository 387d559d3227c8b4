// Works out which names a statement binds, and which it needs from outside.

const { isBody, isCondition, isProperty, splitAtCommas, walk } = require('./tokens.js');
const { declaredName, formAt, readImport, simpleEnd, statementEnd } = require('./statements.js');

/** @typedef {import('./tokens.js').Token} Token */
/** @typedef {import('./statements.js').Statement} Statement */

const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else export
  extends false finally for function if import in instanceof let new null return static super switch
  this throw true try typeof var void while with yield`.split(/\s+/),
);
/** Words that are names too, unless another word follows them. */
const MODIFIERS = new Set(['async', 'get', 'set']);

/** The names in a list of parameters, declarators or parts of a pattern. @param {Token[]} list @returns {string[]} */
function targets(list) {
  return splitAtCommas(list).flatMap((part) => {
    const target = part[1]?.text === ':' ? part[2] : part[part[0]?.text === '...' ? 1 : 0];
    if (target?.type === 'group') return targets(target.inner);
    return target?.type === 'word' ? [target.text] : [];
  });
}

/** The names after the `const`, `let` or `var` at an index. @param {Token[]} tokens @param {number} at */
function variablesAt(tokens, at) {
  return targets(tokens.slice(at + 1, simpleEnd(tokens, at)));
}

/** Whether a token is the keyword `var`. @param {Token[]} tokens @param {number} at */
function isVar(tokens, at) {
  const following = tokens[at + 1];
  if (tokens[at]?.text !== 'var' || isProperty(tokens, at)) return false;
  return following?.type === 'word' || following?.text === '[' || following?.text === '{';
}

/** The names that `var` declares, outside functions. @param {Token[]} tokens */
function varNames(tokens) {
  /** @type {string[]} */
  const names = [];
  walk(tokens, false, (_, siblings, at) => {
    if (isVar(siblings, at)) names.push(...variablesAt(siblings, at));
  });
  return names;
}

/** The names that a statement declares at its top. @param {Statement} statement @returns {string[]} */
function declared({ form, tokens }) {
  if (form === 'import') return readImport(tokens)?.names.map(([local]) => local) ?? [];
  if (form === 'variables') return targets(tokens.slice(1));
  const name = (form === 'function' || form === 'class') && declaredName(tokens);
  return name ? [name] : [];
}

/** The plain names on the left of an assignment. @param {Statement} statement @returns {string[]} */
function assigned({ form, tokens }) {
  const names = [];
  for (let at = 0; form === 'expression' && tokens[at + 1]?.text === '='; at += 2) {
    const target = tokens[at];
    if (target?.type === 'word') names.push(target.text);
  }
  return names;
}

/** The names that are declared directly among some tokens. @param {Token[]} tokens */
function localsAmong(tokens) {
  return tokens.flatMap((_, at) => {
    const form = isProperty(tokens, at) ? undefined : formAt(tokens, at);
    if (form === 'variables') return variablesAt(tokens, at);
    return form === 'function' || form === 'class'
      ? (declaredName(tokens.slice(at, at + 4)) ?? [])
      : [];
  });
}

/** Whether a word refers to a variable: it is no keyword, key, method or label. @param {Token[]} tokens @param {number} at */
function isReference(tokens, at) {
  const [before, word, after] = [tokens[at - 1], tokens[at]?.text ?? '', tokens[at + 1]];
  if (KEYWORDS.has(word) || word.startsWith('#') || isProperty(tokens, at)) return false;
  if (MODIFIERS.has(word) && (after?.type === 'word' || tokens[at + 2]?.text === '=>'))
    return false;
  if (word === 'of' && before && (before.type === 'word' || before.type === 'group')) return false;
  if (before?.text === 'break' || before?.text === 'continue') return false;
  if (after?.text === ':') return Boolean(before) && ![',', ';', '{'].includes(before?.text ?? '');
  return !(after?.text === '(' && isBody(tokens, at + 2));
}

/**
 * If a token declares parameters or a loop's variables: their names, and where their scope ends.
 * @param {Token[]} tokens @param {number} at @returns {[string[], number] | undefined}
 */
function scopeAt(tokens, at) {
  const token = tokens[at];
  if (token && tokens[at + 1]?.text === '=>') {
    let end = at + 2;
    const limit = simpleEnd(tokens, at);
    while (end < limit && tokens[end]?.text !== ',') end++;
    return [targets(token.type === 'word' ? [token] : token.inner), end];
  }
  if (token?.text !== '(') return;
  if (isBody(tokens, at + 1) || (tokens[at - 1]?.text === 'catch' && isCondition(tokens, at))) {
    return [targets(token.inner), at + 2];
  }
  return isCondition(tokens, at)
    ? [localsAmong(token.inner), statementEnd(tokens, at + 1)]
    : undefined;
}

/** @param {Token[]} tokens @param {Set<string>} outer @param {Set<string>} free */
function collectFree(tokens, outer, free) {
  const locals = localsAmong(tokens);
  const scopes = [
    { names: locals.length > 0 ? new Set([...outer, ...locals]) : outer, end: Infinity },
  ];
  tokens.forEach((token, at) => {
    while ((scopes.at(-1)?.end ?? Infinity) <= at) scopes.pop();
    let names = scopes.at(-1)?.names ?? outer;
    const scope = isBody(tokens, at)
      ? /** @type {const} */ ([varNames(token.inner), at + 1])
      : scopeAt(tokens, at);
    if (scope) {
      names = new Set([...names, ...scope[0]]);
      scopes.push({ names, end: scope[1] });
    }
    if (token.inner.length > 0) collectFree(token.inner, names, free);
    else if (token.type === 'word' && !names.has(token.text) && isReference(tokens, at))
      free.add(token.text);
  });
}

/** The names that a statement needs from outside, in nested functions too. @param {Statement} statement */
function freeNames(statement) {
  if (statement.form === 'import' || statement.form === 'export') return [];
  /** @type {Set<string>} */
  const free = new Set();
  const tokens = statement.tokens.slice(2 * assigned(statement).length);
  collectFree(tokens, new Set(varNames(tokens)), free);
  return [...free];
}

module.exports = { assigned, declared, freeNames, isVar, targets, varNames };

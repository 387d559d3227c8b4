// Finds where statements end, and what form each has.

const { endsOperand, isProperty, splitAtCommas, tokenize, unquote } = require('./tokens.js');

/** @typedef {import('./tokens.js').Token} Token */

/**
 * @typedef {object} Statement
 * @property {'import' | 'variables' | 'function' | 'class' | 'expression' | 'branch' | 'loop' | 'export'} form
 * A branch is any other statement that holds statements, and an export is one that declares nothing.
 * @property {Token[]} tokens Without a leading `export` and a final `;`.
 * @property {boolean} modular Whether only a module can hold it.
 * @property {string} code The text in which the tokens have their places.
 * @property {string} source
 * @property {number} line
 */

/** @type {Map<string | undefined, Statement['form']>} */
const FORMS = new Map([
  ['const', 'variables'],
  ['var', 'variables'],
  ['function', 'function'],
  ['class', 'class'],
  ['for', 'loop'],
  ['while', 'loop'],
  ['do', 'loop'],
  ['if', 'branch'],
  ['try', 'branch'],
  ['switch', 'branch'],
  ['with', 'branch'],
  ['throw', 'branch'],
  ['debugger', 'branch'],
  ['{', 'branch'],
]);

/** The form of the statement that starts at a token. @param {Token[]} tokens @param {number} at @returns {Statement['form']} */
function formAt(tokens, at) {
  const [first, second] = [tokens[at], tokens[at + 1]];
  const following = second?.text ?? '';
  if (first?.text === 'import' && following !== '(' && following !== '.') return 'import';
  if (first?.text === 'async' && following === 'function' && !second?.newline) return 'function';
  if (first?.text === 'let' && (second?.type === 'word' || second?.type === 'group'))
    return 'variables';
  if (first?.type === 'word' && following === ':') return 'loop';
  return FORMS.get(first?.text) ?? 'expression';
}

/** Whether a token at the start of a line carries on an expression. @param {Token} token */
function continues({ type, text }) {
  if (type === 'sign') return !['++', '--', '!', '~', '...', '…', '@', '#'].includes(text);
  return type === 'template' || ['(', '[', 'in', 'instanceof'].includes(text);
}

/** The end of a statement that a semicolon ends, written or not. @param {Token[]} tokens @param {number} start */
function simpleEnd(tokens, start) {
  const hasFrom = tokens[start]?.text === 'import' || tokens[start]?.text === 'export';
  let isBodyDue = false;
  for (let at = start; ; at++) {
    const [token, following] = [tokens[at], tokens[at + 1]];
    if (!token || !following || token.text === ';') return at + 1;
    if (token.text === '{') isBodyDue = false;
    if ((token.text === 'function' || token.text === 'class') && !isProperty(tokens, at))
      isBodyDue = true;
    if (!following.newline || isBodyDue || continues(following)) continue;
    if (hasFrom && (token.text === 'from' || following.text === 'from')) continue;
    if (endsOperand(tokens, at) || token.text === '...' || token.text === '…') return at + 1;
  }
}

/** How many tokens say that what follows them is exported. @param {Token[]} tokens @param {number} at */
function exportLength(tokens, at) {
  if (tokens[at]?.text !== 'export') return 0;
  return tokens[at + 1]?.text === 'default' ? 2 : 1;
}

/** The index after the statement that starts at a token. @param {Token[]} tokens @param {number} at @returns {number} */
function statementEnd(tokens, at) {
  const text = (/** @type {number} */ index) => tokens[index]?.text;
  const head = at + exportLength(tokens, at);
  const form = formAt(tokens, head);
  if (form === 'function' || form === 'class') {
    let end = head;
    while (end < tokens.length && text(end) !== '{' && text(end) !== ';') end++;
    return end + 1;
  }
  if (head > at || (form !== 'branch' && form !== 'loop')) return simpleEnd(tokens, at);
  if (text(at) === '{') return at + 1;
  if (text(at) === 'do') {
    const end = statementEnd(tokens, at + 1);
    if (text(end) !== 'while') return end;
    return end + (text(end + 2) === ';' ? 3 : 2);
  }
  if (text(at) === 'try' && text(at + 1) === '{') {
    let end = at + 2;
    if (text(end) === 'catch') end += text(end + 1) === '(' ? 3 : 2;
    return text(end) === 'finally' ? end + 2 : end;
  }
  if (text(at + 1) === ':') return statementEnd(tokens, at + 2);
  const condition = text(at + 1) === 'await' ? at + 2 : at + 1;
  if (text(at) === 'throw' || text(condition) !== '(') return simpleEnd(tokens, at);
  const end = statementEnd(tokens, condition + 1);
  return text(at) === 'if' && text(end) === 'else' ? statementEnd(tokens, end + 1) : end;
}

/** The name of a function or a class. @param {Token[]} tokens */
function declaredName(tokens) {
  const keyword = tokens[0]?.text === 'async' ? 1 : 0;
  const name = tokens[keyword + (tokens[keyword + 1]?.text === '*' ? 2 : 1)];
  return name?.type === 'word' && name.text !== 'extends' ? name.text : undefined;
}

/** @param {Token[]} tokens @param {number} exported @returns {Statement['form']} */
function formOf(tokens, exported) {
  const form = formAt(tokens, 0);
  const isDefinition = form === 'function' || form === 'class';
  if (exported === 2) return isDefinition && declaredName(tokens) ? form : 'expression';
  if (exported === 1 && (tokens[0]?.text === '{' || tokens[0]?.text === '*')) return 'export';
  return form;
}

/**
 * Cuts code into statements, which may not parse.
 * @param {string} code @param {Token[]} all @returns {Statement[]}
 */
function split(code, all = tokenize(code)) {
  const statements = [];
  let line = 1;
  let lineEnd = code.indexOf('\n');
  for (let at = 0; at < all.length; ) {
    const whole = all.slice(at, statementEnd(all, at));
    at += whole.length;
    const exported = exportLength(whole, 0);
    const tokens = whole.slice(exported);
    const form = formOf(tokens, exported);
    if (tokens.at(-1)?.text === ';' && form !== 'branch' && form !== 'loop') tokens.pop();
    if (tokens.length === 0 && exported === 0) continue;
    const start = whole[0]?.start ?? 0;
    for (; lineEnd >= 0 && lineEnd < start; line++) lineEnd = code.indexOf('\n', lineEnd + 1);
    const source = code.slice(start, whole.at(-1)?.end);
    statements.push({
      form,
      tokens,
      modular: exported > 0 || form === 'import',
      code,
      source,
      line,
    });
  }
  return statements;
}

/**
 * The statements below the first line of one that does not parse, and so may have taken them in.
 * @param {Statement} statement
 */
function below({ form, tokens, code }) {
  if (form === 'branch' || form === 'loop') return [];
  const second = tokens.findIndex((token, at) => at > 0 && token.newline);
  return second < 0 ? [] : split(code, tokens.slice(second));
}

/**
 * @typedef {object} Import
 * @property {string} specifier
 * @property {Record<string, string>} attributes
 * @property {[local: string, exported: string][]} names `*` stands for the whole module.
 */

/** What an import asks for, if it is well formed. @param {Token[]} tokens @returns {Import | undefined} */
function readImport(tokens) {
  const nameOf = (/** @type {Token | undefined} */ token) =>
    token?.type === 'string' ? unquote(token.text) : (token?.text ?? '');
  const shape = (/** @type {Token[]} */ part) =>
    part.map(({ type, text }, at) => (type === 'word' && at !== 1 ? 'name' : text)).join(' ');
  const at = tokens.findIndex(({ type }) => type === 'string');
  if (at < 1 || (at > 1 && tokens[at - 1]?.text !== 'from')) return;
  const rest = tokens.slice(at + 1);
  if (!/^((with|assert) \{)?$/.test(rest.map(({ text }) => text).join(' '))) return;
  /** @type {Import['names']} */
  const names = [];
  for (const clause of splitAtCommas(tokens.slice(1, at - 1))) {
    if (shape(clause) === 'name') names.push([nameOf(clause[0]), 'default']);
    else if (shape(clause) === '* as name') names.push([nameOf(clause[2]), '*']);
    else if (shape(clause) !== '{') return;
    for (const item of splitAtCommas(clause[0]?.inner ?? [])) {
      if (!/^(.+ as )?name$/.test(shape(item))) return;
      names.push([nameOf(item.at(-1)), nameOf(item[0])]);
    }
  }
  const pairs = splitAtCommas(rest[1]?.inner ?? []).map((pair) => [
    nameOf(pair[0]),
    nameOf(pair[2]),
  ]);
  return { specifier: nameOf(tokens[at]), attributes: Object.fromEntries(pairs), names };
}

module.exports = { below, declaredName, formAt, readImport, simpleEnd, split, statementEnd };

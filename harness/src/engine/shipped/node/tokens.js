// Cuts any text into JavaScript's tokens, nested by their brackets. V8 decides what parses.

/**
 * A group's text is its opening bracket, and a template holds a group for each substitution. A
 * stray is a bracket or a quote with no partner.
 * @typedef {object} Token
 * @property {'word' | 'number' | 'string' | 'regex' | 'sign' | 'group' | 'template' | 'stray'} type
 * @property {string} text
 * @property {number} start
 * @property {number} end
 * @property {boolean} newline Whether a line break comes before it.
 * @property {Token[]} inner
 */

const BLANK = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/|^#!.*)+/y;
const WORD = /#?[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;
const NUMBER = /0[box][\da-f_]+n?|(?:\d[\d_]*(?:\.(?!\.\.)[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?n?/iy;
const STRING = /'(?:[^'\\\n]|\\[\s\S])*'|"(?:[^"\\\n]|\\[\s\S])*"/y;
const REGEX = /\/(?!\*)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/[a-z]*/y;
const SIGN =
  /\.\.\.|\?\.(?!\d)|=>|\+\+|--|[=!]==?|(?:[-+/%^]|\*\*?|&&?|\|\|?|\?\?|<+|>+)=?|[\s\S]/y;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[\s\S]|\$(?!\{))*(?:`|\$\{)/y;

/** The words after which an operand is due. */
const OPERATORS = new Set(
  `await case const default delete do else export extends import in instanceof let new return throw
  typeof var void yield`.split(/\s+/),
);
/** The words whose parentheses are followed by a statement. */
const CONTROLS = new Set(['if', 'for', 'while', 'with', 'switch', 'catch', 'await']);

/** Whether a token is the name of a property. @param {Token[]} tokens @param {number} at */
function isProperty(tokens, at) {
  const before = tokens[at - 1]?.text;
  return before === '.' || before === '?.';
}

/** Whether a token is the parentheses of an `if` or the like. @param {Token[]} tokens @param {number} at */
function isCondition(tokens, at) {
  const word = tokens[at - 1]?.text ?? '';
  if (tokens[at]?.text !== '(' || !CONTROLS.has(word) || isProperty(tokens, at - 1)) return false;
  if (word === 'catch') return tokens[at - 3]?.text === 'try';
  return word !== 'await' || tokens[at - 2]?.text === 'for';
}

/** Whether an expression can end with a token. @param {Token[]} tokens @param {number} at @returns {boolean} */
function endsOperand(tokens, at) {
  const token = tokens[at];
  if (!token) return false;
  if (token.text === 'of') return token.newline || !endsOperand(tokens, at - 1);
  if (token.type === 'word') return !OPERATORS.has(token.text) || isProperty(tokens, at);
  if (token.type === 'sign') return !token.newline && (token.text === '++' || token.text === '--');
  return !isCondition(tokens, at);
}

/** Whether a token is the braces of a function. @param {Token[]} tokens @param {number} at */
function isBody(tokens, at) {
  if (tokens[at]?.text !== '{') return false;
  const before = tokens[at - 1]?.text;
  return before === '=>' || before === 'static' || (before === '(' && !isCondition(tokens, at - 1));
}

/** @param {RegExp} pattern @param {string} code @param {number} at */
function match(pattern, code, at) {
  pattern.lastIndex = at;
  return pattern.test(code) ? code.slice(at, pattern.lastIndex) : '';
}

/**
 * @param {string} code @param {number} at @param {Token[]} before @param {boolean} newline
 * @returns {[Token['type'], string]}
 */
function next(code, at, before, newline) {
  const first = code.charAt(at);
  if ('([{'.includes(first)) return ['group', first];
  if (')]}'.includes(first)) return ['stray', first];
  if (first === '`') return ['template', first];
  if (first === '"' || first === "'") {
    const string = match(STRING, code, at);
    return string ? ['string', string] : ['stray', first];
  }
  // A division that starts a line has a space after its sign.
  if (
    first === '/' &&
    (!endsOperand(before, before.length - 1) || (newline && code[at + 1] !== ' '))
  ) {
    const regex = match(REGEX, code, at);
    if (regex) return ['regex', regex];
  }
  const word = match(WORD, code, at);
  if (word) return ['word', word];
  const number = match(NUMBER, code, at);
  return number ? ['number', number] : ['sign', match(SIGN, code, at)];
}

/** Makes strays of the groups from `depth` on, which nothing closes. @param {Token[]} open @param {number} depth */
function abandon(open, depth) {
  const groups = open.splice(depth);
  for (const group of groups) {
    for (const token of group.inner.splice(0)) open.at(-1)?.inner.push(token);
    group.type = 'stray';
  }
}

/** @param {string} code @returns {Token[]} */
function tokenize(code) {
  /** @type {Token} */
  const root = { type: 'group', text: '', start: 0, end: 0, newline: false, inner: [] };
  const open = [root];
  let at = 0;
  for (;;) {
    const parent = open.at(-1) ?? root;
    if (parent.type === 'template') {
      const text = match(TEMPLATE_TEXT, code, at);
      at += text.length;
      parent.end = at;
      if (text.endsWith('`')) open.pop();
      else if (!text) abandon(open, open.length - 1);
      else {
        const substitution = { ...root, text: '${', start: at - 2, end: at, inner: [] };
        parent.inner.push(substitution);
        open.push(substitution);
      }
      continue;
    }
    const blank = match(BLANK, code, at);
    at += blank.length;
    if (at >= code.length) break;
    const newline = blank.includes('\n');
    const [type, text] = next(code, at, parent.inner, newline);
    /** @type {Token} */
    const token = { type, text, start: at, end: at + text.length, newline, inner: [] };
    at = token.end;
    const opener = type === 'stray' && '([{'[')]}'.indexOf(text)];
    const depth = opener ? open.findLastIndex((group) => group.text.endsWith(opener)) : -1;
    if (depth > 0) {
      abandon(open, depth + 1);
      (open.pop() ?? root).end = at;
    } else {
      parent.inner.push(token);
      if (type === 'group' || type === 'template') open.push(token);
    }
  }
  abandon(open, 1);
  return root.inner;
}

/** The runs of tokens between commas. @param {Token[]} tokens */
function splitAtCommas(tokens) {
  /** @type {Token[][]} */
  const parts = [[]];
  for (const token of tokens) {
    if (token.text === ',') parts.push([]);
    else parts.at(-1)?.push(token);
  }
  if (parts.at(-1)?.length === 0) parts.pop();
  return parts;
}

/**
 * Visits every token, but those in the braces of functions only if `deep`.
 * @param {Token[]} tokens @param {boolean} deep
 * @param {(token: Token, siblings: Token[], at: number) => void} visit
 */
function walk(tokens, deep, visit) {
  tokens.forEach((token, at) => {
    visit(token, tokens, at);
    if (token.inner.length > 0 && (deep || !isBody(tokens, at))) walk(token.inner, deep, visit);
  });
}

/** The content of a string, or of a template with no substitution. @param {string} source @returns {string} */
function unquote(source) {
  return /[\\\r]/.test(source) ? Function(`return ${source}`)() : source.slice(1, -1);
}

module.exports = {
  endsOperand,
  isBody,
  isCondition,
  isProperty,
  splitAtCommas,
  tokenize,
  unquote,
  walk,
};

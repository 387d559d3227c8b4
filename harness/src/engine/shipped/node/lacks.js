// Recognises an error that shows what is lacking: a newer Node, a build, a package or an export.

const { classify } = require('./errors.js');
const { manifest, settings } = require('./modules.js');

/** What Node has gained since version 20, and the message of code that needs it. @type {[feature: string, message: RegExp][]} */
const NEWER = [
  ['Iterator', /\.(values|keys|entries)\(\.\.\.\)\.\w+ is not a function/],
  [
    'Set.prototype.union',
    /\.(union|intersection|(symmetricD|d)ifference|is\w+(setOf|From)) is not a/,
  ],
];
/** The same, where the message names it. */
const NEWER_NAMES =
  /^(Iterator|Temporal|Float16Array|(Async)?DisposableStack|SuppressedError|URLPattern|WebSocket|navigator|Promise\.(withResolvers|try)|(Object|Map)\.groupBy|Array\.fromAsync|RegExp\.escape|Error\.isError)(?= is not (defined|a function))/;
/** A constant that a bundler replaces, such as `__DEV__`. */
const BUILD_CONSTANT = /^(__[A-Z][A-Z_]*__) is not defined/;
const ABSENT_PACKAGE = /^Cannot find (?:package|module) '((?:@[^/']+\/)?[^/']+)/;

/** @param {string} path Such as `Set.prototype.union`. */
function exists(path) {
  return path.split('.').reduce((/** @type {any} */ holder, key) => holder?.[key], globalThis);
}

/** Whether the package says that it can do without another, or needs it only for its development. @param {string} name */
function isOptional(name) {
  const { peerDependencies, optionalDependencies, devDependencies } = manifest();
  return name in { ...peerDependencies, ...optionalDependencies, ...devDependencies };
}

/** For an unbound name, the package's export that it is a slip for. @type {Map<string, string>} */
const slips = new Map();

/** Notes an export that differs from a name by one word in its middle, as `dayOfWeek` from `dayOfTheWeek`. @param {string} name @param {object} exports @returns {undefined} */
function noteSlip(name, exports) {
  const isLess = (/** @type {string} */ short, /** @type {string} */ long) => {
    const words = long.split(/(?=[A-Z][a-z])/);
    return words.slice(1, -1).some((_, at) => words.toSpliced(at + 1, 1).join('') === short);
  };
  // Short names such as `getName` and `getUserName` are often both meant.
  if (name.split(/(?=[A-Z][a-z])/).length < 4) return;
  const meant = Object.keys(exports).find((own) => isLess(own, name) || isLess(name, own));
  if (meant) slips.set(name, meant);
}

/** Under inference, what an error shows to be lacking, as an error of its own. @param {unknown} thrown */
function lackIn(thrown) {
  if (!settings.infer || !(thrown instanceof Error)) return;
  const message = String(thrown.message);
  const feature = NEWER_NAMES.exec(message)?.[0] ?? NEWER.find(([, it]) => it.test(message))?.[0];
  if (feature && !exists(feature)) {
    const reason = `it needs \`${feature}\`, which Node ${process.versions.node} lacks`;
    return classify(new Error(reason), 'unsupported');
  }
  const meant = slips.get(/^(\S+) is not defined$/.exec(message)?.[1] ?? '');
  if (meant)
    return classify(new ReferenceError(`${message}; did you mean \`${meant}\`?`), 'missing');
  const constant = BUILD_CONSTANT.exec(message)?.[1];
  if (constant)
    return classify(new Error(`it needs \`${constant}\`, which a build defines`), 'unsupported');
  const name = ABSENT_PACKAGE.exec(message)?.[1];
  return name && isOptional(name) ? classify(thrown, 'module', name) : undefined;
}

module.exports = { lackIn, noteSlip };

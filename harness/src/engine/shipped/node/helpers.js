// The functions that oxc's output calls, for decorators and `using`. It knows them as `babelHelpers`.

/** @param {Function[]} decorators @param {any} target @param {PropertyKey} [key] @param {PropertyDescriptor | null} [given] */
function decorate(decorators, target, key, given) {
  if (key === undefined)
    return decorators.reduceRight((type, decorator) => decorator(type) ?? type, target);
  const own = given === null ? Object.getOwnPropertyDescriptor(target, key) : given;
  const descriptor = decorators.reduceRight((old, apply) => apply(target, key, old) ?? old, own);
  if (descriptor) Object.defineProperty(target, key, descriptor);
  return descriptor;
}

/** @param {number} index @param {Function} decorator */
function decorateParam(index, decorator) {
  return (/** @type {unknown} */ target, /** @type {unknown} */ key) =>
    void decorator(target, key, index);
}

/** Records a type, if a library such as `reflect-metadata` is loaded. @param {string} key @param {unknown} value */
function decorateMetadata(key, value) {
  return Reflect.get(Reflect, 'metadata')?.(key, value) ?? (() => {});
}

/** The resources of one scope. `u` and `a` add one, `e` is set to the scope's error, and `d` ends it. */
function usingCtx() {
  /** @type {{resource: any, dispose: Function, awaits: boolean}[]} */
  const resources = [];
  const add = (/** @type {any} */ resource, /** @type {boolean} */ awaits) => {
    if (resource === null || resource === undefined) return resource;
    const dispose = (awaits && resource[Symbol.asyncDispose]) || resource[Symbol.dispose];
    if (typeof dispose !== 'function') throw new TypeError('Object is not disposable.');
    resources.push({ resource, dispose, awaits });
    return resource;
  };
  const fail = (/** @type {unknown} */ error) => {
    const both = { name: 'SuppressedError', error, suppressed: scope.e };
    scope.e = 'e' in scope ? Object.assign(new Error(), both) : error;
  };
  /** @returns {Promise<void> | undefined} */
  function end() {
    for (let last = resources.pop(); last; last = resources.pop()) {
      try {
        const result = last.dispose.call(last.resource);
        if (last.awaits) return Promise.resolve(result).catch(fail).then(end);
      } catch (error) {
        fail(error);
      }
    }
    if ('e' in scope) throw scope.e;
  }
  /** @type {{u: Function, a: Function, d: Function, e?: unknown}} */
  const scope = {
    u: (/** @type {unknown} */ resource) => add(resource, false),
    a: (/** @type {unknown} */ resource) => add(resource, true),
    d: end,
  };
  return scope;
}

module.exports = { decorate, decorateMetadata, decorateParam, usingCtx };

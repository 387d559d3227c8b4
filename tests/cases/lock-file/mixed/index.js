/**
 * @example
 * const prices = [1, 2];
 * sum(
 *   prices,
 * ) // 3
 */
exports.sum = (xs) => xs.reduce((a, b) => a + b, 0);
exports.tag = (s) => `<${s}>`;

/**
 * @example
 * total([1, 2]) //=> 3
 */
exports.addUp = (xs) => xs.reduce((a, b) => a + b, 0);

/**
 * @example
 * half(4) //=> 2
 * @example
 * format(half(4)) //=> '2'
 */
exports.half = (n) => n / 2;

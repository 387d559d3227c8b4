/**
 * Café ✓.
 *
 * @example
 * double(4) //=> 8
 * double(5) //=> 0
 */
function double(n) {
        return 2 * n;
}

module.exports = { double };

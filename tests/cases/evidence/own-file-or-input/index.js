const fs = require('node:fs');
const path = require('node:path');
exports.rate = () => fs.readFileSync(path.join(__dirname, 'rate.txt'), 'utf8');
exports.read = (name) => fs.readFileSync(path.resolve(name), 'utf8');

#!/usr/bin/env node
// Makes the npm packages: one for each platform, which holds its program, and `semeq`, which
// depends on them all as optional, so that npm installs the one that fits and runs no script.

const { execSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');

const USAGE = `usage: node packaging/npm/pack.js FOLDER [OS-CPU=]PROGRAM...
OS and CPU are as Node names them, such as linux-x64. The default is this machine's.`;
const ROOT = path.join(__dirname, '../..');

/**
 * The first value of a key in Cargo.toml.
 * @param {string} key
 * @returns {string}
 */
function fromCargo(key) {
  const manifest = fs.readFileSync(path.join(ROOT, 'Cargo.toml'), 'utf8');
  const value = manifest.match(new RegExp(`^${key} = (.*)`, 'm'))?.[1];
  return JSON.parse(value ?? '');
}

/**
 * Writes one package's archive into a folder.
 * @param {string} folder
 * @param {object} manifest What its package.json does not take from Cargo.toml.
 * @param {Record<string, string>} files The source of each file, by its name.
 */
function pack(folder, manifest, files) {
  const source = fs.mkdtempSync(path.join(tmpdir(), 'semeq-npm-'));
  try {
    for (const [name, from] of Object.entries({ ...files, LICENSE: path.join(ROOT, 'LICENSE') })) {
      fs.copyFileSync(from, path.join(source, name));
      fs.chmodSync(path.join(source, name), name.startsWith('semeq') ? 0o755 : 0o644);
    }
    const keys = ['version', 'description', 'license'];
    const shared = Object.fromEntries(keys.map((key) => [key, fromCargo(key)]));
    const json = JSON.stringify({ ...manifest, ...shared }, null, 2);
    fs.writeFileSync(path.join(source, 'package.json'), `${json}\n`);
    const archive = execSync('npm pack --silent', { cwd: source, encoding: 'utf8' }).trim();
    fs.copyFileSync(path.join(source, archive), path.join(folder, archive));
  } finally {
    fs.rmSync(source, { recursive: true });
  }
}

const [folder, ...programs] = process.argv.slice(2);
if (!folder || programs.length === 0) {
  console.error(USAGE);
  process.exit(2);
}
fs.mkdirSync(folder, { recursive: true });
/** @type {Record<string, string>} */
const optionalDependencies = {};
for (const argument of programs) {
  const [, os = process.platform, cpu = process.arch, program = argument] =
    argument.match(/^(\w+)-(\w+)=(.+)/) ?? [];
  const name = `semeq-${os}-${cpu}`;
  const file = os === 'win32' ? 'semeq.exe' : 'semeq';
  pack(folder, { name, os: [os], cpu: [cpu], preferUnplugged: true }, { [file]: program });
  optionalDependencies[name] = fromCargo('version');
}
pack(
  folder,
  {
    name: 'semeq',
    keywords: fromCargo('keywords'),
    bin: { semeq: 'semeq.js' },
    engines: { node: '>=20' },
    optionalDependencies,
  },
  { 'semeq.js': path.join(__dirname, 'semeq.js'), 'README.md': path.join(ROOT, 'README.md') },
);

//! A block that is cut at its markers computes what `node` computes for the whole of it.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;

use super::{document, tells_apart, verdicts_of};
use crate::project::Project;

const SEEDS: u64 = 12;
const STATEMENTS: usize = 50;
const START: &str = "let total = 0;\nconst log = [];\nconst fixed = Object.freeze({n: 0});";

/// Statements, each with an expression that shows its effect. `§` is any digit, and `¤` a number
/// that no other statement has.
const PARTS: &[(&str, &str)] = &[
    ("total += §", "total"),
    ("const a¤ = total * §, [b¤, {c¤ = §}] = [§, {}];", "[a¤, b¤, c¤]"),
    ("let n¤ = §\nconst bump¤ = () => ++n¤\nbump¤()\nn¤\n++\ntotal", "[bump¤(), n¤]"),
    ("var shared = (shared || 0) + §", "shared"),
    ("for (var i = 0, fs = []; i < §; i++) fs.push(() => i)\ni += 1", "fs.map((f) => f())"),
    ("if (total % 2) var {odd¤} = {odd¤: §}\nelse total++", "odd¤"),
    ("do total++\nwhile (total % 3)", "total"),
    ("outer: for (const x of [1, 2]) {\n  for (;;) { total += x; continue outer }\n}", "total"),
    (
        "switch (total % 2) {\n  case 0: log.push('even'); break\n  default: log.push(§)\n}",
        "log.at(-1)",
    ),
    ("try { fixed.n = § + 1; log.push('sloppy') } catch { log.push('strict') }", "log.at(-1)"),
    ("try { log = [] } catch (error) { log.push(error.name) }", "log.at(-1)"),
    ("function who¤() { return typeof this }", "who¤()"),
    ("F¤.mark = §\nfunction F¤() {}", "[F¤.mark, F¤.name]"),
    (
        "class K¤ {\n  #v = §\n  static of = () => new K¤\n  get v() { return this.#v }\n}",
        "K¤.of().v",
    ),
    ("const f¤ = function ()\n{ var total = §; return total }", "[f¤.name, f¤(), total]"),
    ("Promise.resolve().then(() => log.push('job ¤'))", "log.length"),
    ("const half¤ = total\n  / 2 / 1", "half¤"),
    ("if (total) /[/]\\/'/.test('') || total++", "total"),
    ("const t¤ = `a${[§].map((n) => `//${n}}`)}`", "t¤"),
    (
        "const o¤ = {var: §, import: 1, await: 2, catch() { var own = 1; return own }}",
        "[o¤.catch(), typeof own]",
    ),
    ("const escape¤ = escape('a b')", "[escape¤, typeof hoisted]"),
    ("total = [total, §]\n  .map((n) => n % 7)\n  .reduce((a, b) => a + b)", "[total, last(§)]"),
];
const MODULE_PARTS: &[(&str, &str)] = &[
    ("await null", "log.length"),
    ("const w¤ = await Promise.resolve(§).then((n) => n + total)", "[w¤, log.length]"),
    ("for await (var v of [§, §]) total += v", "[total, v]"),
    ("import {count as count¤, add as add¤} from './counter.mjs'\nadd¤(§)", "count¤"),
    ("export const e¤ = §", "[e¤, typeof import.meta.url, this]"),
];
const END: &str =
    "function last(n) { return n + total }\nfunction escape() { return 'own' }\nvar hoisted = 1";

#[test]
fn a_block_computes_what_node_does_for_the_whole() {
    let counter = "export let count = 0; export function add(n) { count += n }";
    let project = Project::new([("counter.mjs", counter)]);
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let (file, start, parts) = match seed % 3 {
            0 => {
                ("whole.mjs", format!("import 'node:os';\n{START}"), [PARTS, MODULE_PARTS].concat())
            }
            1 => ("whole.cjs", format!("'use strict';\n{START}"), PARTS.to_vec()),
            _ => ("whole.cjs", START.to_owned(), PARTS.to_vec()),
        };
        let mut chosen = Vec::new();
        for number in 0..STATEMENTS {
            let (statement, probe) = parts[rng.usize(..parts.len())];
            let mut fill = |template: &str| {
                let digits = template.chars().map(|c| if c == '§' { rng.digit(10) } else { c });
                digits.collect::<String>().replace('¤', &number.to_string())
            };
            chosen.push((fill(statement), fill(probe)));
        }

        let mut whole = start.clone();
        for (statement, probe) in &chosen {
            write!(whole, "\n{statement}\n;console.log(JSON.stringify([{probe}]));").unwrap();
        }
        project.write(file, format!("{whole}\n{END}"));
        let output = Command::new("node").arg(project.path(file)).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

        // Some results are spoiled, and exactly those must fail.
        let (mut block, mut due) = (start, String::new());
        for ((statement, probe), value) in
            chosen.iter().zip(String::from_utf8_lossy(&output.stdout).lines())
        {
            let (flaw, verdict) = if rng.u8(..8) == 0 { (" ", 'f') } else { ("", 'p') };
            write!(block, "\n{statement}\n;JSON.stringify([{probe}]); //=> `{value}{flaw}`")
                .unwrap();
            due.push(verdict);
        }
        project.write("a.md", document("js", &[format!("{block}\n{END}")]));
        assert_eq!(due.len(), STATEMENTS);
        assert_eq!(verdicts_of(&project, "a.md", &[]), due, "seed {seed}:\n{block}");
    }
}

#[test]
fn statements_are_read_by_the_whole_grammar() {
    let rows = [
        ("if (true) {} /'/.test(\"'\")", "true", "false"),
        ("class A extends class { b = 1 } {}\nnew A().b", "1", "2"),
        ("const n = 1\n{a: n, b: 2}", "{a: 1, b: 2}", "2"),
        ("try { await Promise.reject(1) } catch (n) { n + 1 } finally { 3 }", "2", "3"),
        ("if (true) { var bare\n[1, 2].length }", "2", "undefined"),
    ];
    tells_apart(&[], &rows);
}

//! `semeq serve`

use snapbox::str;

use crate::project::Project;

#[test]
fn the_whole_spec_has_the_same_verdicts_through_the_protocol() {
    let spec = concat!(env!("CARGO_MANIFEST_DIR"), "/spec");
    let served = format!("builtin='{}' serve", env!("CARGO_BIN_EXE_semeq"));
    let verdicts = |engine: &str| {
        let examples = Project::new([]).examples(&["test", spec, "--engine", engine]);
        Vec::from_iter(examples.iter().map(|it| format!("{} {}", it["id"], it["status"])))
    };
    let (inside, outside) = (verdicts("builtin"), verdicts(&served));
    assert!(!inside.is_empty());
    assert_eq!(inside.iter().zip(&outside).find(|(inside, outside)| inside != outside), None);
    assert_eq!(inside.len(), outside.len());
}

#[test]
fn a_conversation_keeps_its_state_until_a_reset() {
    let requests = r#"{"id": 1, "op": "hello", "protocol": 1}
{"id": 2, "op": "eval", "lang": "abs", "code": "n = 2; echo(n); [n]"}
{"id": 3, "op": "eval", "lang": "abs", "code": "n + 1", "expected": "3"}
{"id": 4, "op": "reset"}
{"id": 5, "op": "eval", "lang": "abs", "code": "n"}
"#;
    let run = Project::new([]).semeq(&["serve", "--lang", "abs"]).stdin(requests).assert();
    run.success().stdout_eq(str![[r#"
{"features":["define","timeout"],"id":1,"languages":["abs"],"name":"semeq","version":"[..]"}
{"id":2,"output":"2\n","value":"[2]"}
{"id":3,"output":"","value":"3"}
{"id":4}
{"error":{"kind":"unbound","message":"[..]"},"id":5,"output":""}

"#]]);
}

#[test]
fn an_unknown_language_is_refused() {
    let run = Project::new([]).semeq(&["serve", "--lang", "idoi"]).assert();
    run.code(2).stderr_eq("error: unknown language `idoi`; did you mean `idio`?\n");
}

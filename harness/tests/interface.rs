//! What a Rust program can learn of a run without parsing a report.

use semeq_harness::{
    Engine, ErrorKind, Language, Launcher, Outcome, Request, Severity, Shard, Status, Suite, Syntax,
};

struct Echo;

impl Engine for Echo {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        Outcome::value(request.code)
    }

    fn reset(&mut self) {}
}

fn language() -> [Language; 1] {
    [Language::new("echo", Syntax::default())]
}

fn document(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, text).expect("a writable file");
    file
}

#[test]
fn verdicts_and_warnings_are_data() {
    let file = document("```echo\na ;= a\nb\n;= c\nd ; = d\n```\n```other\ne ;= e\n```\n");
    let report =
        Suite::new([file.path()]).engine(Launcher::new("mine", language(), || Echo)).run().unwrap();
    let examples: Vec<_> = report.examples().collect();
    let statuses: Vec<_> = examples.iter().map(|example| example.status()).collect();
    assert_eq!(statuses, [Status::Passed, Status::Failed, Status::Skipped]);
    assert_eq!(
        (examples[1].code(), examples[1].lines(), examples[1].engine()),
        ("b", 3..=4, "mine")
    );
    assert!(examples[1].explanation().unwrap().contains("expected c, got b"));
    assert_eq!(
        examples[2].reason().unwrap(),
        "no engine runs `other`; add one with `Suite::engine`"
    );
    let warnings: Vec<_> =
        report.diagnostics().map(|message| (message.severity, message.lines)).collect();
    assert_eq!(warnings, [(Severity::Warning, Some(5..=5))]);
}

#[test]
fn errors_have_kinds() {
    let file = document("```echo\na ;= a\n```\n");
    let broken = Launcher::try_new("mine", language(), || Err::<Echo, _>("no licence"));
    let error = Suite::new([file.path()]).engine(broken).run().unwrap_err();
    assert_eq!(
        (error.kind(), &*error.to_string()),
        (ErrorKind::Engine, "the engine `mine` did not start: no licence")
    );
    assert_eq!(Suite::new([file.path()]).run().unwrap_err().kind(), ErrorKind::Settings);
    let report =
        Suite::new(["absent.md"]).engine(Launcher::new("mine", language(), || Echo)).run().unwrap();
    assert_eq!((report.is_success(), report.errors()[0].kind()), (false, ErrorKind::Read));
    assert_eq!((Shard::new(2, 2), Shard::new(0, 2)), ("2/2".parse().ok(), None));
}

//! Reads any bytes as the lock file of one small document.

use std::fs;
use std::path::Path;

use semeq_harness::{ErrorKind, Launcher, Suite};

use crate::LANGUAGES;

/// It has a pass, a failure, a skip, two equal examples that differ, and text that is no example.
const DOCUMENT: &str = "```arc\n(= n 1)\nn ;= 1\n(= n 2)\nn ;= 1\n(car 1) ;= 1\n```\n\
    ```arc skip\n1 ;= 1\n```\n```text\n(+ 1 “é”) ;= 3\n```\n";

/// Pieces of a lock file, parted by `¦`.
pub const MARKUP: &str = "# semeq lock 1:¦\t¦\n¦\r\n¦a.md¦../¦builtin¦-¦stated¦inferred¦pass¦marked¦\
    fail:crash¦skip:depends¦varies¦:error¦.00ff¦ [...] ¦ [below] ¦<<<<<<<¦(+ 1 “é”) ;= 3";

fn suite(folder: &Path) -> Suite {
    fs::write(folder.join("a.md"), DOCUMENT).expect("the folder can be written");
    let engine = Launcher::new("builtin", LANGUAGES.clone(), crate::engine);
    Suite::new([folder]).engine(engine).lock_file(folder.join("semeq.lock"))
}

pub fn seeds() -> Vec<Vec<u8>> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    assert!(suite(folder.path()).write_lock().expect("a lock file").is_success());
    vec![fs::read(folder.path().join("semeq.lock")).expect("a lock file")]
}

/// The file is refused and left alone, or else writing it again makes it right.
pub fn run(input: &[u8]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (suite, path) = (suite(folder.path()), folder.path().join("semeq.lock"));
    fs::write(&path, input).expect("the folder can be written");
    if let Err(error) = suite.run() {
        assert_eq!(error.kind(), ErrorKind::Read, "{error}");
        assert!(suite.write_lock().is_err() && fs::read(&path).is_ok_and(|now| now == input));
    } else {
        assert!(suite.write_lock().expect("it was read before").is_success());
        assert!(suite.check_lock().expect("what is written is read").is_success());
    }
}

//! The file as text.

use super::{Folder, verdicts};
use crate::ErrorKind;

const BLOCKS: [&str; 2] = ["give \"a  b\" ;= \"a  b\"\nraise no ;= 1", "1 ;= 1\n1 ;= 1"];

/// Projects have committed these ids, so they may never change.
const LOCKED: &str = "\
# semeq lock 1: document, id, engine, claim, state and text of each example
a.md\tf52aa35afc5191b6\ttally\tstated\tpass\tgive \"a b\" ;= \"a b\"
a.md\tfda9ee3031cad01e\ttally\tstated\tfail:error\traise no ;= 1
b.md\tb34281d30cc96935.f908\ttally\tstated\tpass\t1 ;= 1
b.md\tb34281d30cc96935.f908\ttally\tstated\tfail:result\t1 ;= 1
";

#[test]
fn version_1_is_written_the_same_everywhere() {
    assert_eq!(Folder::locked(&BLOCKS).read("semeq.lock"), LOCKED);
}

#[test]
fn any_line_ends_encoding_and_order_are_read() {
    let (header, rows) = LOCKED.split_once('\n').unwrap();
    let reversed = format!("{header}\n\n{}", Vec::from_iter(rows.lines().rev()).join("\n"));
    let wide = format!("\u{feff}{LOCKED}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts =
        [format!("\u{feff}{}", LOCKED.replace('\n', "\r\n")), LOCKED.replace('\n', "\r"), reversed];
    for bytes in texts.map(String::into_bytes).into_iter().chain([wide]) {
        let folder = Folder::new(&BLOCKS);
        folder.write("semeq.lock", bytes);
        let verdicts = verdicts(&folder.suite().run().unwrap());
        assert_eq!(verdicts, ["passed", "known unchanged", "passed", "known unchanged"]);
        assert!(folder.suite().check_lock().unwrap().is_success());
    }
}

#[test]
fn damage_is_refused_with_its_line_and_cause_and_is_not_overwritten() {
    let damaged = |old, new| LOCKED.replacen(old, new, 1);
    for (text, error) in [
        (damaged("b.md", "<<<<<<< HEAD\nb.md"), ":4: there is a merge conflict"),
        (format!("<<<<<<< HEAD\n{LOCKED}"), ":1: there is a merge conflict"),
        (damaged("lock 1", "lock 2"), ":1: it has version 2, and this semeq reads 1"),
        (damaged("lock 1", "baseline 1"), ":1: not a lock file"),
        (damaged("example\n", "example"), ":1: an entry is on the header's line"),
        (damaged("a.md\t", "a.md\tx"), ":2: `x"),
        (damaged("stated", "said"), ":2: expected `stated` or `inferred`, not `said`"),
        (damaged("fail:error", "fail:badly"), "`fail:badly` is not a state"),
        (LOCKED.replace('\t', "    "), ":2: expected a document, an id"),
        (LOCKED[..LOCKED.len() - 20].to_owned(), ":5: expected a document, an id"),
        (String::new(), ":1: it is empty"),
        ("\0\0\0".to_owned(), "it is a binary file"),
    ] {
        let folder = Folder::new(&BLOCKS);
        folder.write("semeq.lock", &text);
        let suite = folder.suite();
        for refusal in [suite.run().err(), suite.write_lock().err(), suite.update().err()] {
            let refusal = refusal.expect(error);
            assert!(refusal.to_string().contains(error), "{refusal}");
            assert_eq!(refusal.kind(), ErrorKind::Read);
        }
        assert_eq!(folder.read("semeq.lock"), text);
    }
}

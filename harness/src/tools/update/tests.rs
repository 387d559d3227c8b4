//! Updates small documents on an engine whose results the code itself spells out.

use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;
use proptest::sample::select;
use tempfile::TempDir;

use super::*;
use crate::read::scan::tests::languages;
use crate::read::scan::tests::properties::{jumble, nested_examples, seeded};
use crate::{Answer, Engine, Language, Launcher, Outcome, Request, Suite, Syntax};

/// `(f VALUE)` gives a value, `(say "OUTPUT" VALUE)` prints first, and `(raise KIND MESSAGE)`
/// raises. A `|` in any of them is a line break.
struct Echo;

impl Engine for Echo {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        static CALLS: AtomicUsize = AtomicUsize::new(0);
        let call = request.code.lines().last().unwrap_or_default().replace('|', "\n");
        let call = call.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or("f 0");
        let (name, rest) = call.split_once(' ').unwrap_or((call, ""));
        let two = |separator| rest.split_once(separator).unwrap_or((rest, ""));
        match name {
            "say" => {
                let (output, value) = two("\" ");
                Outcome { output: output.replace('"', ""), ..Outcome::value(value) }
            }
            "raise" => Outcome::error(two(" ").0, two(" ").1),
            "loop" => Answer::Stopped("timed out".into()).into(),
            "clock" => Outcome::value(CALLS.fetch_add(1, Ordering::Relaxed).to_string()),
            "shows" => Outcome { matches: Some(false), ..Outcome::value(rest) },
            "gap" => {
                let matches = Some(request.expected == Some("a\n<BLANKLINE>\nb"));
                Outcome { output: "a\n\nb\n".into(), matches, ..Outcome::value("") }
            }
            "union" => Outcome::value("\"∪\""),
            _ => Outcome::value(rest.replace("\\u00e9", "é")),
        }
    }

    fn reset(&mut self) {}
}

/// One document in a folder of its own.
struct Folder(TempDir);

impl Folder {
    fn with(bytes: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::write(folder.file(), bytes).unwrap();
        folder
    }

    fn file(&self) -> PathBuf {
        self.0.path().join("a.lisp.md")
    }

    fn bytes(&self) -> Vec<u8> {
        fs::read(self.file()).unwrap()
    }

    /// Besides the scanner's languages there is `text`, whose values are not read as data.
    fn suite(&self) -> Suite {
        let syntax = Syntax::default().line_comment("//").bracket("[", "]").prompt(">>>").doctest();
        let mut all = languages();
        all.iter_mut().for_each(|language| language.profile.bare_strings = language.name == "calc");
        all.push(Language::new("text", syntax));
        Suite::new([self.file()]).engine(Launcher::new("echo", all, || Echo))
    }

    fn update(&self) -> Update {
        let mut update = self.suite().update().unwrap();
        update.save();
        update
    }
}

fn refusals(update: &Update) -> Vec<Refusal> {
    update.drafts.iter().flat_map(|draft| &draft.refusals).map(|&(_, refusal)| refusal).collect()
}

#[track_caller]
fn assert_bytes(before: &[u8], after: &[u8]) {
    let folder = Folder::with(before);
    let update = folder.update();
    assert_eq!(refusals(&update), []);
    assert_eq!(String::from_utf8_lossy(&folder.bytes()), String::from_utf8_lossy(after));
    assert_eq!(folder.bytes(), after);
    assert_eq!((update.exit_status(), folder.suite().run().unwrap().exit_status()), (0, 0));
}

/// Checks a document in which each `«old→new»` is a change, under each kind of line end.
#[track_caller]
fn assert_document(marked: &str) {
    let (mut before, mut after) = (String::new(), String::new());
    for piece in marked.split(['«', '»']) {
        let (old, new) = piece.split_once('→').unwrap_or((piece, piece));
        before += old;
        after += new;
    }
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let saved = |text: &str| text.replace('\n', line_end).into_bytes();
        assert_bytes(&saved(&before), &saved(&after));
    }
}

#[track_caller]
fn assert_block(tag: &str, marked: &str) {
    assert_document(&format!("```{tag}\n{marked}\n```\n"));
}

#[test]
fn only_the_value_changes() {
    assert_block(
        "lisp",
        "(f 1)   ;=  «22→1»   ; why\n(f (1 2)) ;= (1  2)\n(f 3)\n;; => «4→3» (a count)",
    );
    assert_block(
        "lisp",
        "(f \"```\") ;= «1→\"```\"»\n(f 1)\u{a0};=\u{a0}«2→1»\u{a0}(a\u{a0}count)",
    );
}

#[test]
fn an_empty_expectation_is_filled_in() {
    assert_block(
        "lisp",
        "(f 1) ;=«→ 1»\n(f 2) ;= «→2»\n(f 3) ;= «→3 »; why\n(f 4.5) ;~ «→4.5» ; why",
    );
    assert_document("    (f 1) ;=«→ 1»");
    assert_document("```lisp\n\u{200b}> (f 1)\n\u{200b}«2→1»\n```");
}

#[test]
fn result_comments_and_the_lines_below_a_call_are_rewritten() {
    assert_block("calc", "(f [1]) # «[2]→[1]»\n(f 2) #«→ 2»\n(f 3) # prose\n(f 4) #=> «5→4»");
    assert_block("calc", "(raise K new words)\nERROR: «old words→new words»");
    assert_block("calc", "(f \"a,x,y\")\n«b,x→a,x,y»");
}

#[test]
fn an_approximate_value_keeps_its_digits() {
    assert_block(
        "lisp",
        "(f (1.4142 2.7182 3)) ;~ «(1.5 2.70)→(1.4 2.72 3)»\n(f 0.0004) ;~ «1.5→0.0004»",
    );
}

#[test]
fn an_error_is_replaced_by_its_kind_or_its_message() {
    assert_block("lisp", "(raise K a b) ;! «Other→K» ; why\n(raise K a b) ;! «c d→a b»");
    assert_block("lisp", "(raise K a) ;! «Other→K» (a remark)\n(raise K a) ;! K -- a remark");
    assert_block("lisp", "(raise K no key (got b)) ;! «no key (got a)→no key (got b)»");
    assert_block("lisp", "> (raise KeyError a b)\nat 1\n«TypeError: c→KeyError: a b»");
}

#[test]
fn printed_lines_grow_and_shrink() {
    assert_document(
        "> ```lisp\n> (say \"a||  b|\" 1) ;> «x→a\n>                   ;>\n>                   ;>   b»\n> ;= «2→1»\n> ```",
    );
    assert_block("lisp", "(say \"a|\" 1)\n;> «x\n;> y→a»\n;= 1\n(say \"b|\" 1) ;>«→ b»");
}

#[test]
fn a_wrapped_value_stays_wrapped_and_keeps_its_remarks() {
    assert_block("lisp", "(f ((0 1) (2 3)))\n;= ((0 1) ; low\n;   (2 «9→3»)) ; high");
    assert_block("lisp", "(f ((0 1 7) (2 3)))\n;= ((0 1«→ 7»)\n;   (2 3))");
    assert_block("lisp", "(f ())\n;= «(1\n;   2)→()» ; why");
}

#[test]
fn a_value_that_grows_continues_in_its_containers() {
    assert_document(
        "1. > ```text\n   > (f [|  1|]) //=> «2→[\n   >             //     1\n   >             //   ]» // why\n   > ```",
    );
    assert_document("-\t```text\n\t(f [1|2])\n\t;=«→ [1\n\t;  2]»\n\t```");
}

#[test]
fn a_transcript_is_rewritten_under_its_prompt() {
    assert_document("> ```lisp\n>   > (say \"a||b|\" 1)\n>   «2→a\n>\n>   b\n>   1» ; why\n> ```");
    assert_block("text", ">>> (say \"a|b|\" )\n«c→a\nb»\n>>> (gap)\n«c→a\n<BLANKLINE>\nb»");
}

#[test]
fn a_page_saved_from_the_web_keeps_its_form() {
    assert_document("Text ```>(f 1) «2→1» ``` and ```>(say \"3|4|\" 5) «6→3 4 5» ```");
    assert_document("````(f 1) ;= «2→1»\n````");
}

#[test]
fn each_encoding_is_kept() {
    let (before, after) =
        ("# Été\r\n    (f \"\\u00e9\") ;= 1\r\n", "# Été\r\n    (f \"\\u00e9\") ;= \"é\"\r\n");
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| encoding_rs::MACINTOSH.decode(text.as_bytes()).0.as_bytes().into(),
    ];
    for encode in encodings {
        assert_bytes(&encode(before), &encode(after));
    }
}

#[test]
fn what_must_not_be_recorded_is_refused_and_the_rest_is_written() {
    let cases = [
        ("lisp", "(loop) ;= 1", Refusal::NoResult),
        ("lisp", ";= 1", Refusal::NoResult),
        ("lisp", "(raise unbound x) ;! K", Refusal::Mistake),
        ("lisp", "(raise syntax x) ;=", Refusal::Mistake),
        ("lisp", "(raise K x) ;= 1", Refusal::ValueToError),
        ("lisp", "> (raise K x)\n1", Refusal::ValueToError),
        ("lisp", "(f 1) ;! K", Refusal::ErrorToValue),
        ("lisp", "> (f 1)\nError: x", Refusal::ErrorToValue),
        ("calc", "(raise K x) # some words", Refusal::MayBeProse),
        ("lisp", "(f #<fn>) ;=", Refusal::Unreadable),
        ("lisp", "(f 1) ;= (1 ; one\n; 2)", Refusal::InnerComments),
        ("lisp", "> (f 1)\n2\n\nAnd then:", Refusal::InnerProse),
        ("lisp", "(union) ;= 1", Refusal::Unencodable),
        ("lisp", "> (say \"```|\" 1)\n2", Refusal::ClosesFence),
        ("lisp", "> (say \"> (f 1)|\" 1)\n2", Refusal::ChangesExamples),
        ("text", "(f ...) ;=", Refusal::ChangesExamples),
        ("text", "(f a|b) ;=", Refusal::ChangesExamples),
        ("text", ">>> (shows 1)", Refusal::SetUp),
        ("lisp", "(clock) ;=", Refusal::StillFails),
    ];
    for (tag, code, refusal) in cases {
        let document = |value| {
            let other = format!("```lisp\n(f 1) ;= {value}\n```\n");
            [b"caf\xe9\n", format!("{other}```{tag}\n{code}\n```\n{other}").as_bytes()].concat()
        };
        let folder = Folder::with(document(2));
        let update = folder.update();
        assert_eq!((refusals(&update), update.exit_status()), (vec![refusal], 1), "{code}");
        assert_eq!(folder.bytes(), document(1), "{code}");
    }
}

#[test]
fn nothing_is_written_on_which_engines_disagree() {
    struct Two;
    impl Engine for Two {
        fn eval(&mut self, _: &Request<'_>) -> Outcome {
            Outcome::value("2")
        }
        fn reset(&mut self) {}
    }
    let folder = Folder::with("    (f 1) ;= 2\n    (f 2) ;= 3");
    let suite = folder.suite().engine(Launcher::new("two", languages(), || Two));
    let mut update = suite.update().unwrap();
    update.save();
    assert_eq!(refusals(&update), [Refusal::StillFails]);
    assert_eq!(folder.bytes(), b"    (f 1) ;= 2\n    (f 2) ;= 2");
}

#[test]
fn a_file_that_changed_meanwhile_is_left_whole() {
    let folder = Folder::with("    (f 1) ;=");
    let mut update = folder.suite().update().unwrap();
    fs::write(folder.file(), "edited").unwrap();
    update.save();
    assert_eq!((update.exit_status(), folder.bytes()), (2, b"edited".to_vec()));
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);
}

#[test]
fn a_file_of_mixed_encodings_or_without_write_permission_is_left_whole() {
    let mixed = b"caf\xe9 na\xc3\xafve\n\n    (f 1) ;=";
    let folder = Folder::with(mixed);
    assert_eq!((folder.update().exit_status(), folder.bytes()), (2, mixed.to_vec()));

    let folder = Folder::with("    (f 1) ;=");
    let mut permissions = fs::metadata(folder.file()).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.file(), permissions).unwrap();
    assert_eq!((folder.update().exit_status(), folder.bytes()), (2, b"    (f 1) ;=".to_vec()));
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_the_mode_is_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with("    (f 1) ;=");
    let target = folder.0.path().join("target.md");
    fs::rename(folder.file(), &target).unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o751)).unwrap();
    symlink("target.md", folder.file()).unwrap();
    assert_eq!(folder.update().exit_status(), 0);
    assert!(folder.file().is_symlink());
    assert_eq!(fs::read(&target).unwrap(), b"    (f 1) ;= 1");
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o751);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn one_update_makes_any_nesting_pass_and_a_second_changes_nothing(text in nested_examples()) {
        let folder = Folder::with(&text);
        prop_assert_eq!(folder.update().exit_status(), 0);
        let once = folder.bytes();
        prop_assert_eq!(folder.suite().run().unwrap().summary().passed, text.matches("(f ").count());
        prop_assert!(folder.update().drafts.is_empty());
        prop_assert_eq!(folder.bytes(), once);
    }

    #[test]
    fn a_second_update_of_any_text_changes_nothing(
        tag in select(vec!["lisp", "calc", "text"]),
        call in select(vec!["(f (1 2)) ;=", "(f [1|2]) ;=", "> (say \"a|\" 1)\n", "(say \"a|b|\" 1) ;>"]),
        (before, after) in (jumble(), jumble()),
    ) {
        let folder = Folder::with(format!("```{tag}\n{before}\n{call}{after}"));
        folder.suite().update().unwrap().write_diff(false, &mut io::sink()).unwrap();
        folder.update().write_summary(false, &mut io::sink()).unwrap();
        let once = folder.bytes();
        drop(folder.update());
        prop_assert_eq!(folder.bytes(), once);
    }
}

use proptest::prelude::*;
use serde_json::json;

use super::*;

fn read(text: &str) -> Result<Outline<'_>, Malformed> {
    outline(text, &[], Leniency::Exact)
}

fn notebook(source: &str, printed: &str) -> String {
    let outputs = json!([{"output_type": "stream", "name": "stdout", "text": printed}]);
    let source = Vec::from_iter(source.split_inclusive('\n'));
    let cell =
        json!({"cell_type": "code", "execution_count": 1, "source": source, "outputs": outputs});
    format!("{:#}", json!({"cells": [cell], "nbformat": 4}))
}

fn saved_text(text: &str) -> Option<String> {
    match read(text).ok()?.blocks.pop()?.saved? {
        SavedOutput::Text(shown) => Some(shown.text),
        _ => None,
    }
}

#[test]
fn escapes_are_decoded_and_keep_their_places() {
    let text = r#"{"nbformat": 4, "cells": [{"cell_type": "code", "source": ["a\"\u00e9\r\n", "\ud83d\ude00b"]}]}"#;
    let listing = read(text).expect("it is valid").blocks.remove(0).listing;
    assert_eq!(listing.text(), "a\"é\n😀b");
    assert_eq!(listing.original(2..4), r"\u00e9");
    assert_eq!(listing.original(9..10), "b");
}

#[test]
fn damage_is_reported_at_its_place() {
    for (text, cause, rest) in [
        (r#"{"nbformat": 3, "worksheets": []}"#, "version 3", "\"nbformat\""),
        (r#"{"nbformat": 4}"#, "missing field `cells`", "}"),
        ("{\"nbformat\": 4,\n<<<<<<< HEAD", "key must be a string", "<<<<<<<"),
        (r#"{"nbformat": 4, "cells": [{"cell_type": "code", "source": [7]}]}"#, "a string", "7"),
    ] {
        let Err(Malformed { problem, at }) = read(text) else { panic!("{text} was read") };
        assert!(problem.contains(cause), "{problem}");
        assert!(text[at..].starts_with(rest), "{problem} at {}", &text[at..]);
    }
}

proptest! {
    #[test]
    fn any_text_is_read_and_rewritten_whole(source in "a[^\r]*", old in "a[^\r]*b", new in "a[^\r]*b") {
        let mut text = notebook(&source, &old);
        let block = read(&text).expect("it is valid").blocks.remove(0);
        prop_assert_eq!(block.listing.text(), &source);
        let Some(SavedOutput::Text(shown)) = block.saved else { panic!("no output was read") };
        prop_assert_eq!(shown.text, old);

        let (span, json) = rewrite_outputs(&text, shown.span.start, "", &new).expect("it is plain");
        text.replace_range(span, &json);
        prop_assert_eq!(saved_text(&text), Some(new));
    }
}

use super::*;

fn inferred(path: &str, text: &str) -> Vec<String> {
    described(&scan_with(path, text, true))
}

fn introduced_by(prose: &str) -> String {
    format!("```lisp\n(a)\n```\n\n{prose}\n\n```\n 1\n2\n```\n")
}

const CLAIM: &str = "lisp: (a) prints \" 1\\n2\" -> AnyValue";

#[test]
fn an_introduced_block_is_output_in_every_format() {
    let rst = ".. code:: lisp\n\n   (a)\n\nThis prints::\n\n    1\n   2\n";
    let html = "<pre class=lisp>(a)</pre>\n<p><b>Output</b>:</p>\n<pre>\n 1\n2\n</pre>";
    assert_eq!(inferred("a.md", &introduced_by("Output:")), [format!("2 {CLAIM}")]);
    assert_eq!(inferred("a.rst", rst), [format!("3 {CLAIM}")]);
    assert_eq!(inferred("a.html", html), [format!("1 {CLAIM}")]);
    assert!(steps("a.md", &introduced_by("Output:"))[0].ends_with("OptionalSetup"));
}

#[test]
fn an_introduction_says_nothing_but_that_output_follows() {
    let is_claim = |prose| inferred("a.md", &introduced_by(prose))[0].ends_with(CLAIM);
    for prose in ["**Output:**", "### Output", "Save it. Running it will print the following:"] {
        assert!(is_claim(prose), "{prose}");
    }
    for prose in
        ["To print it:", "Example output:", "It prints something like:", "Then:", "A.\n\nOutput:"]
    {
        assert!(!is_claim(prose), "{prose}");
    }
}

#[test]
fn a_block_with_claims_of_its_own_keeps_them() {
    let steps = inferred("a.md", &introduced_by("Output:").replace("(a)", "(a) ;= 3"));
    assert!(steps[0] == "2 lisp: (a) -> 3" && steps[1].ends_with("(skipped)"), "{steps:?}");
    let steps = inferred("a.md", &introduced_by("Output:").replace(" 1\n2", "b ;= 4"));
    assert_eq!(steps[1], "8 lisp: b -> 4");
}

#[test]
fn a_testoutput_belongs_to_the_last_testcode_of_its_group() {
    let text =
        ".. testcode:: g\n\n   a\n\n.. testcode::\n\n   b\n\n.. testoutput:: g\n\n   1\n\n   2\n";
    let expected =
        ["3 python: a prints \"1\\n\\n2\" -> AnyValue", "7 python: b prints \"\" -> Setup"];
    assert_eq!(steps("a.rst", text), expected);
    assert_eq!(warned_lines("a.rst", &text.replace("testoutput:: g", "testoutput:: h")), [9]);
}

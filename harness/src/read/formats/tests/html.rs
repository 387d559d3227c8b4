use super::*;
use crate::read::formats::{DocumentFormat, Replacement};

fn html(text: &str) -> Vec<String> {
    steps("a.html", text)
}

#[test]
fn a_heading_is_its_text() {
    let text =
        "<H1>A &amp;\n<i>b</i></H1><h3><code>c</code><a class='headerlink'>¶</a></h3><h7>d</h7>";
    assert_eq!(headings("a.html", text), ["1 A & b", "3 `c`"]);
}

#[test]
fn code_loses_its_tags_and_entities() {
    let text =
        "<pre>\n<span class=gp>&gt;&#62;&#x3e; </span>a &lt b && c<!-- d -->\n&quot;é&quot;</pre>";
    assert_eq!(html(text), ["2 python: a < b && c -> \"é\""]);
    let document = document("a.html", text);
    let written = document.blocks[0].steps[0].check.written().unwrap();
    assert_eq!(&text[written.span.clone()], "&quot;é&quot;");
}

#[test]
fn lines_may_be_parted_by_elements_and_numbered() {
    assert_eq!(html("<pre>lisp> a<br>1<br/></pre>"), ["1 lisp: a -> 1"]);
    assert_eq!(html("<pre><div>lisp> a</div><div>1</div></pre>"), ["1 lisp: a -> 1"]);
    assert_eq!(html("<pre><span class=linenos>1</span>a ;= 1</pre>"), ["1 lisp: a -> 1"]);
}

#[test]
fn a_class_names_the_language() {
    for opening in [
        "<pre><code class=\"hljs language-calc\">",
        "<pre class='sourceCode calc'>",
        "<pre data-lang=calc>",
        "<div class=\"highlight-calc notranslate\"><div class=highlight><pre>",
    ] {
        assert_eq!(html(&format!("{opening}a ;= 1</pre>")), ["1 calc: a -> 1"], "{opening}");
    }
    assert_eq!(html("<div class=lang-calc>Text<pre>a ;= 1</pre>"), ["1 lisp: a -> 1"]);
}

#[test]
fn scripts_and_comments_hold_no_examples() {
    let text =
        "<script>'<pre>(a) ;= 1</pre>'</script><!-- <pre>b</pre> --><textarea><pre>c</textarea>";
    assert!(html(text).is_empty());
    assert!(warned_lines("a.html", text).is_empty());
    assert_eq!(html("<!-- semeq: skip -->\n<pre>a ;= 1</pre>"), ["2 lisp: a -> 1 (skipped)"]);
}

#[test]
fn what_is_not_read_gets_a_warning() {
    let text =
        "<p>(a) ;= 1</p>\n<code>&gt;&gt;&gt; b<br>2</code>\n<code>(c) ;= 3</code>\n<pre>d ;= 4";
    assert_eq!(warned_lines("a.html", text), [1, 2, 4]);
    assert_eq!(html(text), ["4 lisp: d -> 4"]);
}

/// What replaces the part of a document that stands between `«` and `»`.
fn encoded(path: &str, marked: &str, text: &str) -> Result<String, &'static str> {
    let start = marked.find('«').unwrap();
    let span = start..marked.find('»').unwrap() - '«'.len_utf8();
    let document = &marked.replace(['«', '»'], "");
    let replacement = Replacement { document, block: span.clone(), span, text };
    (DocumentFormat::of(path.as_ref()).encode)(&replacement)
}

#[test]
fn new_text_is_escaped_and_leaves_the_tags_paired() {
    assert_eq!(encoded("a.html", "<pre>\n«1»</pre>", "<a&b>").unwrap(), "&lt;a&amp;b&gt;");
    assert_eq!(encoded("a.html", "<i>«1</i><b>2</b><u>3»</u>", "4").unwrap(), "4</i><u>");
    assert_eq!(encoded("a.html", "\n <i>«1»</i>", "2\n <i>3").unwrap(), "2\n 3");
    assert!(encoded("a.html", "<pre>«1&q»uot;</pre>", "2").is_err());
}

#[test]
fn markdown_has_escapes_only_in_preformatted_text() {
    assert_eq!(encoded("a.md", "<pre><code>«1»\n</code></pre>", "<").unwrap(), "&lt;");
    assert_eq!(encoded("a.md", "```\n«1»\n```\n</pre>", "<").unwrap(), "<");
}

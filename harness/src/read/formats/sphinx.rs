//! Sphinx's directives that hold code, which reStructuredText and MyST spell in their own ways.
//!
//! ```text
//! .. doctest:: group            ```{doctest} group
//!    :options: +SKIP            :options: +SKIP
//! ```

use super::directive::{language_of, words};
use super::indentation;
use crate::classify::marks::rules::{IPYTHON_VERBATIM, UNCLEAR_MARK};
use crate::classify::marks::unclear;
use crate::language::unquoted;
use crate::model::{
    Attributes, CodeBlock, Extent, Form, Include, Listing, Mark, Notice, Outline, Role, Rule, Span,
    SphinxTest, Tag, is_among, lines,
};

/// The directives that show code, in the language that their argument names.
const LISTINGS: [&str; 5] = ["code", "code-block", "code-cell", "sourcecode", "ipython"];

/// The directives that Sphinx tests. Their argument names groups.
const TESTS: [(&str, Role); 5] = [
    ("doctest", Role::Shown),
    ("testcode", Role::Program),
    ("testoutput", Role::Output),
    ("testsetup", Role::Setup),
    ("testcleanup", Role::Cleanup),
];

/// The directives that name the module which a page is about, after any `py:`.
const MODULES: [&str; 3] = ["module", "currentmodule", "automodule"];

/// The options of a test that bear only on how it is displayed.
const DISPLAY_OPTIONS: [&str; 3] = ["hide", "trim-doctest-flags", "no-trim-doctest-flags"];

/// The options with which Sphinx compares, unless its configuration names others.
pub(crate) const DEFAULT_OPTIONS: [&str; 4] =
    ["+ELLIPSIS", "+IGNORE_EXCEPTION_DETAIL", "+DONT_ACCEPT_TRUE_FOR_1", "+ALLOW_NO_MODULE"];

/// The lines with which the `ipython` directive says how to treat the next input.
const PSEUDO_DECORATORS: [&str; 6] =
    ["@verbatim", "@suppress", "@doctest", "@savefig", "@okexcept", "@okwarning"];

/// The first line of a directive.
pub(super) struct Directive<'a> {
    pub name: &'a str,
    pub argument: &'a str,
    /// Where the line is in the document.
    pub header: Span,
}

/// A line such as `:name: value`, with the indented lines that continue it.
struct Field {
    name: String,
    value: String,
    span: Span,
}

impl<'a> Directive<'a> {
    pub fn holds_code(&self) -> bool {
        is_among(&LISTINGS, self.name) || self.is_test()
    }

    pub fn is_test(&self) -> bool {
        self.role().is_some()
    }

    fn role(&self) -> Option<Role> {
        TESTS.iter().find(|(name, _)| name.eq_ignore_ascii_case(self.name)).map(|&(_, role)| role)
    }

    /// Adds the directive to an outline, if it refers to a module or to a file.
    pub fn add_reference(&self, body: &str, attributes: &Attributes, outline: &mut Outline<'a>) {
        // A path such as `<isonum.txt>` names a file of docutils' own.
        let is_standard = self.argument.starts_with('<');
        if MODULES.contains(&self.name.trim_start_matches("py:")) {
            outline.modules.push((self.header.start, self.argument));
        } else if matches!(self.name, "include" | "literalinclude") && !is_standard {
            let options = fields(body, 0).0.into_iter().map(|field| (field.name, field.value));
            let options: Vec<_> = options.collect();
            let is_literal = options.iter().any(|(name, _)| name == "literal" || name == "code");
            outline.includes.push(Include {
                place: self.header.clone(),
                path: self.argument.to_owned(),
                is_code: is_literal || self.name == "literalinclude",
                options,
                attributes: attributes.clone(),
            });
        }
    }

    /// The block in the lines below the directive, which may start with options.
    pub fn block(
        &self,
        source: &Listing<'a>,
        body: Span,
        attributes: Attributes,
        notices: &mut Vec<Notice>,
    ) -> CodeBlock<'a> {
        let (fields, start) = fields(&source.text()[..body.end], body.start);
        let listing = indentation::dedented(source, start..body.end);
        let form = Form::Delimited { header: self.header.clone() };
        let mut block = CodeBlock { attributes, ..CodeBlock::new(listing, form) };
        for field in &fields {
            let (place, extent) =
                (source.locate(field.span.clone()), Extent::Span(block.listing.span()));
            let mark = self.mark_of(field).map(|rule| Mark::new(rule, place, extent).inferred());
            block.attributes.marks.extend(mark);
        }
        if self.name == "ipython" {
            read_pseudo_decorators(&mut block);
        }
        let Some(role) = self.role() else {
            let name = words(self.argument).next().map(language_of);
            block.tag = name.map(|name| Tag::new(name, self.header.clone()));
            let is_unrun =
                |field: &Field| field.name == "tags" && field.value.contains("skip-execution");
            block.attributes.skip |= fields.iter().any(is_unrun);
            return block;
        };
        block.tag = Some(Tag::new("python", self.header.clone()));
        let attributes = &mut block.attributes;
        (attributes.role, attributes.sphinx_test) = (role, Some(SphinxTest::Directive));
        attributes.setup |= matches!(role, Role::Program | Role::Setup | Role::Cleanup);
        let groups = self.argument.split(',').map(str::trim).filter(|group| !group.is_empty());
        attributes.groups = groups.map(str::to_owned).collect();
        use_default_options(attributes);
        for field in fields {
            if let Err(problem) = set_option(attributes, &field) {
                notices.push(Notice::warning(problem, source.locate(field.span)));
            }
        }
        block
    }

    /// The rule of the skip mark that an option is, unless it is one of Sphinx's own.
    fn mark_of(&self, Field { name, value, .. }: &Field) -> Option<&'static Rule> {
        let is_unclear = match name.as_str() {
            "verbatim" if self.name == "ipython" => return Some(&IPYTHON_VERBATIM),
            "skipif" if self.is_test() => false,
            "options" => {
                value.split([',', ' ']).any(|it| !it.starts_with('-') && unclear::has_skip(it))
            }
            _ if self.name == "ipython" && unclear::is_near(name, "verbatim") => true,
            _ => unclear::forbids_running(&format!("{name}={value}")),
        };
        is_unclear.then_some(&UNCLEAR_MARK)
    }
}

/// Takes lines such as `@suppress` out of an `ipython` block, and marks what `@verbatim` is for.
fn read_pseudo_decorators(block: &mut CodeBlock<'_>) {
    let text = block.listing.text();
    let is_session = text.contains("In [");
    let mut edits = Vec::new();
    for line in lines(text, 0) {
        let word = text[line.clone()].split_whitespace().next().unwrap_or_default();
        if word == "@verbatim" && is_session {
            let input = lines(text, line.end + 1).find(|next| text[next.clone()].contains("In ["));
            let extent = Extent::Span(block.listing.locate(input.unwrap_or(line.clone())));
            let place = block.listing.locate(line.clone());
            block.attributes.marks.push(Mark::new(&IPYTHON_VERBATIM, place, extent));
        }
        if PSEUDO_DECORATORS.contains(&word) {
            // In plain code, only the block's reader can tell where the next statement ends.
            edits.push((line, if word == "@verbatim" && !is_session { "# @verbatim" } else { "" }));
        }
    }
    if !edits.is_empty() {
        block.listing = block.listing.edited(edits);
    }
}

/// Has a block compared as Sphinx compares it.
pub(super) fn use_default_options(attributes: &mut Attributes) {
    attributes.options = DEFAULT_OPTIONS.map(str::to_owned).into();
}

fn set_option(
    attributes: &mut Attributes,
    Field { name, value, .. }: &Field,
) -> Result<(), String> {
    match name.as_str() {
        "options" => {
            for option in value.split([',', ' ']).filter(|option| !option.is_empty()) {
                match option {
                    "+SKIP" => attributes.skip = true,
                    _ if option.starts_with(['+', '-']) => {
                        attributes.options.push(option.to_owned());
                    }
                    _ => return Err(format!("the option `{option}` must start with `+` or `-`")),
                }
            }
        }
        "skipif" => attributes.skip_also_if(value),
        "pyversion" => {
            let clauses: Option<Vec<String>> = value.split(',').map(version_test).collect();
            let clauses = clauses.ok_or(format!("`{value}` is not a range of versions"))?;
            attributes.skip_also_if(&format!("not ({})", clauses.join(" and ")));
        }
        _ if DISPLAY_OPTIONS.contains(&name.as_str()) => {}
        _ => return Err(format!("`{name}` is not a known option of this directive")),
    }
    Ok(())
}

/// Python code that tells whether its version meets a clause such as `>= 3.9`.
fn version_test(clause: &str) -> Option<String> {
    const OPERATORS: [&str; 7] = ["~=", "==", "!=", "<=", ">=", "<", ">"];
    let clause = clause.trim();
    let operator = OPERATORS.into_iter().find(|operator| clause.starts_with(operator))?;
    let version = clause[operator.len()..].trim();
    let prefix = version.strip_suffix(".*");
    let numbers = prefix.unwrap_or(version).split('.').map(|number| number.parse().ok());
    let mut numbers: Vec<u32> = numbers.collect::<Option<_>>()?;
    let compare = |operator: &str, numbers: &[u32]| {
        format!("[*__import__('sys').version_info[:{}]] {operator} {numbers:?}", numbers.len())
    };
    if operator == "~=" {
        let series = compare("==", &numbers[..numbers.len() - 1]);
        return Some(format!("{} and {series}", compare(">=", &numbers)));
    }
    if prefix.is_none() {
        numbers.resize(3, 0);
    }
    Some(compare(operator, &numbers))
}

/// The options from a line on, and where the content after them starts. MyST may also set them
/// between two lines of `---`, without their first colon.
fn fields(text: &str, start: usize) -> (Vec<Field>, usize) {
    let is_rule = |line: &Span| text[line.clone()].trim_end() == "---";
    let mut rest = lines(text, start);
    let rules = rest.next().filter(is_rule).and_then(|first| Some((first, rest.find(is_rule)?)));
    let (lead, area) = match &rules {
        Some((first, last)) => ("", first.end + 1..last.start),
        None => (":", start..text.len()),
    };
    let (mut fields, mut indent) = (Vec::<Field>::new(), 0);
    for span in lines(&text[..area.end], area.start) {
        let line = &text[span.clone()];
        let depth = indentation::width(indentation::of(line));
        let field = line.trim().strip_prefix(lead).and_then(|line| line.split_once(':'));
        let field = field.filter(|(name, value)| {
            let is_word = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
            is_word && !name.is_empty() && (value.is_empty() || value.starts_with([' ', '\t']))
        });
        match (field, fields.last_mut()) {
            (Some((name, value)), _) => {
                indent = depth;
                fields.push(Field { name: name.to_owned(), value: yaml_text(value.trim()), span });
            }
            (None, Some(last)) if depth > indent && !line.trim().is_empty() => {
                last.value.extend([" ", line.trim()]);
                last.span.end = span.end;
            }
            _ if rules.is_some() => {}
            _ => break,
        }
    }
    let last_line = rules.map(|(_, last)| last).or(fields.last().map(|field| field.span.clone()));
    (fields, last_line.map_or(start, |line| text.len().min(line.end + 1)))
}

/// An option's value without the quotes around all of it, which MyST reads as YAML does.
fn yaml_text(value: &str) -> String {
    let inside = unquoted(value);
    let is_one_string = inside.len() < value.len() && !inside.contains(&value[..1]);
    if is_one_string && !value.starts_with('`') { inside } else { value }.to_owned()
}

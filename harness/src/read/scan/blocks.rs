//! Reads each block in its language, and settles how it takes part in its document.

use super::choice::{Choice, Tagged, UNKNOWN, has_own_prompt, prompt_owner, read_as};
use super::literate::LiterateSource;
use super::{cells, marks, set_up, strays};
use crate::classify::doctest_options::DoctestOptions;
use crate::classify::skips::BlockInfo;
use crate::classify::{BlockSteps, rules};
use crate::language::Language;
use crate::model::{
    Attributes, Block, Check, CodeBlock, Form, Leniency, Mark, Mode, Notice, ProseComment, Rule,
    Step,
};
use crate::read::{Options, saved_page};

/// A transcript of this many bytes is taken to hold examples, since reading it takes a while.
const LONG_TRANSCRIPT: usize = 1 << 15;

/// Reads the blocks of one document, in order.
pub(super) struct BlockReader<'a> {
    options: &'a Options,
    literate: LiterateSource,
    notices: &'a mut Vec<Notice>,
    /// The comments that are no claims, in the blocks that are not skipped.
    pub comments: Vec<ProseComment>,
    /// The skip marks in the comments of the blocks.
    pub marks: Vec<Mark>,
}

impl<'a> BlockReader<'a> {
    pub fn new(options: &'a Options, notices: &'a mut Vec<Notice>) -> Self {
        Self {
            options,
            literate: LiterateSource::default(),
            notices,
            comments: Vec::new(),
            marks: Vec::new(),
        }
    }

    /// A block as one or more. They have no steps if it holds nothing to run or count.
    pub fn read(&mut self, tagged: &Tagged<'_>, untagged: Choice<'_>) -> Vec<Block> {
        let (code, choice) = (&tagged.block, tagged.choice.unwrap_or(untagged));
        let (language, lang) = match choice {
            Choice::Known(language) => (language, language.name.clone()),
            Choice::Unknown(name) => (&*UNKNOWN, name.to_lowercase()),
            Choice::Undecided => (&*UNKNOWN, String::new()),
        };
        let is_long = code.listing.text().len() > LONG_TRANSCRIPT;
        if is_long && !code.attributes.skip && has_own_prompt(code, language) {
            (self.options.on_example)(&lang);
        }
        let (mut found, prompt_language) = self.steps(code, language);
        super::outputs::claim(code, &mut found);
        let leniency = self.options.leniency();
        let unknown_tag = match choice {
            Choice::Known(_) => None,
            Choice::Unknown(tag) => Some(tag),
            // Under inference, an example may need an import from a block in no known language.
            Choice::Undecided => Some("").filter(|_| !self.options.infer || found.has_examples()),
        };
        let skip = code.attributes.skip && !self.options.overrides_skip;
        let attributes = &Attributes { skip, ..code.attributes.clone() };
        let caller = self.options.caller;
        let info =
            BlockInfo { attributes, language, unknown_tag, prompt_language, found: &found, caller };
        let mode = match rules::skipped(&info, leniency) {
            Some((rule, reason)) => Mode::Skipped(rule, reason),
            None => self.mode(code, language, &found),
        };
        let span = code.listing.span();
        marks::end_regions(&mut found.marks, code.listing.document(), &span);
        self.marks.append(&mut found.marks);
        match mode {
            Mode::Skipped(rule, _) if !found.has_examples() => {
                self.comments.push(ProseComment { span: span.clone(), rule });
            }
            Mode::Skipped(..) => {}
            _ => self.comments.append(&mut found.comments),
        }
        if !code.attributes.skip && matches!(choice, Choice::Known(_)) {
            self.notices.append(&mut found.notices);
            if !found.is_prompted && self.options.can_run(language) {
                self.notices.extend(strays::unread_prompt(&code.listing, language));
            }
        }
        match mode {
            Mode::Skipped(..) => found.steps.retain(|step| step.check.is_example()),
            Mode::Definitions => {
                let source = code.listing.text().trim_end().to_owned();
                found.steps = vec![Step::new(source, span.clone(), Check::OptionalSetup)];
            }
            // Each cell of a notebook runs, and an error in it is a failure.
            _ if code.saved.is_some() => {}
            Mode::Shared | Mode::Isolated | Mode::Scoped => {
                set_up::settle(&mut found, tagged, &lang, self.options);
            }
        }
        let BlockSteps { mut steps, skips, timeout, .. } = found;
        steps.shrink_to_fit();
        let margin = (!matches!(code.form, Form::Inline { .. })).then(|| code.listing.margin());
        let of_cell = (code.saved.is_some() && language.profile.doctest).then_some(cells::DIALECT);
        let dialect = of_cell.or(tagged.dialect).map(str::to_lowercase);
        let Attributes { skip_if, role, groups, .. } = code.attributes.clone();
        let numbered_apart = code.attributes.numbered_apart
            || saved_page::has_only_tight_prompts(&code.listing, language);
        let options = self.doctest_options(code, language);
        around_skips(
            Block {
                lang,
                mode,
                steps,
                span,
                margin,
                dialect,
                options,
                skip_if,
                timeout: timeout.or(code.attributes.timeout),
                role,
                is_set_up: code.attributes.setup,
                groups,
                module: None,
                numbered_apart,
            },
            &skips,
        )
    }

    /// The steps of a block. If it holds only another language's transcript, they are the steps of
    /// that, so that they can be counted as skipped, and come with that language's name.
    fn steps(&self, code: &CodeBlock<'_>, language: &Language) -> (BlockSteps, Option<&'a str>) {
        if let Some(saved) = &code.saved {
            return (cells::steps(code, saved), None);
        }
        let leniency = self.options.leniency();
        let mut found = read_as(code, language, leniency);
        if set_up::has_only_stray_words(&found) {
            found.demote(0, &rules::LONE_WORD);
            let comments = found.comments;
            found = BlockSteps { comments, ..read_as(code, language, Leniency::Exact) };
        }
        if found.has_examples() {
            return (found, None);
        }
        let owner = prompt_owner(code, self.options).filter(|owner| owner.name != language.name);
        match owner.map(|owner| (read_as(code, owner, leniency), owner.name())) {
            Some((transcript, name)) if transcript.has_examples() => (transcript, Some(name)),
            _ => (found, None),
        }
    }

    /// The project's options for doctest, and then the block's own.
    fn doctest_options(&mut self, code: &CodeBlock<'_>, language: &Language) -> Vec<String> {
        let own = &code.attributes.options;
        let start = code.start();
        let warnings: Vec<String> =
            DoctestOptions::from(&own[..]).warnings(self.options.leniency()).collect();
        self.notices
            .extend(warnings.into_iter().map(|message| Notice::warning(message, start..start)));
        let all = self.options.doctest_options.iter().flatten().chain(own);
        all.filter(|_| language.profile.doctest).cloned().collect()
    }

    /// How a block that is not skipped takes part in its document.
    fn mode(&mut self, code: &CodeBlock<'_>, language: &Language, found: &BlockSteps) -> Mode {
        let is_only_code = !found.has_examples() && !found.steps.is_empty() && code.saved.is_none();
        if code.attributes.scoped {
            Mode::Scoped
        } else if code.attributes.isolate {
            Mode::Isolated
        } else if is_only_code && self.literate.take(code, language) {
            Mode::Definitions
        } else {
            Mode::Shared
        }
    }
}

/// Gives each skipped step a block of its own. Only a block that shares its state can be cut in two.
pub(super) fn around_skips(mut block: Block, skips: &[(usize, &'static Rule, &str)]) -> Vec<Block> {
    let mut parts = Vec::new();
    if !matches!(block.mode, Mode::Shared | Mode::Isolated | Mode::Scoped) {
        return vec![block];
    }
    for &(index, rule, reason) in skips.iter().rev() {
        let mut steps = std::mem::take(&mut block.steps);
        let part = |mode, steps| Block { mode, steps, ..block.clone() };
        if block.mode == Mode::Shared {
            parts.push(part(Mode::Shared, steps.split_off(index + 1)));
        }
        parts.push(part(Mode::Skipped(rule, reason.into()), vec![steps.remove(index)]));
        block.steps = steps;
    }
    parts.push(block);
    parts.reverse();
    parts
}

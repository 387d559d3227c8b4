//! Finds the examples that may depend on code which raised, was stopped or was not run. Their
//! results are not those that a reader would get.
//!
//! ```text
//! bag = [1]
//! bag.apend(2)    raises, so `bag` is in doubt
//! size = len(bag) and so is `size`
//! 1 + 1           is not
//! ```

use std::collections::{HashMap, HashSet};

use super::names::{Statement, statements};
use super::refusal::Refusal;
use crate::compare::Comparer;
use crate::language::Language;
use crate::model::{Block, Check, Document, DocumentResults, Mode, Role, Step, Unfinished};

/// How many names are followed from one statement. Beyond that, it may depend on anything.
const MOST_FOLLOWED: usize = 200;
/// The name under which prompts keep the value before.
const LAST_VALUE: &str = "_";

/// The reason to doubt each such step, by the byte at which it starts. `whole` is the document with
/// the code of its skipped blocks.
pub(super) fn doubts(
    judged: &DocumentResults,
    whole: &Document,
    languages: &[Language],
) -> HashMap<usize, Refusal> {
    let mut fates: HashMap<usize, Option<Unfinished>> = HashMap::new();
    for (at, block, step) in judged.document.steps() {
        if !matches!(block.mode, Mode::Skipped(..)) {
            fates.insert(step.span.start, judged.unfinished.get(&at).copied());
        }
    }
    let fate =
        |step: &Step| fates.get(&step.span.start).copied().unwrap_or(Some(Unfinished::NotRun));
    let lent: HashSet<&str> = judged.lent.iter().map(|code| first_line(code)).collect();
    let mut doubts = HashMap::new();
    for ((lang, _), steps) in states(whole) {
        if steps.iter().all(|step| fate(step).is_none()) {
            continue;
        }
        let language = Comparer::new(languages, lang).language;
        let parsed: Vec<_> = steps.iter().map(|step| statements(&step.code, language)).collect();
        let mut state = State::new(parsed.iter().flatten(), language);
        for (step, statements) in steps.iter().zip(&parsed) {
            let line = whole.line(step.span.start);
            for statement in statements {
                if let Some(doubt) = state.take_in(statement) {
                    doubts.insert(step.span.start, doubt);
                }
                match fate(step) {
                    Some(Unfinished::Raised) => state.spoil(statement, Refusal::AfterError(line)),
                    Some(Unfinished::NotRun) if !lent.contains(first_line(statement.text)) => {
                        state.leave_out(statement, Refusal::AfterUnrun(line));
                    }
                    _ => state.ran(statement),
                }
            }
        }
    }
    doubts
}

fn first_line(code: &str) -> &str {
    code.lines().next().unwrap_or_default().trim_end_matches([';', ' '])
}

/// The steps that share each state, by its language and the start of its block, if it is one's own.
fn states<'a>(document: &'a Document) -> HashMap<(&'a str, Option<usize>), Vec<&'a Step>> {
    let mut states: HashMap<_, Vec<_>> = HashMap::new();
    for parts in document.blocks.chunk_by(|a, b| a.span == b.span) {
        let is_apart = parts.iter().any(|part| matches!(part.mode, Mode::Isolated | Mode::Scoped));
        let key = (parts[0].lang.as_str(), is_apart.then_some(parts[0].span.start));
        // Any other skipped step is no code of its own, but a claim about a part of another's.
        let is_code = |part: &Block, step: &Step| match part.mode {
            Mode::Skipped(..) => matches!(step.check, Check::Transcript(_) | Check::Silent),
            _ => part.mode != Mode::Definitions,
        };
        for part in parts {
            let steps = part.steps.iter().filter(|step| is_code(part, step));
            let rank = (part.role != Role::Setup, part.role == Role::Cleanup);
            states.entry(key).or_default().extend(steps.map(|step| (rank, step)));
        }
    }
    let in_order = |(key, mut steps): (_, Vec<(_, &'a Step)>)| {
        steps.sort_by_key(|&(rank, step)| (rank, step.span.start));
        (key, steps.into_iter().map(|(_, step)| step).collect())
    };
    states.into_iter().map(in_order).collect()
}

/// What is known of the names of one state, as its statements are taken in order.
struct State<'a> {
    language: &'a Language,
    /// The names that the document binds. The others are the language's own.
    variables: HashSet<&'a str>,
    /// The statement that last bound each. A function or an alias reaches the names in it.
    definitions: HashMap<&'a str, &'a Statement<'a>>,
    /// The variables that may have been put into each, as by `bag.append(item)`.
    contents: HashMap<&'a str, Vec<&'a str>>,
    in_doubt: HashMap<&'a str, Refusal>,
    /// The import that has bound each name.
    imports: HashMap<&'a str, &'a str>,
    /// The names of imports that were not run, which may stand for something else meanwhile.
    unimported: HashMap<&'a str, Refusal>,
    latest_doubt: Option<Refusal>,
    /// The doubt about the statement before, whose value a prompt keeps.
    previous_doubt: Option<Refusal>,
    /// A doubt that no name carries, so that it falls on all later statements.
    general_doubt: Option<Refusal>,
}

impl<'a> State<'a> {
    fn new(all: impl Iterator<Item = &'a Statement<'a>> + Clone, language: &'a Language) -> Self {
        let mut variables: HashSet<&str> =
            all.clone().flat_map(|statement| &statement.binds).copied().collect();
        let assigned: HashSet<&str> = all
            .clone()
            .filter(|statement| statement.is_assignment)
            .flat_map(|statement| &statement.binds)
            .copied()
            .collect();
        let guessed =
            all.filter_map(|statement| statement.keyword).filter(|word| !assigned.contains(word));
        for word in guessed.chain(language.profile.keywords.iter().copied()) {
            variables.remove(word);
        }
        Self {
            language,
            variables,
            definitions: HashMap::new(),
            contents: HashMap::new(),
            in_doubt: HashMap::new(),
            imports: HashMap::new(),
            unimported: HashMap::new(),
            latest_doubt: None,
            previous_doubt: None,
            general_doubt: None,
        }
    }

    /// Says why a statement's result is in doubt, if it is, and passes that on to what it changes.
    fn take_in(&mut self, statement: &'a Statement<'a>) -> Option<Refusal> {
        let reads_last_value =
            statement.reads.contains(&LAST_VALUE) && !self.definitions.contains_key(LAST_VALUE);
        let unnamed =
            self.previous_doubt.take().filter(|_| reads_last_value).or(self.general_doubt);
        let is_import = self.is_import(statement);
        let doubt = self.latest_doubt.and_then(|latest| {
            if unnamed.is_some() {
                return unnamed;
            }
            let names = self
                .reached(statement.reads.iter().chain(statement.updates()), |definition| {
                    &definition.reads
                });
            let unimported = |name| self.unimported.get(name).filter(|_| !is_import);
            let doubt =
                names.iter().find_map(|name| self.in_doubt.get(name).or(unimported(name)).copied());
            doubt.or((names.len() > MOST_FOLLOWED).then_some(latest))
        });
        for &name in &statement.binds {
            if statement.is_assignment {
                self.in_doubt.remove(name);
                self.unimported.remove(name);
                self.contents.remove(name);
            }
            if statement.is_assignment
                || !self.definitions.contains_key(name)
                || statement.keyword.is_some()
            {
                self.definitions.insert(name, statement);
            }
        }
        if let Some(receiver) = statement.receiver.filter(|name| self.is_own(name)) {
            let contents = self.contents.entry(receiver).or_default();
            for name in statement.touches.iter().filter(|name| self.variables.contains(*name)) {
                if contents.len() <= MOST_FOLLOWED && !contents.contains(name) {
                    contents.push(name);
                }
            }
        }
        if let Some(doubt) = doubt {
            self.spoil(statement, doubt);
        }
        doubt
    }

    fn ran(&mut self, statement: &'a Statement<'a>) {
        if self.is_import(statement) {
            for name in &statement.binds {
                self.imports.insert(name, statement.text);
                self.unimported.remove(name);
            }
        }
    }

    /// Notes that a statement was not run. An import changes nothing but the names that it binds.
    fn leave_out(&mut self, statement: &'a Statement<'a>, doubt: Refusal) {
        if !self.is_import(statement) {
            return self.spoil(statement, doubt);
        }
        let words = |text: &'a str| text.split(|c: char| c.is_whitespace() || ",;{}".contains(c));
        let own: HashSet<&str> = words(statement.text).chain([""]).collect();
        let is_repeated = |name: &&str| {
            self.imports
                .get(name)
                .is_some_and(|earlier| words(earlier).all(|word| own.contains(word)))
        };
        let new = statement.binds.iter().copied().filter(|name| !is_repeated(name));
        self.unimported.extend(new.map(|name| (name, doubt)));
        self.latest_doubt = Some(doubt);
    }

    /// Puts in doubt all that a statement may change.
    fn spoil(&mut self, statement: &'a Statement<'a>, doubt: Refusal) {
        // A function that the document defines may change whatever it mentions.
        let called = statement.reads.iter().filter_map(|name| self.definitions.get(name));
        let called = called.filter(|definition| !self.is_import(definition));
        let touched =
            statement.touches.iter().chain(called.flat_map(|definition| &definition.touches));
        let mut changed =
            self.reached(touched.chain(statement.updates()), |definition| &definition.touches);
        changed.extend(statement.binds.iter().filter(|name| self.variables.contains(*name)));
        self.in_doubt.extend(changed.into_iter().map(|name| (name, doubt)));
        (self.latest_doubt, self.previous_doubt) = (Some(doubt), Some(doubt));
        // Such as a setting of a library, a method for all arrays, or an import of all names.
        let sets_foreign =
            statement.has_equals_sign && statement.receiver.is_some_and(|name| !self.is_own(name));
        let imports_unnamed = self.is_import(statement)
            && (statement.binds.is_empty() || first_line(statement.text).ends_with('*'));
        if self.language.profile.hidden_state || sets_foreign || imports_unnamed {
            self.general_doubt = Some(doubt);
        }
    }

    /// Whether a name is that of a value which the document has made.
    fn is_own(&self, name: &str) -> bool {
        let definition = self.definitions.get(name);
        definition.is_some_and(|bound| bound.receiver != Some(name) && !self.is_import(bound))
    }

    /// The variables among some names, and those that their definitions lead to.
    fn reached<'n>(
        &self,
        names: impl Iterator<Item = &'n &'a str>,
        onward: fn(&'a Statement<'a>) -> &'a Vec<&'a str>,
    ) -> Vec<&'a str>
    where
        'a: 'n,
    {
        let mut seen = HashSet::new();
        let mut is_new = |name: &&'a str| self.variables.contains(name) && seen.insert(*name);
        let mut reached: Vec<&str> = names.copied().filter(&mut is_new).collect();
        let mut next = 0;
        while next < reached.len().min(MOST_FOLLOWED) {
            let definition = self.definitions.get(reached[next]).copied();
            let contents = self.contents.get(reached[next]).into_iter().flatten();
            let linked = definition.into_iter().flat_map(onward).chain(contents);
            reached.extend(linked.copied().filter(&mut is_new));
            next += 1;
        }
        reached
    }

    fn is_import(&self, statement: &Statement<'_>) -> bool {
        let imports =
            self.language.profile.inference.map_or(&[][..], |inference| inference.imports);
        let mut words =
            first_line(statement.text).split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| imports.contains(&word))
    }
}

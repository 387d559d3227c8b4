//! Edits locked documents and their library at random.

use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Folder, engine, verdicts};
use crate::{Answer, Outcome, Suite};

/// There are few of each, so that equal examples are common.
const FUNCTIONS: usize = 4;
const FILES: usize = 3;

/// What a function of the library does with its argument.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Function {
    Add(usize),
    Raise,
    Absent,
    Crash,
}

#[derive(Clone, Debug)]
struct Example {
    file: usize,
    function: usize,
    argument: usize,
    expected: usize,
    layout: usize,
    heading: usize,
    fence: &'static str,
    marker: &'static str,
}

#[derive(Clone, Debug)]
struct Project {
    library: Vec<Function>,
    examples: Vec<Example>,
    files: [String; FILES],
    infer: bool,
}

fn projects() -> impl Strategy<Value = Project> {
    let functions =
        [Function::Add(0), Function::Add(0), Function::Add(1), Function::Raise, Function::Absent];
    let example = (0..FILES, 0..FUNCTIONS, 0..2usize, 0..2usize, 0..5usize).prop_map(
        |(file, function, argument, expected, layout)| {
            let (fence, marker) = ("tally", ";=");
            Example { file, function, argument, expected, layout, heading: 0, fence, marker }
        },
    );
    let library = vec(proptest::sample::select(functions.to_vec()), FUNCTIONS);
    (library, vec(example, 1..14), any::<bool>()).prop_map(|(library, examples, infer)| Project {
        library,
        examples,
        files: ["a.md", "b.md", "c.md"].map(str::to_owned),
        infer,
    })
}

impl Example {
    fn text(&self) -> String {
        let Self { function: f, argument: n, expected, heading, fence, marker, .. } = self;
        let code = match self.layout % 5 {
            0 => format!("f{f}[{n}] {marker} {expected}"),
            1 => format!("f{f} [ {n} ]     {marker}  {expected}"),
            2 => format!("f{f}[\n  {n},\n]\n{marker} {expected}"),
            3 => format!("; A remark.\nf{f}[{n}]\n{marker} {expected}"),
            _ => return format!("> ```{fence}\n> f{f}[{n}]\n> {marker} {expected}\n> ```\n\n"),
        };
        format!("## Section {heading}\n\n```{fence}\n{code}\n```\n\n")
    }
}

impl Project {
    /// Writes the documents, and gives their suite. One example always passes, so that some run.
    fn save(&self, folder: &Folder) -> Suite {
        for path in fs::read_dir(folder.0.path()).unwrap().map(|entry| entry.unwrap().path()) {
            if !path.ends_with("semeq.lock") {
                fs::remove_file(path).unwrap();
            }
        }
        folder.write("first.md", "```tally\nsame[7] ;= 7\n```\n");
        for (index, name) in self.files.iter().enumerate() {
            let own = self.examples.iter().filter(|example| example.file == index);
            folder.write(name, own.map(Example::text).collect::<String>());
        }
        let library = self.library.clone();
        let call = move |code: &str| {
            let numbers = code.split(|c: char| !c.is_ascii_digit());
            let numbers: Vec<usize> = numbers.filter_map(|it| it.parse().ok()).collect();
            let [function, argument] = numbers[..] else { return Outcome::value("7") };
            match library[function] {
                Function::Add(number) => Outcome::value((argument + number).to_string()),
                Function::Raise => Outcome::error("Raised", "no"),
                Function::Absent => Outcome::error(Answer::UNBOUND, "no"),
                Function::Crash => Answer::Crashed("no".into()).into(),
            }
        };
        folder.bare("").engine(engine("mine", call)).infer(self.infer).exclude("old-*")
    }

    fn passes(&self, example: &Example) -> bool {
        example.fence == "tally"
            && matches!(self.library[example.function], Function::Add(n) if example.argument + n == example.expected)
    }

    fn edit_harmlessly(&mut self, kind: usize, at: usize, number: usize) {
        let (count, at) = (self.examples.len(), at % self.examples.len());
        let Example { file, function, .. } = self.examples[at];
        match (kind, self.library[function]) {
            (0, Function::Add(added)) => {
                let new = Example {
                    argument: number + 2,
                    expected: number + 2 + added,
                    ..self.examples[at].clone()
                };
                self.examples.insert(at, new);
            }
            (1, Function::Add(added)) => {
                self.examples[at].expected = self.examples[at].argument + added;
            }
            (2, _) if count > 1 => drop(self.examples.remove(at)),
            (3, _) => self.examples.swap(at, number % count),
            (4, _) => self.examples[at].heading = number,
            (5, _) => self.examples[at].layout = number,
            (6, _) => self.examples[at].fence = "tally skip",
            (7, _) => self.examples[at].file = number % FILES,
            (8, _) => self.files[file] = format!("moved-{file}-{number}.md"),
            _ => {}
        }
    }

    /// Breaks the example at an index, or keeps it from being checked.
    fn spoil(&mut self, kind: usize, at: usize) {
        let Example { file, function, .. } = self.examples[at];
        match kind {
            0 => self.library[function] = Function::Add(100),
            1 => self.library[function] = Function::Raise,
            2 => self.library[function] = Function::Absent,
            3 => self.library[function] = Function::Crash,
            4 => self.examples[at].expected += 100,
            5 => self.examples[at].fence = "text",
            6 => self.examples[at].fence = "talyl",
            7 => self.examples[at].marker = "; =",
            8 => self.files[file] += ".bak",
            _ => self.files[file].insert_str(0, "old-"),
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_harmless_edit_turns_a_locked_project_red(
        mut project in projects(),
        edits in vec((0..9usize, 0..20usize, 0..20usize), 0..8),
    ) {
        let folder = Folder::new(&[]);
        prop_assert!(project.save(&folder).write_lock().unwrap().is_success());
        for (kind, at, number) in edits {
            project.edit_harmlessly(kind, at, number);
        }
        let report = project.save(&folder).run().unwrap();
        prop_assert!(report.is_success(), "{:?} {project:#?}", verdicts(&report));
    }

    /// The edits between locking and breaking leave each example in its file.
    #[test]
    fn no_break_of_a_passing_example_leaves_it_green(
        mut project in projects(),
        edits in vec((2..7usize, 0..20usize, 0..20usize), 0..4),
        kind in 0..10usize,
        choice: proptest::sample::Index,
    ) {
        let folder = Folder::new(&[]);
        prop_assert!(project.save(&folder).write_lock().unwrap().is_success());
        // A renamed file is known by having all of its examples.
        for (edit, at, number) in edits.into_iter().filter(|(edit, ..)| kind < 8 || *edit != 2) {
            project.edit_harmlessly(edit, at, number);
        }
        let passing = (0..project.examples.len()).filter(|&at| project.passes(&project.examples[at]));
        let passing: Vec<usize> = passing.collect();
        prop_assume!(!passing.is_empty());
        project.spoil(kind, *choice.get(&passing));
        let report = project.save(&folder).run().unwrap();
        prop_assert_eq!(report.exit_status(), 1, "{:?} {:#?}", verdicts(&report), project);
    }
}

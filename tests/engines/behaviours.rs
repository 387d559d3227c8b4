//! The table's rows: what every shipped engine must make of a document.

use crate::columns::{Column, Sample};
use crate::project::Project;
use crate::values::{inference_reads_values_more_freely, values_are_compared_as_data};

/// A behaviour's name, whether it applies to an engine, and its test.
pub type Behaviour = (&'static str, fn(&Column) -> bool, fn(&Column));

macro_rules! behaviours {
    ($($test:ident if $applies:expr,)*) => { &[$((stringify!($test), $applies, $test)),*] };
}

pub const BEHAVIOURS: &[Behaviour] = behaviours![
    values_are_compared_as_data if |column| column.has_values,
    inference_reads_values_more_freely if |column| column.has_values,
    an_error_can_be_expected if |_| true,
    a_mistake_does_not_pass_for_an_error if |_| true,
    printed_text_is_compared if |_| true,
    state_lasts_through_a_document if |_| true,
    documents_share_nothing if |_| true,
    a_block_without_a_claim_is_not_run if |_| true,
    a_hang_is_stopped_and_the_state_rebuilt if |_| true,
    a_crash_fails_one_example if |_| true,
    fail_fast_runs_nothing_after_a_failure if |_| true,
    update_rewrites_only_the_wrong_result if |_| true,
    claims_are_inferred if |column| column.comment.is_some(),
    set_up_is_run_by_need if |column| column.comment.is_some(),
    a_missing_interpreter_is_named if |_| true,
    local_variables_decide_how_code_is_parsed if |column| column.engine == "ruby",
    its_page_of_the_manual_passes if |column| ["ruby", "clojure"].contains(&column.engine),
];

const PASSED: &str = "passed";
const FAILED: &str = "failed";
const SKIPPED: &str = "skipped";

impl Column {
    fn says(&self, code: &str, result: &str) -> String {
        (self.claim)(code, result)
    }

    fn block(&self, lines: &[String]) -> String {
        format!("```{}\n{}\n```\n\n", self.tag, lines.join("\n"))
    }

    /// Runs documents one after the other on one worker, and checks the status of each example.
    #[track_caller]
    fn gives(&self, documents: &[&str], flags: &[&str], statuses: &[&str]) {
        let project = Project::new(["a.md", "b.md"].into_iter().zip(documents.iter().copied()));
        let examples =
            project.examples(&[&["test", "--engine", self.engine, "--jobs", "1"], flags].concat());
        let found: Vec<_> = examples.iter().map(|example| &example["status"]).collect();
        assert_eq!(found, statuses, "{}{examples:#?}", documents.concat());
    }

    #[track_caller]
    fn tells_apart(&self, Sample { code, right, wrong }: &Sample) {
        let block = self.block(&[self.says(code, right), self.says(code, wrong)]);
        self.gives(&[&block], &[], &[PASSED, FAILED]);
    }

    /// Checks that some code fails, and that what was bound before it is there after it.
    #[track_caller]
    fn survives(&self, code: &str) {
        let reads = self.says(self.reads, "3");
        let lines = [(self.set_up)(self.binds), reads.clone(), self.says(code, "3"), reads];
        self.gives(&[&self.block(&lines)], &[], &[PASSED, FAILED, PASSED]);
    }

    fn inferred(&self, code: &str, result: &str) -> String {
        format!("{code}  {} {result}", self.comment.expect("the engine infers"))
    }
}

fn an_error_can_be_expected(column: &Column) {
    let Sample { code, right, .. } = column.error;
    column.tells_apart(&column.error);
    let lines = [
        (column.claim_of_any_error)(code),
        column.says(code, "3"),
        column.says(column.three, right),
    ];
    column.gives(&[&column.block(&lines)], &[], &[PASSED, FAILED, FAILED]);
}

fn a_mistake_does_not_pass_for_an_error(column: &Column) {
    let block = column.block(&column.mistakes.map(column.claim_of_any_error));
    column.gives(&[&block], &[], &[FAILED, FAILED]);
}

fn printed_text_is_compared(column: &Column) {
    column.tells_apart(&Sample { code: column.prints, right: "hello", wrong: "hullo" });
}

fn state_lasts_through_a_document(column: &Column) {
    let reads = column.says(column.reads, "3");
    let first = column.block(&[(column.set_up)(column.binds), reads.clone()]);
    let second = column.block(&[reads]);
    let isolated = second.replacen('\n', " isolate\n", 1);
    column.gives(&[&[first, isolated, second].concat()], &[], &[PASSED, FAILED, PASSED]);
}

fn documents_share_nothing(column: &Column) {
    let claims = [column.says(column.reads, "3"), column.says(column.pollution, "0")];
    let first = [[column.binds, column.pollutes].map(column.set_up), claims.clone()].concat();
    let statuses = [PASSED, FAILED, FAILED, PASSED];
    column.gives(&[&column.block(&first), &column.block(&claims)], &[], &statuses);
}

fn a_block_without_a_claim_is_not_run(column: &Column) {
    let unclaimed = column.block(&[(column.set_up)(column.pollutes)]);
    let claim = column.block(&[column.says(column.pollution, "0")]);
    let marked = unclaimed.replacen('\n', " setup\n", 1);
    column.gives(&[&(unclaimed + &claim), &(marked + &claim)], &[], &[PASSED, FAILED]);
}

fn a_hang_is_stopped_and_the_state_rebuilt(column: &Column) {
    column.survives(column.hangs);
}

fn a_crash_fails_one_example(column: &Column) {
    column.survives(column.crashes);
}

fn fail_fast_runs_nothing_after_a_failure(column: &Column) {
    let block = column.block(&["3", "4", "3"].map(|result| column.says(column.three, result)));
    let statuses = [PASSED, FAILED, SKIPPED, SKIPPED, SKIPPED, SKIPPED];
    column.gives(&[&block, &block], &["--fail-fast"], &statuses);
}

fn update_rewrites_only_the_wrong_result(column: &Column) {
    let Sample { code, right, .. } = column.error;
    let document = |sum| {
        let refused = [column.says(column.three, right), column.says(code, "3")];
        column.block(&[column.says(column.three, sum)]) + &column.block(&refused)
    };
    let project = Project::new([("a.md", &*document("4"))]);
    project.semeq(&["update", "--engine", column.engine]).assert().code(1);
    let updated = std::fs::read_to_string(project.path("a.md")).expect("the document is there");
    assert_eq!(updated, document("3"));
}

fn claims_are_inferred(column: &Column) {
    let lines = [
        column.inferred(column.three, "3"),
        column.inferred(column.three, "4"),
        column.inferred(column.three, "adds the two numbers"),
        column.inferred(column.mistakes[1], "3"),
    ];
    column.gives(&[&column.block(&lines)], &["--infer"], &[PASSED, FAILED, SKIPPED]);
}

fn set_up_is_run_by_need(column: &Column) {
    let unclaimed = column.block(&[column.pollutes, column.binds].map(column.set_up));
    let claims = [column.says(column.reads, "3"), column.says(column.pollution, "0")];
    let document = unclaimed + &column.block(&claims);
    column.gives(&[&document], &["--infer"], &[PASSED, PASSED]);
    column.gives(&[&document], &[], &[FAILED, PASSED]);
}

fn a_missing_interpreter_is_named(column: &Column) {
    let project = Project::new([("a.md", &*column.block(&[column.says(column.three, "3")]))]);
    let run = project.semeq(&["test", "--engine", column.engine]).env("PATH", project.path("bin"));
    let message = format!("error: [..]`{}` was not found[..][interpreters][..]\n", column.program);
    run.assert().code(2).stderr_eq(message);
}

fn its_page_of_the_manual_passes(column: &Column) {
    let page = format!("{}/docs/{}.md", env!("CARGO_MANIFEST_DIR"), column.engine);
    let page = std::fs::read_to_string(page).expect("the manual has the page");
    column.gives(&[&page], &[], &[PASSED; 10]);
}

/// In Ruby, `x /2` is a division only if `x` is a variable.
fn local_variables_decide_how_code_is_parsed(column: &Column) {
    let run = "```ruby\nx = 10\nx /2 # => 5\ny = 1; x /5 # => 3\n```\n";
    column.gives(&[run], &[], &[PASSED, FAILED]);
    let borrowed =
        "```ruby\nx = 10\n```\n\n```ruby\ny = x /2\n[1].map { |n| n + y } # => [6]\n```\n";
    column.gives(&[borrowed], &["--infer"], &[PASSED]);
}

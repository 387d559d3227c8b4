//! Which statements run for a claim under inference, and which earlier ones excuse it.

use crate::project::Project;

/// The sandbox would hide the file that shows that some code ran.
const TEST: [&str; 5] = ["test", "--engine", "python", "--infer", "--no-sandbox"];
const WRITE: &str = "open('ran', 'w').close()";

fn project(blocks: &[&str]) -> Project {
    let text: String = blocks.iter().map(|code| format!("```python\n{code}\n```\n\n")).collect();
    Project::new([("a.md", &*text)])
}

#[test]
fn spacing_does_not_decide_what_a_claim_depends_on() {
    let first = "bag = [1]\nbag  # [1]";
    for assignment in ["bag = [5]", "bag=[5]", "bag  =\t[5]"] {
        let last = format!("{assignment}\nbag  # [6]");
        assert_eq!(project(&[first, "bag.append(2)", &last]).statuses(&TEST), ["passed", "failed"]);
    }
    for change in ["bag += [2]", "bag+=[2]", "bag[0]=2", "bag .append(2)", "bag=[2]"] {
        let statuses = project(&[first, change, "bag  # [2]"]).statuses(&TEST);
        assert_eq!(statuses, ["passed", "skipped"], "{change}");
    }
}

#[test]
fn a_tentative_claim_runs_only_what_it_depends_on() {
    let blocks = [
        format!("print('a b')  # a b\n{WRITE}"),
        format!("{WRITE}\nprint('a b')  # a b"),
        format!("x = 'a'; {WRITE}; y = 'b'\nprint(x, y)  # a b"),
        format!("words = ['a']\nlog = {WRITE}\nwords.append('b')\nprint(*words)  # a b"),
        format!("# {WRITE}\nprint({WRITE})\nprint('a b')  # a b"),
        format!("x = 'b'\ndef say():\n    return 'a ' + x\n{WRITE}\nprint(say())  # a b"),
    ];
    for block in blocks {
        let project = project(&[&block]);
        assert_eq!(project.statuses(&TEST), ["passed"], "{block}");
        assert!(!project.path("ran").exists(), "{block}");
    }
}

#[test]
fn set_up_is_not_borrowed_for_a_statement_that_is_left_out() {
    let project = project(&[&format!("log = {WRITE}"), "print('a b')  # a b\nrepr(log)"]);
    assert_eq!(project.statuses(&TEST), ["passed"]);
    assert!(!project.path("ran").exists());
}

#[test]
fn what_a_later_claim_depends_on_runs_beside_a_tentative_claim() {
    let blocks = ["print('a b')  # a b\nbag = [1]\nbag.append(2)", "bag  # [1, 2]"];
    assert_eq!(project(&blocks).statuses(&TEST), ["passed", "passed"]);
}

#[test]
fn a_firmer_claim_or_the_mark_of_set_up_makes_the_whole_block_run() {
    let tentative = format!("{WRITE}\nprint('a b')  # a b");
    let firm = project(&[&format!("{tentative}\n1 + 1  # 2")]);
    let marked = Project::new([("a.md", &*format!("```python setup\n{tentative}\n```"))]);
    for project in [firm, marked] {
        project.semeq(&TEST).assert().success();
        assert!(project.path("ran").exists());
    }
}

#[test]
fn a_label_excuses_only_the_output_that_follows_it() {
    let block = "print(7)  # Total: 7\nprint(7)  # Total: 5\nprint(7)  # Total: -7";
    assert_eq!(project(&[block]).statuses(&TEST), ["skipped", "failed", "failed"]);
}

#[test]
fn borrowed_set_up_that_raises_excuses_only_the_names_that_it_binds() {
    let set_up = "import math\nroot = math.sqrt(your_number)";
    let statuses = project(&[set_up, "root  # 2.0\nmath.floor(1.5)  # 2"]).statuses(&TEST);
    assert_eq!(statuses, ["skipped", "failed"]);
}

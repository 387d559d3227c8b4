//! `semeq completions`

use crate::project::Project;

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let run = Project::new([]).semeq(&["completions", shell]).assert().success();
        assert!(String::from_utf8_lossy(&run.get_output().stdout).contains("write-baseline"));
    }
}

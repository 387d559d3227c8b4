//! Runs of a part of the suite.

use std::fs;

use super::{Folder, verdicts};
use crate::testing::{Log, tally};
use crate::{Shard, Suite};

const BLOCKS: [&str; 2] = ["give 1 ;= 1\ngive 2 ;= 0", "give 3 ;= 3\ngive 4 ;= 4"];

fn only(folder: &Folder, path: &str) -> Suite {
    folder.bare(path).engine(tally("tally", &Log::default()))
}

fn shards(folder: &Folder) -> [Suite; 3] {
    [1, 2, 3].map(|index| folder.suite().shard(Shard::new(index, 3).unwrap()))
}

#[test]
fn a_part_is_compared_only_with_its_own_entries() {
    let folder = Folder::locked(&BLOCKS);
    folder.edit("b.md", "give 3 ;=", "give 3 ; =");
    let line = folder.suite().line(folder.0.path().join("b.md"), 3);
    let other_engine = folder.bare("b.md").engine(tally("other", &Log::default()));
    folder.edit("b.md", "give 3 ; = 3\ngive 4 ;= 4", "\ngive 4 ;= 4\ngive 3 ; = 3");
    for part in
        [only(&folder, "a.md"), folder.suite().filter("a::"), line, other_engine.filter("top::1")]
    {
        let report = part.run().unwrap();
        assert!(report.is_success(), "{:?}", verdicts(&report));
    }
    assert_eq!(verdicts(&only(&folder, "b.md").run().unwrap()), ["passed", "failed lost"]);
}

#[test]
fn exactly_one_shard_misses_an_example() {
    let folder = Folder::locked(&BLOCKS);
    folder.edit("b.md", "give 4 ;=", "give 4 ; =");
    assert_eq!(shards(&folder).map(|shard| shard.run().unwrap().summary().failed), [1, 0, 0]);
}

#[test]
fn parts_that_are_written_in_turn_make_the_whole_file() {
    let whole = Folder::locked(&BLOCKS).read("semeq.lock");
    let ways: [fn(&Folder) -> Vec<Suite>; 3] = [
        |folder| shards(folder).into(),
        |folder| vec![only(folder, "b.md"), only(folder, "a.md")],
        |folder| vec![folder.suite().filter("::1"), folder.suite().filter("::2")],
    ];
    for parts in ways {
        let folder = Folder::new(&BLOCKS);
        for part in parts(&folder) {
            assert_ne!(
                fs::read_to_string(folder.0.path().join("semeq.lock")).ok(),
                Some(whole.clone())
            );
            assert!(part.write_lock().unwrap().is_success());
        }
        assert_eq!(folder.read("semeq.lock"), whole);
    }
}

#[test]
fn writing_for_one_engine_keeps_the_entries_of_another() {
    let folder = Folder::locked(&["1 ;= 1"]);
    let other = folder.bare("").engine(tally("other", &Log::default()));
    assert!(other.write_lock().unwrap().is_success());
    assert_eq!(folder.entries(), ["other pass 1 ;= 1", "tally pass 1 ;= 1"]);
    let report = other.lock_scope(None, true).run().unwrap();
    assert!(report.0.unlocked[0].starts_with("1 example passed on the engine `tally`"));
}

#[test]
fn a_known_failure_may_move_into_a_part_but_not_be_copied_into_it() {
    let folder = Folder::locked(&BLOCKS);
    folder.edit("b.md", "give 4 ;= 4", "give 2 ;= 0");
    assert_eq!(verdicts(&only(&folder, "b.md").run().unwrap()), ["passed", "failed new-example"]);
    folder.edit("a.md", "give 2 ;= 0", "");
    assert_eq!(verdicts(&only(&folder, "b.md").run().unwrap()), ["passed", "known unchanged"]);
}

//! Pins what no example can show: the memory that is asked for, and what an error leaves behind.

use std::time::Duration;

use super::{build, sort};
use crate::engine::limits::{self, Limits};
use crate::engine::value::Value;

#[test]
fn a_sort_needs_room_for_half_of_its_elements() {
    for (memory, fits) in [(500, true), (499, false)] {
        limits::start(Limits { memory, ..Limits::default() }, Duration::MAX);
        assert_eq!(sort::sort(&mut [0_u8; 1000], |a, b| Ok(a < b)).is_ok(), fits);
    }
}

#[test]
fn a_failed_concatenation_leaves_its_first_array() {
    let first = || Value::from(vec![Value::Int(1)]);
    let mut arrays = [first(), Value::Int(2)];
    assert!(build::concat(&mut arrays).is_err());
    assert_eq!(arrays[0], first());
}

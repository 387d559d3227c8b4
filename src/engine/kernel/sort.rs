//! A stable merge sort whose comparison may fail, and need not be a consistent order.

use crate::engine::error::Result;
use crate::engine::limits::{reserve, tick};

/// Sorts `elements`. `overtakes(later, earlier)` says whether the first must move before the
/// second. The first half of a run has half its elements, rounded down, which fixes the order of the
/// questions asked. After an error the elements are in no useful state.
pub fn sort<T: Default>(
    elements: &mut [T],
    mut overtakes: impl FnMut(&T, &T) -> Result<bool>,
) -> Result<()> {
    reserve::<T>(elements.len() / 2)?;
    sort_run(elements, &mut Vec::with_capacity(elements.len() / 2), &mut overtakes)
}

/// Like [`sort`], but merges all the runs of one length before any longer ones. The result is the
/// same; the order of the questions, and so the first to fail, is not.
pub fn sort_bottom_up<T: Default>(
    elements: &mut [T],
    mut overtakes: impl FnMut(&T, &T) -> Result<bool>,
) -> Result<()> {
    let (mut spare, mut width) = (Vec::new(), 1);
    while width < elements.len() {
        for runs in elements.chunks_mut(2 * width).filter(|runs| runs.len() > width) {
            tick()?;
            merge_runs(runs, width, &mut spare, &mut overtakes)?;
        }
        width *= 2;
    }
    Ok(())
}

/// Merges the sorted runs `elements[..middle]` and `elements[middle..]`.
pub fn merge<T: Default>(
    elements: &mut [T],
    middle: usize,
    mut overtakes: impl FnMut(&T, &T) -> Result<bool>,
) -> Result<()> {
    merge_runs(elements, middle, &mut Vec::new(), &mut overtakes)
}

fn sort_run<T: Default>(
    run: &mut [T],
    spare: &mut Vec<T>,
    overtakes: &mut impl FnMut(&T, &T) -> Result<bool>,
) -> Result<()> {
    match run {
        [] | [_] => {}
        [first, second] => {
            if overtakes(second, first)? {
                std::mem::swap(first, second);
            }
        }
        _ => {
            tick()?;
            let middle = run.len() / 2;
            sort_run(&mut run[..middle], spare, overtakes)?;
            sort_run(&mut run[middle..], spare, overtakes)?;
            merge_runs(run, middle, spare, overtakes)?;
        }
    }
    Ok(())
}

#[inline]
fn merge_runs<T: Default>(
    run: &mut [T],
    middle: usize,
    spare: &mut Vec<T>,
    overtakes: &mut impl FnMut(&T, &T) -> Result<bool>,
) -> Result<()> {
    spare.clear();
    spare.extend(run[..middle].iter_mut().map(std::mem::take));
    let (mut filled, mut right) = (0, middle);
    for left in spare {
        while right < run.len() && overtakes(&run[right], left)? {
            run.swap(filled, right);
            (filled, right) = (filled + 1, right + 1);
        }
        std::mem::swap(&mut run[filled], left);
        filled += 1;
    }
    Ok(())
}

//! Which lines differ between two texts.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

/// Lines that were replaced, by their indexes. Either range may be empty.
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// In order, with at least one unchanged line between any two.
pub fn hunks(old: &[&[u8]], new: &[&[u8]]) -> Vec<Hunk> {
    let mut input = InternedInput::default();
    input.update_before(old.iter().copied());
    input.update_after(new.iter().copied());
    let mut diff = Diff::compute(Algorithm::Myers, &input);
    diff.postprocess_no_heuristic(&input);
    let widened = |range: Range<u32>| range.start as usize..range.end as usize;
    diff.hunks().map(|it| Hunk { old: widened(it.before), new: widened(it.after) }).collect()
}

//! Picks the stages that are worth keeping, and gives each its error.
//!
//! An object of wrong area A at distance d spoils A × (focal length / d)² pixels. A frame spoils
//! the fewest for its polygons when every object gives up the same number of pixels for the last
//! polygon that it saves. So a level's error is the root of the area lost for each polygon saved,
//! and one limit on error × focal length / d shares out a budget.

/// Each level kept costs at most this share of the one before, which bounds the file's size.
const LEVEL_RATIO: f64 = 0.75;

/// Takes each stage's cost and wrong area, the full mesh first. Returns the index and the error of
/// those on the lower convex hull, whose errors rise.
pub(super) fn rank(stages: &[(f64, f64)]) -> Vec<(usize, f64)> {
    let slope =
        |from: usize, to: usize| (stages[to].1 - stages[from].1) / (stages[from].0 - stages[to].0);
    let mut kept = Vec::from_iter((!stages.is_empty()).then_some((0, 0.0_f64)));
    while let Some(&(last, error)) = kept.last() {
        let cost = stages[last].0;
        let cheaper = (0..stages.len())
            .filter(|&next| stages[next].0 < cost && stages[next].0 <= cost * LEVEL_RATIO);
        let Some(next) = cheaper.min_by(|&a, &b| slope(last, a).total_cmp(&slope(last, b))) else {
            break;
        };
        kept.push((next, slope(last, next).max(0.0).sqrt().max(error)));
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::rank;

    #[test]
    fn a_stage_that_a_cheaper_one_beats_is_left_out() {
        let stages = [
            (100.0, 0.0),
            (90.0, 0.0),
            (60.0, 90.0),
            (50.0, 50.0),
            (10.0, 210.0),
        ];
        assert_eq!(rank(&stages), [(0, 0.0), (3, 1.0), (4, 2.0)]);
    }
}

//! Plans which matrices stay on the hardware's stack, and where.

use std::collections::HashMap;

use nds_gx::animation::write::Segment;

/// The slots under this are left to the game's scopes, of which the model's own is one.
const FIRST_SLOT: u8 = 9;

/// Gives a slot to each matrix that will be needed again. When they are full, the matrix that is
/// needed last makes room, which is Bélády's rule and loads the fewest.
///
/// Returns how many matrices are loaded, and how many are restored.
pub(super) fn assign(mut segments: Vec<&mut Segment>) -> (usize, usize) {
    // One that follows its like needs nothing, but has the same slot in case the other is hidden.
    let mut runs: Vec<_> = segments.chunk_by_mut(|a, b| a.matrix == b.matrix).collect();
    let (mut next_uses, mut later) = (vec![None; runs.len()], HashMap::new());
    for (place, run) in runs.iter().enumerate().rev() {
        next_uses[place] = later.insert(run[0].matrix, place);
    }
    let (mut loads, mut restores) = (0, 0);
    // From the top of the stack down, when each slot's matrix is needed next.
    let mut due = [None; (Segment::MODEL_SLOT - FIRST_SLOT) as usize];
    for (place, (run, next_use)) in runs.iter_mut().zip(next_uses).enumerate() {
        let held = due.iter().position(|&due| due == Some(place));
        if held.is_some() || run[0].matrix == 0 {
            restores += 1;
        } else {
            loads += 1;
        }
        let vacated = || {
            let next_use = next_use.filter(|_| run[0].matrix != 0)?;
            let last = (0..due.len())
                .rev()
                .max_by_key(|&slot| due[slot].unwrap_or(usize::MAX))?;
            due[last].is_none_or(|due| due > next_use).then_some(last)
        };
        if let Some(slot) = held.or_else(vacated) {
            due[slot] = next_use;
            run.iter_mut()
                .for_each(|segment| segment.slot = Segment::MODEL_SLOT - 1 - slot as u8);
        }
    }
    (loads, restores)
}

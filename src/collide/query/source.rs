//! Running a search.

use crate::collide::search::{Piece, Region, Search, Visitor};

/// A collider's `search`.
pub(in crate::collide) trait Source: Fn(&mut Search<'_>) {}

impl<F: Fn(&mut Search<'_>)> Source for F {}

impl<F: FnMut(&Piece, &mut Region)> Visitor for F {
    #[inline(always)]
    fn visit(&mut self, piece: &Piece, region: &mut Region) {
        self(piece, region);
    }
}

/// Calls `visitor` with each piece that may touch `region`.
#[inline(always)]
pub(in crate::collide) fn visit(
    source: &dyn Source,
    region: Region,
    mut visitor: impl FnMut(&Piece, &mut Region),
) {
    source(&mut Search::new(region, &mut visitor));
}

/// Returns whether `found` took the place of `best`.
#[inline(always)]
pub(in crate::collide) fn keep_least<T: Ord>(best: &mut Option<T>, found: T) -> bool {
    let is_better = best.as_ref().is_none_or(|best| found < *best);
    if is_better {
        *best = Some(found);
    }
    is_better
}

//! The best object that a search has found so far.

/// The lowest score and its object. The lower index wins a tie.
pub(super) struct Best<K>(Option<(K, usize)>);

impl<K: Ord> Best<K> {
    pub const NONE: Self = Self(None);

    /// Whether something with no score below `bound` could still win.
    pub fn is_within_reach(&self, bound: Option<K>) -> bool {
        bound.is_some_and(|bound| self.0.as_ref().is_none_or(|(best, _)| bound <= *best))
    }

    pub fn offer(&mut self, index: usize, score: Option<K>) {
        if let Some(found) = score.map(|score| (score, index))
            && self.0.as_ref().is_none_or(|best| found < *best)
        {
            self.0 = Some(found);
        }
    }

    pub fn finish(self) -> Option<(usize, K)> {
        self.0.map(|(score, index)| (index, score))
    }
}

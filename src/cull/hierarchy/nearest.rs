//! The search for the best object, which picking is built on.

use super::{Hierarchy, Tree};
use crate::cull::RangeCube;
use crate::cull::best::Best;

impl Hierarchy<'_> {
    /// The object with the lowest score, and that score. The lower index wins a tie.
    ///
    /// `score` gives an object's score from its index, or `None` to leave it out. `bound` gives
    /// the lowest score that an object within a cube could have, or `None` if none there has one;
    /// it lets the search pass over most objects.
    ///
    /// ```
    /// # use nds_gx::cull::{Hierarchy, RangeCube};
    /// # use nds_gx::{fx, vec3};
    /// # static WELLS: [RangeCube; 2] = [RangeCube::point(vec3!(9, 0, 0)), RangeCube::point(vec3!(0, 0, 2))];
    /// # let (wells, player) = (nds_gx::hierarchy!(WELLS), vec3!(0, 0, 0));
    /// let distance = |cube: &RangeCube| Some(cube.distance_to(player));
    /// let nearest = wells.nearest(distance, |index| distance(wells.range_cube(index)));
    /// assert_eq!(nearest, Some((1, fx!(2))));
    /// ```
    pub fn nearest<K: Ord>(
        &self,
        bound: impl FnMut(&RangeCube) -> Option<K>,
        score: impl FnMut(usize) -> Option<K>,
    ) -> Option<(usize, K)> {
        let mut search = Search {
            tree: self.tree,
            bound,
            score,
            best: Best::NONE,
        };
        if let Some(root) = self.tree.root() {
            search.visit(root);
        }
        for (first_index, cubes) in self.loose() {
            for (index, cube) in (first_index..).zip(cubes) {
                search.consider(index, cube);
            }
        }
        search.best.finish()
    }
}

struct Search<'a, K, Bound, Score> {
    tree: Tree<'a>,
    bound: Bound,
    score: Score,
    best: Best<K>,
}

impl<K, Bound, Score> Search<'_, K, Bound, Score>
where
    K: Ord,
    Bound: FnMut(&RangeCube) -> Option<K>,
    Score: FnMut(usize) -> Option<K>,
{
    fn visit(&mut self, index: usize) {
        let (nodes, cubes) = (self.tree.nodes(), self.tree.cubes());
        if self.tree.is_leaf(index) {
            for object in nodes[index].objects().map(usize::from) {
                self.consider(object, &cubes[object]);
            }
            return;
        }
        let children = nodes[index].children();
        let mut children = children.map(|child| ((self.bound)(nodes[child].bounds()), child));
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (bound, child) in children {
            if self.best.is_within_reach(bound) {
                self.visit(child);
            }
        }
    }

    fn consider(&mut self, index: usize, cube: &RangeCube) {
        if self.best.is_within_reach((self.bound)(cube)) {
            self.best.offer(index, (self.score)(index));
        }
    }
}

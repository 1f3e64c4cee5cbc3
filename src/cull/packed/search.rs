//! Queries on a packed hierarchy other than the view: boxes, the nearest object, and picking.

use super::layout::{GROUP, Subtree};
use super::{PackedCube, PackedHierarchy};
use crate::cull::best::Best;
use crate::cull::{Hit, RangeCube, Segment};

impl PackedHierarchy<'_> {
    /// Calls `visit` with the index of each object whose packed box meets `cube`.
    ///
    /// ```
    /// # use nds_gx::cull::RangeCube;
    /// # use nds_gx::{math::Vec3, vec3};
    /// const COINS: [RangeCube; 2] = [RangeCube::point(vec3!(9, 0, 0)), RangeCube::point(vec3!(0, 0, 1))];
    /// let player = RangeCube::around(Vec3::ZERO, Vec3::ONE);
    ///
    /// let mut taken = [false; 2];
    /// nds_gx::packed_hierarchy!(COINS).overlapping(&player, |index| taken[index] = true);
    /// assert_eq!(taken, [false, true]);
    /// ```
    #[inline]
    #[doc(alias("query", "intersecting", "broad_phase"))]
    pub fn overlapping(&self, cube: &RangeCube, mut visit: impl FnMut(usize)) {
        if let Some(cube) = self.grid.pack_clipped(cube) {
            self.search(|other| cube.intersects(other), |index, _| visit(index));
        }
    }

    /// Calls `visit` with the index and the box of each object whose box `accept` passes.
    ///
    /// `accept` is also asked about the boxes round groups of objects, and a group that it
    /// refuses is passed over. So it should pass any box that holds one that it passes.
    #[inline]
    pub fn search(
        &self,
        mut accept: impl FnMut(&PackedCube) -> bool,
        mut visit: impl FnMut(usize, PackedCube),
    ) {
        if let Some(root) = self.root() {
            self.search_below(root, &mut accept, &mut visit);
        }
        for (index, cube) in (self.objects..).zip(self.moving) {
            if accept(cube) {
                visit(index, *cube);
            }
        }
    }

    fn search_below(
        &self,
        subtree: Subtree,
        accept: &mut impl FnMut(&PackedCube) -> bool,
        visit: &mut impl FnMut(usize, PackedCube),
    ) {
        for (number, cube) in self.cubes(subtree) {
            if !accept(&cube) {
                continue;
            }
            if subtree.is_leaf() {
                visit(self.index(subtree, number), cube);
            } else {
                self.search_below(subtree.child(number), accept, visit);
            }
        }
    }

    /// The object with the lowest score, and that score, as
    /// [`Hierarchy::nearest`](crate::cull::Hierarchy::nearest) finds it.
    pub fn nearest<K: Ord>(
        &self,
        mut bound: impl FnMut(&RangeCube) -> Option<K>,
        mut score: impl FnMut(usize) -> Option<K>,
    ) -> Option<(usize, K)> {
        let mut bound = |cube| bound(&self.grid.unpack(cube));
        let mut best = Best::NONE;
        if let Some(root) = self.root() {
            self.nearest_below(root, &mut bound, &mut score, &mut best);
        }
        for (index, &cube) in (self.objects..).zip(self.moving) {
            if best.is_within_reach(bound(cube)) {
                best.offer(index, score(index));
            }
        }
        best.finish()
    }

    fn nearest_below<K: Ord>(
        &self,
        subtree: Subtree,
        bound: &mut impl FnMut(PackedCube) -> Option<K>,
        score: &mut impl FnMut(usize) -> Option<K>,
        best: &mut Best<K>,
    ) {
        let mut bounds = [const { None }; GROUP];
        for (number, cube) in self.cubes(subtree) {
            bounds[number] = bound(cube);
        }
        while let Some(number) = lowest(&bounds)
            && best.is_within_reach(bounds[number].take())
        {
            if subtree.is_leaf() {
                let index = self.index(subtree, number);
                best.offer(index, score(index));
            } else {
                self.nearest_below(subtree.child(number), bound, score, best);
            }
        }
    }

    /// The object that `segment` meets first. `hit` is given an object's index, and only if the
    /// segment meets its packed box; it tests the object's own box or shape.
    pub fn pick_by(
        &self,
        segment: &Segment,
        hit: impl FnMut(usize) -> Option<Hit>,
    ) -> Option<(usize, Hit)> {
        self.nearest(|cube| segment.hit(cube), hit)
    }
}

/// Where the lowest of `bounds` is.
fn lowest<K: Ord>(bounds: &[Option<K>]) -> Option<usize> {
    let present = bounds.iter().enumerate();
    let present = present.filter_map(|(number, bound)| Some((bound.as_ref()?, number)));
    present.min().map(|(_, number)| number)
}

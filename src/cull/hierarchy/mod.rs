//! A bounding hierarchy over static objects, with moving ones beside it.

mod nearest;
mod tree;

pub(super) use tree::Tree;
pub use tree::{Node, OwnedHierarchy};

use super::{RangeCube, TooManyObjects, ViewVolume, kernel};

/// A bounding volume hierarchy (BVH) over exact boxes: a tree that finds the visible objects
/// without looking at most of the others.
///
/// [`PackedHierarchy`](super::PackedHierarchy) is smaller and faster. Use this one where answers
/// must be those of the boxes themselves, or the world is too wide for 16-bit coordinates.
///
/// An object is known by its index: first the static cubes, then the moving ones. The tree takes
/// 16 bytes an object, beside the 24 of its cube. To have the compiler build it, see [`hierarchy!`](crate::hierarchy).
///
/// ```
/// use nds_gx::cull::{Hierarchy, Node, RangeCube, ViewVolume};
/// use nds_gx::math::{Angle, Camera, Fixed, Vec3};
/// use nds_gx::{fx, vec3};
///
/// // A row of posts that runs past the camera, and a bird ahead of it.
/// let posts: [RangeCube; 100] = core::array::from_fn(|n| {
///     let x = Fixed::from_int(4 * n as i32 - 200);
///     RangeCube::around(Vec3::new(x, fx!(0), fx!(-6)), vec3!(0.1, 1, 0.1))
/// });
/// let birds = [RangeCube::around(vec3!(0, 2, -9), Vec3::ONE)];
///
/// let mut nodes = [Node::EMPTY; Hierarchy::nodes_needed(100)];
/// let world = Hierarchy::build(&posts, &mut nodes)?;
///
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
/// let mut buffer = [0; 16];
/// let visible = world.with_moving(&birds).cull(&ViewVolume::from(&camera), &mut buffer)?;
/// assert_eq!(visible.len(), 4);
/// assert!([49, 50, 51, 100].iter().all(|index| visible.contains(index)));
/// # Ok::<(), nds_gx::cull::TooManyObjects>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "BVH")]
pub struct Hierarchy<'a> {
    tree: Tree<'a>,
    moving: &'a [RangeCube],
}

impl<'a> Hierarchy<'a> {
    /// No static objects: for a world in which [everything moves](Self::with_moving).
    pub const EMPTY: Self = Self::over(Tree::EMPTY);

    /// How long a buffer [`build`](Self::build) needs for that many objects.
    pub const fn nodes_needed(objects: usize) -> usize {
        Tree::nodes_needed(objects)
    }

    /// Builds the hierarchy over the static objects' `cubes`, in `buffer`.
    ///
    /// # Errors
    ///
    /// If `buffer` is too short, or there are more than 65,536 cubes.
    pub const fn build(
        cubes: &'a [RangeCube],
        buffer: &'a mut [Node],
    ) -> Result<Self, TooManyObjects> {
        match Tree::build(cubes, buffer) {
            Ok(tree) => Ok(Self::over(tree)),
            Err(error) => Err(error),
        }
    }

    const fn over(tree: Tree<'a>) -> Self {
        Self { tree, moving: &[] }
    }

    /// The same static objects, with `moving` beside them for this frame. Nothing is rebuilt.
    #[inline]
    #[must_use]
    pub const fn with_moving(self, moving: &'a [RangeCube]) -> Self {
        Self { moving, ..self }
    }

    /// The number of objects, static and moving.
    #[inline]
    pub const fn len(&self) -> usize {
        self.tree.cubes().len() + self.moving.len()
    }

    /// Whether there are no objects.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The cube of the object with that index.
    ///
    /// # Panics
    ///
    /// If there is no such object.
    #[inline]
    #[track_caller]
    pub const fn range_cube(&self, index: usize) -> &'a RangeCube {
        let fixed = self.tree.cubes();
        match index.checked_sub(fixed.len()) {
            None => &fixed[index],
            Some(index) => &self.moving[index],
        }
    }

    /// The indices of the visible objects, in no set order, written to the start of `buffer`.
    ///
    /// They are exactly those that pass [`ViewVolume::is_visible`]. For them in order of
    /// distance, see [`VisibleSet`](super::VisibleSet).
    ///
    /// # Errors
    ///
    /// If `buffer` is too short, or there are more than 65,536 objects.
    pub fn cull<'b>(
        &self,
        view: &ViewVolume,
        buffer: &'b mut [u16],
    ) -> Result<&'b [u16], TooManyObjects> {
        TooManyObjects::check_count(self.len())?;
        let full = TooManyObjects::visible(buffer.len());
        let mut count = kernel::cull_tree(&view.planes, &self.tree, buffer).ok_or(full)?;
        for (first_index, cubes) in self.loose() {
            let rest = &mut buffer[count..];
            count += kernel::cull_cubes(&view.planes, cubes, first_index, rest).ok_or(full)?;
        }
        Ok(&buffer[..count])
    }

    /// Calls `visit` with the index of each object whose cube [meets](RangeCube::intersects)
    /// `cube`, in no set order.
    #[inline]
    #[doc(alias("query", "intersecting", "broad_phase"))]
    pub fn overlapping(&self, cube: &RangeCube, mut visit: impl FnMut(usize)) {
        if let Some(root) = self.tree.root() {
            self.tree.overlapping(root, cube, &mut visit);
        }
        for (first_index, cubes) in self.loose() {
            let objects = (first_index..).zip(cubes);
            let met = objects.filter(|(_, other)| cube.intersects(other));
            met.for_each(|(index, _)| visit(index));
        }
    }

    /// The objects outside the tree, as runs with the index of their first.
    fn loose(&self) -> [(usize, &'a [RangeCube]); 2] {
        let (cubes, in_tree) = (self.tree.cubes(), self.tree.objects());
        [(in_tree, &cubes[in_tree..]), (cubes.len(), self.moving)]
    }
}

/// A [`Hierarchy`](crate::cull::Hierarchy) that the compiler builds over a constant or static
/// array of cubes.
///
/// ```
/// use nds_gx::cull::{Hierarchy, RangeCube};
/// use nds_gx::math::Vec3;
/// use nds_gx::vec3;
///
/// static HOUSES: [RangeCube; 2] = [
///     RangeCube::around(vec3!(-4, 0, 0), Vec3::ONE),
///     RangeCube::around(vec3!(4, 0, 0), Vec3::ONE),
/// ];
/// static VILLAGE: Hierarchy = nds_gx::hierarchy!(HOUSES);
/// assert_eq!(VILLAGE.len(), 2);
/// ```
#[macro_export]
macro_rules! hierarchy {
    ($cubes:expr) => {{
        #[allow(long_running_const_eval)]
        static BUILT: $crate::cull::OwnedHierarchy<
            'static,
            { $crate::cull::Hierarchy::nodes_needed($cubes.len()) },
        > = $crate::cull::OwnedHierarchy::new(&$cubes);
        BUILT.as_hierarchy()
    }};
}

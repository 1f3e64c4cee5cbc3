//! The packed hierarchy as a view of words.

use super::layout::{self, GROUP_WORDS, Group, HEADER_WORDS, MAGIC, Subtree, VERSION};
use super::{CubeGrid, PackedCube, PackedHierarchyError};
use crate::cull::{MAX_OBJECTS, RangeCube};

/// A bounding volume hierarchy (BVH) in under 16 bytes an object, their boxes included.
///
/// It finds the visible objects without looking at most of the others. It is one run of words,
/// laid out in the order in which it is walked, so it misses few cache lines and can be used in
/// place from a file. Its boxes are [`PackedCube`]s, so every query may also report an object
/// that misses by a few steps of the [grid](Self::grid).
///
/// An object is known by its index: first the static ones, then the moving ones.
///
/// ```
/// use nds_gx::cull::{PackedHierarchy, RangeCube, ViewVolume};
/// use nds_gx::math::{Angle, Camera, Fixed, Vec3};
/// use nds_gx::{fx, vec3};
///
/// // A row of posts that runs past the camera.
/// let posts: [RangeCube; 100] = core::array::from_fn(|n| {
///     let x = Fixed::from_int(4 * n as i32 - 200);
///     RangeCube::around(Vec3::new(x, fx!(0), fx!(-6)), vec3!(0.1, 1, 0.1))
/// });
/// let mut words = [0; PackedHierarchy::words_needed(100)];
/// let world = PackedHierarchy::build(&posts, &mut words)?;
///
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
/// let mut buffer = [0; 16];
/// let visible = world.cull(&ViewVolume::from(&camera), &mut buffer)?;
/// assert_eq!(visible.len(), 3);
/// assert!([49, 50, 51].iter().all(|index| visible.contains(index)));
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("BVH", "CompactHierarchy"))]
pub struct PackedHierarchy<'a> {
    pub(super) grid: CubeGrid,
    /// The number of static objects.
    pub(super) objects: usize,
    pub(super) groups: &'a [Group],
    pub(super) indices: &'a [u32],
    pub(super) moving: &'a [PackedCube],
}

impl<'a> PackedHierarchy<'a> {
    /// No static objects: for a world on `grid` in which [everything moves](Self::with_moving).
    pub const fn empty(grid: CubeGrid) -> Self {
        Self {
            grid,
            objects: 0,
            groups: &[],
            indices: &[],
            moving: &[],
        }
    }

    /// How many words a hierarchy over that many objects takes.
    pub const fn words_needed(objects: usize) -> usize {
        let groups = layout::group_count(objects).saturating_mul(GROUP_WORDS);
        groups.saturating_add(HEADER_WORDS + objects.div_ceil(2))
    }

    /// The hierarchy that [`build`](Self::build) wrote to the start of `words`, used in place.
    ///
    /// # Errors
    ///
    /// If the words are not a hierarchy, are cut short, or name an object that is not there.
    /// Other damage gives wrong answers, but never a panic.
    pub const fn from_words(words: &'a [u32]) -> Result<Self, PackedHierarchyError> {
        let hierarchy = match Self::from_trusted_words(words) {
            Ok(hierarchy) => hierarchy,
            Err(error) => return Err(error),
        };
        let mut place = 0;
        while place < hierarchy.objects {
            if layout::index_at(hierarchy.indices, place) as usize >= hierarchy.objects {
                return Err(PackedHierarchyError::Damaged);
            }
            place += 1;
        }
        Ok(hierarchy)
    }

    /// As [`from_words`](Self::from_words), but in constant time: the indices are not checked.
    #[inline]
    pub(crate) const fn from_trusted_words(words: &'a [u32]) -> Result<Self, PackedHierarchyError> {
        let Some((&[MAGIC, version, objects, shift, x, y, z, _], rest)) = words.split_first_chunk()
        else {
            return Err(PackedHierarchyError::NotAHierarchy);
        };
        if version != VERSION {
            return Err(PackedHierarchyError::Version { found: version });
        }
        let Some(grid) = CubeGrid::from_parts([x as i32, y as i32, z as i32], shift) else {
            return Err(PackedHierarchyError::Damaged);
        };
        let objects = objects as usize;
        if let Err(error) = Self::check_room(objects, words.len()) {
            return Err(error);
        }
        let (boxes, rest) = rest.split_at(layout::group_count(objects) * GROUP_WORDS);
        Ok(Self {
            grid,
            objects,
            groups: boxes.as_chunks().0.as_chunks().0,
            indices: rest.split_at(objects.div_ceil(2)).0,
            moving: &[],
        })
    }

    #[inline]
    pub(super) const fn check_room(
        objects: usize,
        words: usize,
    ) -> Result<(), PackedHierarchyError> {
        if objects > MAX_OBJECTS {
            return Err(PackedHierarchyError::TooManyObjects { objects });
        }
        let needed = Self::words_needed(objects);
        if words < needed {
            return Err(PackedHierarchyError::TooShort { needed, words });
        }
        Ok(())
    }

    /// The same static objects, with `moving` beside them for this frame. Nothing is rebuilt.
    ///
    /// Pack their boxes on this hierarchy's [grid](Self::grid).
    #[inline]
    #[must_use]
    pub const fn with_moving(self, moving: &'a [PackedCube]) -> Self {
        Self { moving, ..self }
    }

    /// The grid that the boxes are on.
    #[inline]
    pub const fn grid(&self) -> &CubeGrid {
        &self.grid
    }

    /// The number of objects, static and moving.
    #[inline]
    pub const fn len(&self) -> usize {
        self.objects + self.moving.len()
    }

    /// Whether there are no objects.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The box round the static objects, or `None` if there are none.
    pub fn range_cube(&self) -> Option<RangeCube> {
        let cubes = self.cubes(self.root()?).map(|(_, cube)| cube);
        Some(
            self.grid
                .unpack(cubes.reduce(|all, next| all.union(&next))?),
        )
    }

    #[inline(always)]
    pub(super) const fn root(&self) -> Option<Subtree> {
        match self.objects {
            0 => None,
            objects => Some(Subtree::root(objects)),
        }
    }

    /// The boxes at the top of `subtree`, with their numbers.
    #[inline(always)]
    pub(super) fn cubes(
        &self,
        subtree: Subtree,
    ) -> impl Iterator<Item = (usize, PackedCube)> + use<'a> {
        let group = &self.groups[subtree.group][..subtree.len(self.objects)];
        let cubes = group.iter().map(|&words| PackedCube::from_words(words));
        cubes.enumerate()
    }

    /// The index of the object whose box has that `number` in `leaf`.
    #[inline(always)]
    pub(super) fn index(&self, leaf: Subtree, number: usize) -> usize {
        layout::index_at(self.indices, leaf.first + number).into()
    }
}

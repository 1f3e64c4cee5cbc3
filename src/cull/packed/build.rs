//! Building a packed hierarchy: in a buffer, in storage that it owns, or by the compiler.

use super::layout::{self, GROUP, GROUP_WORDS, Group, HEADER_WORDS, MAGIC, Subtree, VERSION};
use super::{CubeGrid, PackedCube, PackedHierarchy, PackedHierarchyError};
use crate::cull::RangeCube;
use crate::cull::median::median_split;
use crate::math::Vec3;

impl<'a> PackedHierarchy<'a> {
    /// Builds the hierarchy over the static objects' `cubes`, at the start of `buffer`. It does
    /// not borrow the cubes. Its grid is the finest that covers them.
    ///
    /// # Errors
    ///
    /// If `buffer` has fewer than [`words_needed`](Self::words_needed), or there are more than
    /// 65,536 cubes.
    pub const fn build(
        cubes: &[RangeCube],
        buffer: &'a mut [u32],
    ) -> Result<Self, PackedHierarchyError> {
        Self::build_on(&grid_for(cubes), cubes, buffer)
    }

    /// As [`build`](Self::build), on a grid of your choice: one that also covers wherever the
    /// moving objects can go.
    ///
    /// # Errors
    ///
    /// As for `build`, and if a cube is off the grid. The buffer is then as it was.
    pub const fn build_on(
        grid: &CubeGrid,
        cubes: &[RangeCube],
        buffer: &'a mut [u32],
    ) -> Result<Self, PackedHierarchyError> {
        if let Err(error) = Self::check_room(cubes.len(), buffer.len()) {
            return Err(error);
        }
        let mut index = 0;
        while index < cubes.len() {
            if grid.pack(&cubes[index]).is_none() {
                return Err(PackedHierarchyError::OffGrid { index });
            }
            index += 1;
        }

        let (header, rest) = buffer.split_at_mut(HEADER_WORDS);
        let ([x, y, z], shift) = grid.to_parts();
        let (count, x, y, z) = (cubes.len() as u32, x as u32, y as u32, z as u32);
        header.copy_from_slice(&[MAGIC, VERSION, count, shift, x, y, z, 0]);
        let (boxes, indices) = rest.split_at_mut(layout::group_count(cubes.len()) * GROUP_WORDS);
        if !cubes.is_empty() {
            // The boxes' room serves for sorting first.
            Sorter::sort(cubes, boxes, indices);
            let mut packer = Packer {
                grid,
                cubes,
                indices,
                groups: boxes.as_chunks_mut().0.as_chunks_mut().0,
            };
            packer.fill(Subtree::root(cubes.len()));
        }
        Self::from_trusted_words(buffer)
    }
}

const fn grid_for(cubes: &[RangeCube]) -> CubeGrid {
    let [first, rest @ ..] = cubes else {
        return CubeGrid::covering(&RangeCube::point(Vec3::ZERO));
    };
    let (mut bounds, mut rest) = (*first, rest);
    while let [next, later @ ..] = rest {
        (bounds, rest) = (bounds.union(next), later);
    }
    CubeGrid::covering(&bounds)
}

/// Puts the objects in an order in which each run that starts at a multiple of its length, a
/// power of two, is compact in space.
struct Sorter<'a> {
    cubes: &'a [RangeCube],
    order: &'a mut [u32],
}

impl<'a> Sorter<'a> {
    const fn sort(cubes: &'a [RangeCube], order: &'a mut [u32], indices: &mut [u32]) {
        let mut place = 0;
        while place < cubes.len() {
            order[place] = place as u32;
            place += 1;
        }
        // The spare half of the last word of indices.
        order[place] = 0;
        let mut sorter = Self { cubes, order };
        sorter.divide(0, place);
        let mut word = 0;
        while 2 * word < cubes.len() {
            indices[word] = sorter.order[2 * word] | sorter.order[2 * word + 1] << 16;
            word += 1;
        }
    }

    const fn divide(&mut self, start: usize, end: usize) {
        if end - start > GROUP {
            let middle = start + (1 << (end - start - 1).ilog2());
            self.split(start, end - 1, middle);
            self.divide(start, middle);
            self.divide(middle, end);
        }
    }

    #[inline(always)]
    const fn key(&self, position: usize, axis: usize) -> i32 {
        self.cubes[self.order[position] as usize].rough_center(axis)
    }

    #[inline(always)]
    const fn swap(&mut self, a: usize, b: usize) {
        (self.order[a], self.order[b]) = (self.order[b], self.order[a]);
    }

    median_split!();
}

/// Writes the boxes, once the objects are in order.
struct Packer<'a> {
    grid: &'a CubeGrid,
    cubes: &'a [RangeCube],
    indices: &'a [u32],
    groups: &'a mut [Group],
}

impl Packer<'_> {
    /// Fills the groups of `subtree`, and gives the box round it.
    const fn fill(&mut self, subtree: Subtree) -> PackedCube {
        let (mut group, mut all) = ([[0; 3]; GROUP], PackedCube::ZERO);
        let mut number = 0;
        while number < subtree.len(self.cubes.len()) {
            let cube = if subtree.is_leaf() {
                let index = layout::index_at(self.indices, subtree.first + number);
                let cube = self.grid.pack(&self.cubes[index as usize]);
                cube.expect("every cube is on the grid")
            } else {
                self.fill(subtree.child(number))
            };
            group[number] = cube.to_words();
            all = if number == 0 { cube } else { all.union(&cube) };
            number += 1;
        }
        self.groups[subtree.group] = group;
        all
    }
}

/// A [`PackedHierarchy`] that owns its words: in an array, a `Vec`, a `Box` or a `heapless::Vec`.
///
/// It borrows nothing, so a level that is loaded at run time can keep it in one struct with
/// everything else, and free it. Words that lie within it start on a cache line.
///
/// ```
/// use nds_gx::cull::{PackedHierarchy, PackedHierarchyBuf, PackedHierarchyError, RangeCube};
///
/// struct Level {
///     boxes: Vec<RangeCube>,
///     hierarchy: PackedHierarchyBuf<Vec<u32>>,
/// }
///
/// fn load(boxes: Vec<RangeCube>) -> Result<Level, PackedHierarchyError> {
///     let words = vec![0; PackedHierarchy::words_needed(boxes.len())];
///     let hierarchy = PackedHierarchyBuf::build(&boxes, words)?;
///     Ok(Level { boxes, hierarchy })
/// }
///
/// let level = load(vec![RangeCube::default(); 20])?;
/// assert_eq!(level.hierarchy.as_hierarchy().len(), level.boxes.len());
/// # Ok::<(), PackedHierarchyError>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(32))]
pub struct PackedHierarchyBuf<S> {
    words: S,
}

impl<S: AsRef<[u32]>> PackedHierarchyBuf<S> {
    /// As [`PackedHierarchy::build`], in `words`.
    pub fn build(cubes: &[RangeCube], words: S) -> Result<Self, PackedHierarchyError>
    where
        S: AsMut<[u32]>,
    {
        Self::build_on(&grid_for(cubes), cubes, words)
    }

    /// As [`PackedHierarchy::build_on`], in `words`.
    pub fn build_on(
        grid: &CubeGrid,
        cubes: &[RangeCube],
        mut words: S,
    ) -> Result<Self, PackedHierarchyError>
    where
        S: AsMut<[u32]>,
    {
        PackedHierarchy::build_on(grid, cubes, words.as_mut())?;
        Ok(Self { words })
    }

    /// As [`PackedHierarchy::from_words`], keeping the words.
    pub fn from_words(words: S) -> Result<Self, PackedHierarchyError> {
        PackedHierarchy::from_words(words.as_ref())?;
        Ok(Self { words })
    }

    /// The hierarchy, ready for use.
    pub fn as_hierarchy(&self) -> PackedHierarchy<'_> {
        PackedHierarchy::from_trusted_words(self.words.as_ref()).expect("the words were checked")
    }

    /// The storage, to save or to build another hierarchy in.
    pub fn into_words(self) -> S {
        self.words
    }
}

impl<const WORDS: usize> PackedHierarchyBuf<[u32; WORDS]> {
    #[doc(hidden)]
    pub const fn __constant(cubes: &[RangeCube]) -> Self {
        let mut words = [0; WORDS];
        let is_built = PackedHierarchy::build(cubes, &mut words).is_ok();
        assert!(is_built, "a hierarchy holds at most 65,536 objects");
        Self { words }
    }

    #[doc(hidden)]
    pub const fn __as_hierarchy(&self) -> PackedHierarchy<'_> {
        match PackedHierarchy::from_trusted_words(&self.words) {
            Ok(hierarchy) => hierarchy,
            Err(_) => unreachable!(),
        }
    }
}

/// A [`PackedHierarchy`](crate::cull::PackedHierarchy) that the compiler builds over a constant
/// array of cubes. The cubes themselves take no room in the program.
///
/// ```
/// use nds_gx::cull::{PackedHierarchy, RangeCube};
/// use nds_gx::math::Vec3;
/// use nds_gx::vec3;
///
/// const HOUSES: [RangeCube; 2] = [
///     RangeCube::around(vec3!(-4, 0, 0), Vec3::ONE),
///     RangeCube::around(vec3!(4, 0, 0), Vec3::ONE),
/// ];
/// static VILLAGE: PackedHierarchy = nds_gx::packed_hierarchy!(HOUSES);
/// assert_eq!(VILLAGE.len(), 2);
/// ```
#[macro_export]
macro_rules! packed_hierarchy {
    ($cubes:expr) => {{
        #[allow(long_running_const_eval)]
        static BUILT: $crate::cull::PackedHierarchyBuf<
            [u32; $crate::cull::PackedHierarchy::words_needed($cubes.len())],
        > = $crate::cull::PackedHierarchyBuf::__constant(&$cubes);
        BUILT.__as_hierarchy()
    }};
}

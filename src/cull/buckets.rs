//! Objects from near to far, without a sort or a square root.

use core::iter::FusedIterator;

use super::packed::{Batch, GROUP, GridPlane};
use super::{CubeGrid, PackedCube, PackedHierarchy, TooManyObjects, ViewVolume, Visible, kernel};
use crate::math::{Fixed, Vec3};

/// A bucket's number is a small floating-point form of the squared distance in bits: its exponent,
/// less this, then so many bits of its fraction.
const LOWEST_EXPONENT: i32 = 12;
const FRACTION_BITS: u32 = 4;
const BUCKETS_A_DOUBLING: usize = 2 << FRACTION_BITS;
/// From 1/64 of a unit to 4,096 units, beyond which the hardware draws nothing.
pub(super) const BUCKETS: usize = 18 * BUCKETS_A_DOUBLING + 1;

/// Where the buckets of the first doubling start, in 64ths of a bit.
const STARTS: [u16; BUCKETS_A_DOUBLING] = {
    let (mut starts, mut bucket) = ([0; _], 0);
    while bucket < BUCKETS_A_DOUBLING {
        let (exponent, fraction) = (bucket >> FRACTION_BITS, bucket % (1 << FRACTION_BITS));
        let square = ((1 << FRACTION_BITS) + fraction) << (exponent + LOWEST_EXPONENT as usize);
        starts[bucket] = (square << (12 - FRACTION_BITS)).isqrt() as u16;
        bucket += 1;
    }
    starts
};

/// Room to list up to `N` objects from near to far, at 4 bytes each and 1,156 besides.
///
/// It puts each object in a bucket by its distance from the eye, which takes a fraction of the time
/// of a sort. A bucket is at most 3.1% deep, which is enough for budgets and levels of detail. Two
/// objects' order never depends on what else is in view. For exact distances, see
/// [`VisibleSet`](super::VisibleSet).
///
/// Make it a local variable, outside the frame's loop. That puts it in DTCM, where its scattered
/// writes miss no cache line.
///
/// ```
/// # use nds_gx::cull::{DistanceBuckets, RangeCube, ViewVolume};
/// # use nds_gx::math::{Angle, Camera, Vec3};
/// # use nds_gx::{fx, vec3};
/// const ROCKS: [RangeCube; 3] = [
///     RangeCube::around(vec3!(0, 0, -17), Vec3::ONE),
///     RangeCube::around(vec3!(0, 0, 20), Vec3::ONE),
///     RangeCube::around(vec3!(0, 0, -5), Vec3::ONE),
/// ];
/// let world = nds_gx::packed_hierarchy!(ROCKS);
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
///
/// let mut buckets = DistanceBuckets::<64>::new();
/// let visible = buckets.cull(&world, &ViewVolume::from(&camera), camera.eye())?;
/// assert!(visible.map(|rock| (rock.index(), rock.distance())).eq([(2, fx!(4)), (0, fx!(16))]));
/// # Ok::<(), nds_gx::cull::TooManyObjects>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("DepthBuckets", "OrderingTable"))]
pub struct DistanceBuckets<const N: usize>(Lists<[Entry; N]>);

/// A linked list for each bucket. A link is an entry's number plus one, or zero at the end.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub(super) struct Lists<Entries: ?Sized> {
    heads: [u16; BUCKETS],
    len: u16,
    pub entries: Entries,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(4))]
pub(super) struct Entry {
    index: u16,
    next: u16,
}

impl<const N: usize> DistanceBuckets<N> {
    /// Empty buckets.
    pub const fn new() -> Self {
        const { assert!(N <= 0xFFFF, "the buckets hold at most 65,535 objects") };
        Self(Lists {
            heads: [0; _],
            len: 0,
            entries: [Entry { index: 0, next: 0 }; N],
        })
    }

    /// The objects of `world` that are in `view`, the nearest to `eye` first. They replace what
    /// the buckets held. An object's distance is that of the nearest point of its packed box.
    ///
    /// # Errors
    ///
    /// If more than `N` are visible, or `world` has more than 65,536.
    #[inline]
    pub fn cull(
        &mut self,
        world: &PackedHierarchy<'_>,
        view: &ViewVolume,
        eye: Vec3,
    ) -> Result<NearToFar<'_>, TooManyObjects> {
        TooManyObjects::check_count(world.len())?;
        self.clear();
        let filled = Filler::new(&mut self.0, world.grid(), eye).add_visible(world, view);
        filled.ok_or(TooManyObjects::visible(N))?;
        Ok(self.iter())
    }

    /// As [`cull`](Self::cull), for the objects that `keep` accepts by their index.
    ///
    /// # Errors
    ///
    /// If it accepts more than `N`, or `world` has more than 65,536.
    pub fn select(
        &mut self,
        world: &PackedHierarchy<'_>,
        mut keep: impl FnMut(usize) -> bool,
        eye: Vec3,
    ) -> Result<NearToFar<'_>, TooManyObjects> {
        TooManyObjects::check_count(world.len())?;
        self.clear();
        let (mut filler, mut filled) = (Filler::new(&mut self.0, world.grid(), eye), Some(()));
        let add = |index: usize, cube| {
            if keep(index) {
                filled = filler.add(index as u16, cube);
            }
        };
        world.search(|_| true, add);
        filled.ok_or(TooManyObjects::visible(N))?;
        Ok(self.iter())
    }

    /// Adds an object at a distance that you have found yourself. A negative one counts as zero.
    ///
    /// # Errors
    ///
    /// If the buckets hold `N` objects already.
    #[inline]
    pub fn push(&mut self, index: u16, distance: Fixed) -> Result<(), TooManyObjects> {
        let bits = u64::from(distance.to_bits().max(0) as u32);
        let lists: &mut Lists<[Entry]> = &mut self.0;
        let pushed = lists.push(index, bucket_of(bits * bits, bias_for(0)));
        pushed.ok_or(TooManyObjects::visible(N))
    }

    /// Empties the buckets.
    #[inline]
    pub fn clear(&mut self) {
        (self.0.heads, self.0.len) = ([0; _], 0);
    }

    /// The objects, the nearest first. Within a bucket, the one that was added last comes first.
    #[inline]
    pub fn iter(&self) -> NearToFar<'_> {
        // Most views have nothing in the nearest few hundred buckets.
        let (runs, _) = self.0.heads.as_chunks::<8>();
        let is_empty = |run: &&[u16; 8]| run.iter().fold(0, |any, head| any | head) == 0;
        NearToFar {
            heads: &self.0.heads,
            entries: &self.0.entries,
            next_bucket: 8 * runs.iter().take_while(is_empty).count(),
            link: 0,
            distance: Fixed::ZERO,
            left: self.0.len.into(),
        }
    }
}

impl<const N: usize> Default for DistanceBuckets<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, const N: usize> IntoIterator for &'a DistanceBuckets<N> {
    type Item = Visible;
    type IntoIter = NearToFar<'a>;

    #[inline]
    fn into_iter(self) -> NearToFar<'a> {
        self.iter()
    }
}

impl Lists<[Entry]> {
    #[inline(always)]
    fn push(&mut self, index: u16, bucket: usize) -> Option<()> {
        let (entry, head) = (
            self.entries.get_mut(usize::from(self.len))?,
            &mut self.heads[bucket],
        );
        *entry = Entry { index, next: *head };
        self.len += 1;
        *head = self.len;
        Some(())
    }
}

/// What [`bucket_of`] adds for distances in units of `1 << shift` bits. The leading 1 of a square
/// comes along with its fraction, and adds one to the exponent: hence 30.
const fn bias_for(shift: u32) -> i32 {
    (30 + 2 * shift as i32 - LOWEST_EXPONENT) << FRACTION_BITS
}

/// The bucket for a squared distance.
#[inline(always)]
fn bucket_of(square: u64, bias: i32) -> usize {
    if square == 0 {
        return 0;
    }
    let zeros = square.leading_zeros();
    let fraction = (square << zeros >> (63 - FRACTION_BITS)) as i32;
    let bucket = bias + ((32 - zeros as i32) << FRACTION_BITS) + fraction;
    bucket.clamp(0, BUCKETS as i32 - 1) as usize
}

/// The least distance in `bucket`.
#[inline(always)]
fn start_of(bucket: usize) -> Fixed {
    let start = u32::from(STARTS[bucket % BUCKETS_A_DOUBLING]) << (bucket / BUCKETS_A_DOUBLING);
    Fixed::from_bits(if bucket == 0 { 0 } else { start >> 6 } as i32)
}

/// Puts packed boxes in buckets, by their distance from an eye.
pub(super) struct Filler<'a> {
    pub lists: &'a mut Lists<[Entry]>,
    pub origin: Origin,
}

/// What distances are measured from, and in.
#[repr(C)]
pub(super) struct Origin {
    /// In the grid's steps.
    eye: [i32; 3],
    bias: i32,
}

impl<'a> Filler<'a> {
    #[inline]
    fn new(lists: &'a mut Lists<[Entry]>, grid: &CubeGrid, eye: Vec3) -> Self {
        // From farther than this, everything is in the last bucket anyway.
        const FAR: i32 = 1 << 29;
        let origin = Origin {
            eye: grid.steps_to(eye).map(|steps| steps.clamp(-FAR, FAR)),
            bias: bias_for(grid.shift()),
        };
        Self { lists, origin }
    }

    fn add_visible(mut self, world: &PackedHierarchy<'_>, view: &ViewVolume) -> Option<()> {
        let planes = GridPlane::of(view, world.grid());
        world.walk_static(&planes, &mut |batch| kernel::fill_buckets(&mut self, batch))?;

        // Moving objects are gathered into groups, as the static ones already are.
        let (mut group, mut indices, mut count) = ([[0; 3]; GROUP], [0; GROUP / 2], 0);
        world.walk_moving(&planes, |index, cube| {
            group[count % GROUP] = cube.to_words();
            let pair = &mut indices[count % GROUP / 2];
            *pair = *pair >> 16 | (index as u32) << 16;
            count += 1;
            match count % GROUP {
                0 => kernel::fill_buckets(
                    &mut self,
                    Batch {
                        group: &group,
                        indices: &indices,
                        visible: 0xFF,
                    },
                ),
                _ => Some(()),
            }
        })?;
        let left = count % GROUP;
        indices[left / 2] >>= 16 * (left % 2);
        kernel::fill_buckets(
            &mut self,
            Batch {
                group: &group,
                indices: &indices,
                visible: (1 << left) - 1,
            },
        )
    }

    #[cfg(nds)]
    #[inline(always)]
    pub fn has_room(&self, objects: usize) -> bool {
        usize::from(self.lists.len) + objects <= self.lists.entries.len()
    }

    #[inline(never)]
    pub fn add_each(&mut self, batch: Batch<'_>) -> Option<()> {
        batch.try_for_each(|index, cube| self.add(index, cube))
    }

    #[inline(always)]
    fn add(&mut self, index: u16, cube: PackedCube) -> Option<()> {
        let Origin { eye, bias } = self.origin;
        let squared_gap = |axis: usize| {
            let below = i32::from(cube.min()[axis]) - eye[axis];
            let above = eye[axis] - i32::from(cube.max()[axis]);
            let gap = i64::from(if above > 0 { above } else { below.max(0) });
            gap * gap
        };
        let square = squared_gap(0) + squared_gap(1) + squared_gap(2);
        self.lists.push(index, bucket_of(square as u64, bias))
    }
}

/// The objects in [`DistanceBuckets`], the nearest first.
///
/// Each one's [distance](Visible::distance) is where its bucket starts: at most 3.1% short, 0 for
/// anything within 1/64 of a unit, and 4,096 for anything beyond that.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct NearToFar<'a> {
    heads: &'a [u16; BUCKETS],
    entries: &'a [Entry],
    next_bucket: usize,
    link: usize,
    distance: Fixed,
    left: usize,
}

impl Iterator for NearToFar<'_> {
    type Item = Visible;

    #[inline(always)]
    fn next(&mut self) -> Option<Visible> {
        self.left = self.left.checked_sub(1)?;
        if self.link == 0 {
            while self.link == 0 {
                self.link = (*self.heads.get(self.next_bucket)?).into();
                self.next_bucket += 1;
            }
            self.distance = start_of(self.next_bucket - 1);
        }
        let entry = self.entries.get(self.link - 1)?;
        self.link = entry.next.into();
        Some(Visible::new(entry.index, self.distance))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for NearToFar<'_> {}

impl FusedIterator for NearToFar<'_> {}

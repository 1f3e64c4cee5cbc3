//! Visible objects, from near to far.

use core::fmt;

use super::{Hierarchy, TooManyObjects, ViewVolume};
use crate::math::{Fixed, Vec3};

/// An object to draw. They order by distance, then by index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Visible(u64);

impl Visible {
    #[inline(always)]
    pub(super) const fn new(index: u16, distance: Fixed) -> Self {
        Self((distance.to_bits() as u64) << 32 | index as u64)
    }

    /// The object's index in its hierarchy.
    #[inline]
    pub const fn index(&self) -> usize {
        self.0 as u32 as usize
    }

    /// The distance from the eye to the nearest point of the object's cube. From
    /// [`DistanceBuckets`](super::DistanceBuckets), it is rounded down by up to 3.1%.
    #[inline]
    pub const fn distance(&self) -> Fixed {
        Fixed::from_bits((self.0 >> 32) as i32)
    }
}

impl fmt::Debug for Visible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "object {} at {}", self.index(), self.distance())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Visible {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "object {} at {}", self.index(), self.distance());
    }
}

/// Room to list up to `N` visible objects in order of distance, at 14 bytes each.
///
/// Its distances and its order are exact. [`DistanceBuckets`](super::DistanceBuckets) is much
/// faster, and close enough for budgets and levels of detail.
///
/// The lower index comes first in a tie, so two objects' order never depends on what else is in
/// view.
///
/// ```
/// # use nds_gx::cull::{Hierarchy, RangeCube, ViewVolume, VisibleSet};
/// # use nds_gx::math::{Angle, Camera, Vec3};
/// # use nds_gx::{fx, vec3};
/// static ROCKS: [RangeCube; 3] = [
///     RangeCube::around(vec3!(0, 0, -20), Vec3::ONE),
///     RangeCube::around(vec3!(0, 0, 20), Vec3::ONE),
///     RangeCube::around(vec3!(0, 0, -5), Vec3::ONE),
/// ];
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
///
/// let mut set = VisibleSet::<64>::new();
/// let visible = set.cull(&nds_gx::hierarchy!(ROCKS), &ViewVolume::from(&camera), camera.eye())?;
/// assert!(visible.iter().map(|rock| rock.index()).eq([2, 0]));
/// assert_eq!(visible[0].distance(), fx!(4));
/// # Ok::<(), nds_gx::cull::TooManyObjects>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VisibleSet<const N: usize> {
    indices: [u16; N],
    distances: [Fixed; N],
    objects: [Visible; N],
}

impl<const N: usize> VisibleSet<N> {
    /// An empty set.
    pub const fn new() -> Self {
        const {
            assert!(
                N <= super::MAX_OBJECTS,
                "a set holds at most 65,536 objects"
            )
        };
        Self {
            indices: [0; N],
            distances: [Fixed::ZERO; N],
            objects: [Visible(0); N],
        }
    }

    /// The objects of `world` that are in `view`, the nearest to `eye` first.
    ///
    /// # Errors
    ///
    /// If more than `N` are visible, or `world` has more than 65,536.
    pub fn cull(
        &mut self,
        world: &Hierarchy<'_>,
        view: &ViewVolume,
        eye: Vec3,
    ) -> Result<&[Visible], TooManyObjects> {
        let count = world.cull(view, &mut self.indices)?.len();
        Ok(self.sort(world, count, eye))
    }

    /// The objects of `world` that `keep` accepts by their index, the nearest to `eye` first.
    ///
    /// # Errors
    ///
    /// If it accepts more than `N`, or `world` has more than 65,536.
    pub fn select(
        &mut self,
        world: &Hierarchy<'_>,
        mut keep: impl FnMut(usize) -> bool,
        eye: Vec3,
    ) -> Result<&[Visible], TooManyObjects> {
        TooManyObjects::check_count(world.len())?;
        let mut count = 0;
        for index in (0..world.len()).filter(|&index| keep(index)) {
            let slot = self.indices.get_mut(count);
            *slot.ok_or(TooManyObjects::visible(N))? = index as u16;
            count += 1;
        }
        Ok(self.sort(world, count, eye))
    }

    fn sort(&mut self, world: &Hierarchy<'_>, count: usize, eye: Vec3) -> &[Visible] {
        let (indices, distances) = (&self.indices[..count], &mut self.distances[..count]);
        let objects = &mut self.objects[..count];
        let farthest = measure(world, indices, eye, distances);
        if distribute(indices, distances, farthest, objects) <= CROWD {
            insertion_sort(objects);
        } else {
            heap_sort(objects);
        }
        objects
    }
}

impl<const N: usize> Default for VisibleSet<N> {
    fn default() -> Self {
        Self::new()
    }
}

/// Objects are first grouped into this many shells round the eye, as a power of two.
const SHELL_BITS: u32 = 9;
/// With more objects than this in a shell, sorting by insertion would be slow.
const CROWD: u32 = 64;

/// Finds each object's distance, and gives a number with the highest bit of any.
#[inline(never)]
#[cfg_attr(nds, allow(unsafe_code), unsafe(link_section = ".itcm.nds_gx.measure"))]
fn measure(world: &Hierarchy<'_>, indices: &[u16], eye: Vec3, distances: &mut [Fixed]) -> i32 {
    let mut farthest = 0;
    for (distance, &index) in distances.iter_mut().zip(indices) {
        *distance = world.range_cube(index.into()).distance_to(eye);
        farthest |= distance.to_bits();
    }
    farthest
}

/// Fills `objects` shell by shell, nearest first. Gives the most that one shell holds.
#[inline(never)]
#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.distribute")
)]
fn distribute(indices: &[u16], distances: &[Fixed], farthest: i32, objects: &mut [Visible]) -> u32 {
    const SHELLS: usize = 1 << SHELL_BITS;
    let shift = (32 - SHELL_BITS).saturating_sub(farthest.leading_zeros());
    let shell = |distance: Fixed| (distance.to_bits() >> shift) as usize % SHELLS;

    let mut places = [0u32; SHELLS];
    distances
        .iter()
        .for_each(|&distance| places[shell(distance)] += 1);
    let (mut start, mut most) = (0, 0);
    for place in &mut places {
        most = most.max(*place);
        start += core::mem::replace(place, start);
    }
    for (&index, &distance) in indices.iter().zip(distances) {
        let place = &mut places[shell(distance)];
        objects[*place as usize] = Visible::new(index, distance);
        *place += 1;
    }
    most
}

#[inline(never)]
#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.insertion_sort")
)]
fn insertion_sort(objects: &mut [Visible]) {
    let mut highest = Visible(0);
    for next in 0..objects.len() {
        let object = objects[next];
        if object >= highest {
            highest = object;
            continue;
        }
        let mut place = next;
        while place > 0 && object < objects[place - 1] {
            objects[place] = objects[place - 1];
            place -= 1;
        }
        objects[place] = object;
    }
}

/// `sort_unstable` would do, but takes 10 KiB of code.
#[cold]
fn heap_sort(objects: &mut [Visible]) {
    let count = objects.len();
    for step in (0..count + count / 2).rev() {
        // The first steps build the heap, and each later one moves its top to the end.
        let (mut parent, end) = (step.saturating_sub(count), step.min(count));
        if step < count {
            objects.swap(0, step);
        }
        while let Some(child) = (2 * parent + 1..end)
            .take(2)
            .max_by_key(|&child| objects[child])
            && objects[child] > objects[parent]
        {
            objects.swap(parent, child);
            parent = child;
        }
    }
}

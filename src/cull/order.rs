//! Visible objects, from near to far.

use super::{Hierarchy, TooManyObjects, ViewVolume};
use crate::math::{Fixed, Vec3};

/// An object to draw.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Visible {
    distance: Fixed,
    index: u16,
    /// Scratch space for sorting.
    rank: u16,
}

impl Visible {
    /// The object's index in its [`Hierarchy`].
    #[inline]
    pub const fn index(&self) -> usize {
        self.index as usize
    }

    /// The distance from the eye to the nearest point of the object's cube.
    #[inline]
    pub const fn distance(&self) -> Fixed {
        self.distance
    }

    #[inline(always)]
    fn key(&self) -> (Fixed, u16) {
        (self.distance, self.index)
    }
}

/// Room to list up to `N` visible objects in order of distance, at 10 bytes each.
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
        let nothing = Visible {
            distance: Fixed::ZERO,
            index: 0,
            rank: 0,
        };
        Self {
            indices: [0; N],
            objects: [nothing; N],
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
        let indices = world.cull(view, &mut self.indices)?;
        Ok(near_to_far(world, indices, eye, &mut self.objects))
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
        Ok(near_to_far(
            world,
            &self.indices[..count],
            eye,
            &mut self.objects,
        ))
    }
}

impl<const N: usize> Default for VisibleSet<N> {
    fn default() -> Self {
        Self::new()
    }
}

#[inline(never)]
#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.near_to_far")
)]
fn near_to_far<'a>(
    world: &Hierarchy<'_>,
    indices: &[u16],
    eye: Vec3,
    buffer: &'a mut [Visible],
) -> &'a [Visible] {
    let objects = &mut buffer[..indices.len()];
    let mut farthest = Fixed::ZERO;
    for (object, &index) in objects.iter_mut().zip(indices) {
        object.index = index;
        object.distance = world.cube(index.into()).distance_to(eye);
        farthest = farthest.max(object.distance);
    }
    if distribute(objects, farthest) {
        insertion_sort(objects);
    } else {
        objects.sort_unstable_by_key(Visible::key);
    }
    objects
}

/// Groups `objects` into shells of equal thickness, nearest first. Gives up, returning `false`,
/// if a shell is so crowded that sorting it by insertion would be slow.
#[inline(always)]
fn distribute(objects: &mut [Visible], farthest: Fixed) -> bool {
    const SHELL_BITS: u32 = 8;
    const CROWD: u16 = 48;
    let shift = (32 - SHELL_BITS).saturating_sub(farthest.to_bits().leading_zeros());
    let shell = |object: &Visible| usize::from((object.distance.to_bits() >> shift) as u8);

    let mut places = [0u16; 1 << SHELL_BITS];
    for object in objects.iter_mut() {
        object.rank = places[shell(object)];
        if object.rank == CROWD {
            return false;
        }
        places[shell(object)] += 1;
    }
    let mut start = 0;
    for place in &mut places {
        start += core::mem::replace(place, start);
    }
    for object in objects.iter_mut() {
        object.rank += places[shell(object)];
    }
    for position in 0..objects.len() {
        let mut carried = objects[position];
        while usize::from(carried.rank) != position {
            carried = core::mem::replace(&mut objects[usize::from(carried.rank)], carried);
        }
        objects[position] = carried;
    }
    true
}

#[inline(always)]
fn insertion_sort(objects: &mut [Visible]) {
    for next in 1..objects.len() {
        let object = objects[next];
        let mut place = next;
        while place > 0 && object.key() < objects[place - 1].key() {
            objects[place] = objects[place - 1];
            place -= 1;
        }
        objects[place] = object;
    }
}

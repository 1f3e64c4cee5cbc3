//! Finding the visible objects of a packed hierarchy.

use super::layout::{self, GROUP, Group, Subtree};
use super::{GridPlane, PackedCube, PackedHierarchy};
use crate::cull::{TooManyObjects, ViewVolume, kernel};

/// Bit `n` stands for plane `n`.
const ALL_PLANES: u32 = 0b11_1111;

/// Moving objects are tested so many at a time, so that their boxes are still in the cache when
/// the visible ones are used.
const MOVING_RUN: usize = 64;

/// The visible objects of one leaf. It reads their boxes only if asked.
#[derive(Clone, Copy)]
pub(in crate::cull) struct Batch<'a> {
    pub group: &'a Group,
    /// Two indices a word.
    pub indices: &'a [u32],
    /// Bit `n` is set if the object with box `n` is visible.
    pub visible: u32,
}

impl Batch<'_> {
    /// Calls `visit` with each object's index and box, until it gives `None`.
    #[inline(always)]
    pub fn try_for_each(self, mut visit: impl FnMut(u16, PackedCube) -> Option<()>) -> Option<()> {
        let mut left = self.visible;
        while left != 0 {
            let number = left.trailing_zeros() as usize;
            left &= left - 1;
            let index = layout::index_at(self.indices, number);
            visit(index, layout::cube_in(self.group, number))?;
        }
        Some(())
    }
}

/// Takes the visible objects. `None` stops the walk.
type Receiver<'r> = dyn FnMut(Batch<'_>) -> Option<()> + 'r;

impl PackedHierarchy<'_> {
    /// The indices of the visible objects, in no set order, written to the start of `buffer`.
    ///
    /// They are exactly those that [`ViewVolume::cull_packed`] would keep. For them in order of
    /// distance, see [`DistanceBuckets`](crate::cull::DistanceBuckets).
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
        let (planes, full) = (
            GridPlane::of(view, &self.grid),
            TooManyObjects::visible(buffer.len()),
        );
        let mut count = 0;
        let list = &mut |batch: Batch<'_>| list(batch, buffer, &mut count);
        self.walk_static(&planes, list).ok_or(full)?;
        let rest = &mut buffer[count..];
        count += kernel::cull_packed(&planes, self.moving, self.objects, rest).ok_or(full)?;
        Ok(&buffer[..count])
    }

    /// Calls `visit` with the index and the box of each object that [`cull`](Self::cull) would
    /// list, in the same order. This needs no buffer.
    #[inline]
    pub fn for_each_visible(&self, view: &ViewVolume, mut visit: impl FnMut(usize, PackedCube)) {
        let planes = GridPlane::of(view, &self.grid);
        let mut visit = |index, cube| {
            visit(index, cube);
            Some(())
        };
        self.walk_static(&planes, &mut |batch| {
            batch.try_for_each(|index, cube| visit(index.into(), cube))
        });
        self.walk_moving(&planes, visit);
    }

    #[inline]
    pub(in crate::cull) fn walk_static(
        &self,
        planes: &[GridPlane; 6],
        receiver: &mut Receiver<'_>,
    ) -> Option<()> {
        let mut walk = Walk {
            tree: self,
            planes,
            receiver,
        };
        self.root()
            .map_or(Some(()), |root| walk.visit(root, ALL_PLANES))
    }

    #[inline(always)]
    pub(in crate::cull) fn walk_moving(
        &self,
        planes: &[GridPlane; 6],
        mut visit: impl FnMut(usize, PackedCube) -> Option<()>,
    ) -> Option<()> {
        let (mut found, mut first) = ([0; MOVING_RUN], self.objects);
        for run in self.moving.chunks(MOVING_RUN) {
            let count = kernel::cull_packed(planes, run, 0, &mut found)?;
            for number in found[..count].iter().map(|&number| usize::from(number)) {
                visit(first + number, run[number])?;
            }
            first += MOVING_RUN;
        }
        Some(())
    }
}

/// Appends the indices of `batch` to the first `count` of `buffer`.
#[inline(never)]
#[cfg_attr(
    nds,
    allow(unsafe_code),
    unsafe(link_section = ".itcm.nds_gx.list_batch")
)]
fn list(batch: Batch<'_>, buffer: &mut [u16], count: &mut usize) -> Option<()> {
    let room = buffer.get_mut(*count..)?;
    if batch.visible == 0xFF
        && let (Some(room), Some(words)) = (
            room.first_chunk_mut::<GROUP>(),
            batch.indices.first_chunk::<{ GROUP / 2 }>(),
        )
    {
        for (pair, &word) in room.as_chunks_mut().0.iter_mut().zip(words) {
            *pair = [word as u16, (word >> 16) as u16];
        }
        *count += GROUP;
        return Some(());
    }
    let mut written = 0;
    batch.try_for_each(|index, _| {
        *room.get_mut(written)? = index;
        written += 1;
        Some(())
    })?;
    *count += written;
    Some(())
}

struct Walk<'a, 'r> {
    tree: &'a PackedHierarchy<'a>,
    planes: &'a [GridPlane; 6],
    receiver: &'a mut Receiver<'r>,
}

impl<'a> Walk<'a, '_> {
    /// Walks a subtree that is known to be inside all planes but the `undecided`.
    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.walk_packed")
    )]
    fn visit(&mut self, subtree: Subtree, undecided: u32) -> Option<()> {
        if subtree.is_leaf() {
            return self.visit_leaf(subtree, undecided);
        }
        let (group, in_use) = self.group(subtree);
        let mut crossed = [0; GROUP];
        let mut left = in_use & kernel::test_branches(self.planes, undecided, group, &mut crossed);
        while left != 0 {
            let number = left.trailing_zeros() as usize % GROUP;
            left &= left - 1;
            let (child, undecided) = (subtree.child(number), crossed[number].into());
            if child.is_leaf() {
                self.visit_leaf(child, undecided)?;
            } else {
                self.visit(child, undecided)?;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn visit_leaf(&mut self, leaf: Subtree, undecided: u32) -> Option<()> {
        let (group, in_use) = self.group(leaf);
        let visible = in_use & kernel::test_leaves(self.planes, undecided, group);
        if visible == 0 {
            return Some(());
        }
        (self.receiver)(Batch {
            group,
            indices: &self.tree.indices[leaf.first / 2..],
            visible,
        })
    }

    /// The group at the top of `subtree`, and a bit for each of its boxes that is in use.
    #[inline(always)]
    fn group(&self, subtree: Subtree) -> (&'a Group, u32) {
        let in_use = (1 << subtree.len(self.tree.objects)) - 1;
        (&self.tree.groups[subtree.group], in_use)
    }
}

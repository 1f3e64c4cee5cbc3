//! The calls into `arm.s` and `packed.s`.

#![allow(unsafe_code)]

use core::mem::offset_of;

use crate::cull::buckets::{BUCKETS, Entry, Filler, Lists, Origin};
use crate::cull::hierarchy::{Node, Tree};
use crate::cull::object::Reach;
use crate::cull::packed::{Batch, GROUP, GridPlane, Group};
use crate::cull::plane::Plane;
use crate::cull::scaled_planes::ScaledPlane;
use crate::cull::{Containment, ModelBounds, PackedCube, RangeCube};
use crate::math::{Transform, Vec3};

core::arch::global_asm!(
    include_str!("arm.s"),
    include_str!("packed.s"),
    options(raw)
);

const _: () = assert!(size_of::<Plane>() == 24 && size_of::<RangeCube>() == 24);
const _: () = assert!(size_of::<Node>() == 32 && align_of::<Node>() == 32);
const _: () = assert!(size_of::<ScaledPlane>() == 24 && size_of::<GridPlane>() == 12);
const _: () =
    assert!(offset_of!(Transform, position) == 0 && offset_of!(Transform, rotation) == 12);
const _: () = assert!(offset_of!(ModelBounds, slack) == 24 && offset_of!(ModelBounds, reach) == 28);
const _: () = assert!(BUCKETS == 577 && offset_of!(Lists<[Entry; 1]>, entries) == 1156);

#[repr(C)]
struct PackedJob {
    found_end: *mut u16,
    last_index: usize,
    minus_count: usize,
    cubes: *const PackedCube,
    found: *mut u16,
}

#[repr(C)]
struct Leaf<'a> {
    group: &'a Group,
    indices: &'a [u32; GROUP / 2],
}

#[repr(C)]
struct CubesJob {
    found: *mut u16,
    found_end: *mut u16,
    /// Where the cube with index 0 would end.
    origin: *const RangeCube,
    cubes: *const RangeCube,
    cubes_end: *const RangeCube,
}

#[repr(C)]
struct TreeJob {
    found: *mut u16,
    found_end: *mut u16,
    nodes: *const Node,
    first_branch: *const Node,
    root: usize,
    cubes: *const RangeCube,
}

// SAFETY: these are the signatures that the assembly implements. The two safe functions only read
// their arguments, and return valid values. The layout of `Transform` is asserted above.
#[allow(improper_ctypes)]
unsafe extern "C" {
    #[link_name = "nds_gx_reaches_view"]
    pub(in crate::cull) safe fn reaches_view(
        planes: &[ScaledPlane; 6],
        bounds: &ModelBounds,
        transform: &Transform,
    ) -> bool;
    /// It has its own convention: see `classify_origin`.
    fn nds_gx_classify_origin();
    safe fn nds_gx_classify(planes: &[Plane; 6], cube: &RangeCube) -> Containment;
    fn nds_gx_cull_cubes(planes: &[Plane; 6], job: &CubesJob) -> *mut u16;
    fn nds_gx_cull_tree(planes: &[Plane; 6], job: &TreeJob) -> *mut u16;
    fn nds_gx_cull_packed(planes: &[GridPlane; 6], job: &PackedJob) -> *mut u16;
    fn nds_gx_test_leaves(planes: &[GridPlane; 6], undecided: u32, group: &Group) -> u32;
    fn nds_gx_test_branches(
        planes: &[GridPlane; 6],
        undecided: u32,
        group: &Group,
        crossed: &mut [u8; GROUP],
    ) -> u32;
    fn nds_gx_fill_buckets(origin: &Origin, lists: *mut u16, visible: u32, leaf: &Leaf<'_>);
}

#[inline(always)]
pub(in crate::cull) fn classify(planes: &[Plane; 6], cube: &RangeCube) -> Containment {
    nds_gx_classify(planes, cube)
}

/// Unlike a call, this tells the compiler that nothing is written, and takes the origin in
/// registers. So a caller's transform need not be in memory.
#[inline(always)]
pub(in crate::cull) fn classify_origin(
    planes: &[ScaledPlane; 6],
    reach: &Reach,
    origin: Vec3,
) -> Containment {
    let [x, y, z] = origin.to_bits();
    let verdict: u32;
    // SAFETY: the code reads only the planes and `reach`, and changes only these registers.
    unsafe {
        core::arch::asm!(
            "bl {}",
            sym nds_gx_classify_origin,
            inout("r0") planes.as_ptr() => verdict,
            in("r1") x, in("r2") y, in("r3") z,
            inout("r12") core::ptr::from_ref(reach) => _,
            out("lr") _,
            options(pure, readonly),
        );
    }
    match verdict {
        0 => Containment::Outside,
        1 => Containment::Crossing,
        _ => Containment::Inside,
    }
}

#[inline]
pub(in crate::cull) fn cull_cubes(
    planes: &[Plane; 6],
    cubes: &[RangeCube],
    first_index: usize,
    found: &mut [u16],
) -> Option<usize> {
    if cubes.is_empty() {
        return Some(0);
    }
    let (cubes, found) = (cubes.as_ptr_range(), found.as_mut_ptr_range());
    let job = CubesJob {
        found: found.start,
        found_end: found.end,
        origin: cubes.start.wrapping_sub(first_index).wrapping_add(1),
        cubes: cubes.start,
        cubes_end: cubes.end,
    };
    // SAFETY: the code keeps within the two ranges, which are borrowed slices, and every plane's
    // octant is below 8.
    written(found.start, unsafe { nds_gx_cull_cubes(planes, &job) })
}

#[inline]
pub(in crate::cull) fn cull_tree(
    planes: &[Plane; 6],
    tree: &Tree<'_>,
    found: &mut [u16],
) -> Option<usize> {
    let Some(root) = tree.root() else {
        return Some(0);
    };
    let found = found.as_mut_ptr_range();
    let job = TreeJob {
        found: found.start,
        found_end: found.end,
        nodes: tree.nodes().as_ptr(),
        first_branch: tree.nodes().as_ptr().wrapping_add(tree.leaves()),
        root,
        cubes: tree.cubes().as_ptr(),
    };
    // SAFETY: a `Tree` is balanced, has at most 65,536 objects, and links only to its own nodes
    // and cubes. The code writes within `found`, and every plane's octant is below 8.
    written(found.start, unsafe { nds_gx_cull_tree(planes, &job) })
}

#[inline]
pub(in crate::cull) fn cull_packed(
    planes: &[GridPlane; 6],
    cubes: &[PackedCube],
    first_index: usize,
    found: &mut [u16],
) -> Option<usize> {
    let found = found.as_mut_ptr_range();
    let job = PackedJob {
        found_end: found.end,
        last_index: (first_index + cubes.len()).wrapping_sub(1),
        minus_count: cubes.len().wrapping_neg(),
        cubes: cubes.as_ptr(),
        found: found.start,
    };
    // SAFETY: the code keeps within the two borrowed slices, and every plane's octant is below 8.
    written(found.start, unsafe { nds_gx_cull_packed(planes, &job) })
}

#[inline(always)]
pub(in crate::cull) fn test_leaves(planes: &[GridPlane; 6], undecided: u32, group: &Group) -> u32 {
    match undecided % (1 << 6) {
        0 => 0xFF,
        // SAFETY: the set names at least one plane and none past the six; octants are below 8.
        undecided => unsafe { nds_gx_test_leaves(planes, undecided, group) },
    }
}

#[inline(always)]
pub(in crate::cull) fn test_branches(
    planes: &[GridPlane; 6],
    undecided: u32,
    group: &Group,
    crossed: &mut [u8; GROUP],
) -> u32 {
    match undecided % (1 << 6) {
        0 => 0xFF,
        // SAFETY: as in `test_leaves`.
        undecided => unsafe { nds_gx_test_branches(planes, undecided, group, crossed) },
    }
}

#[inline(always)]
pub(in crate::cull) fn fill_buckets(filler: &mut Filler<'_>, batch: Batch<'_>) -> Option<()> {
    let Some(indices) = batch
        .indices
        .first_chunk()
        .filter(|_| filler.has_room(GROUP))
    else {
        return filler.add_each(batch);
    };
    let (group, lists) = (batch.group, (&raw mut *filler.lists).cast());
    // SAFETY: the code reads at most a group and its indices. It adds at most that many entries,
    // for which there is room, and limits each bucket's number. The layout is asserted above.
    unsafe {
        nds_gx_fill_buckets(
            &filler.origin,
            lists,
            batch.visible % 256,
            &Leaf { group, indices },
        )
    };
    Some(())
}

#[inline(always)]
fn written(start: *mut u16, end: *mut u16) -> Option<usize> {
    (!end.is_null()).then(|| (end.addr() - start.addr()) / size_of::<u16>())
}

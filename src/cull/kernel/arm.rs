//! The calls into `arm.s`.

#![allow(unsafe_code)]

use crate::cull::hierarchy::{Node, Tree};
use crate::cull::plane::Plane;
use crate::cull::{Containment, RangeCube};

core::arch::global_asm!(include_str!("arm.s"), options(raw));

const _: () = assert!(size_of::<Plane>() == 24 && size_of::<RangeCube>() == 24);
const _: () = assert!(size_of::<Node>() == 32 && align_of::<Node>() == 32);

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

// SAFETY: these are the signatures that arm.s implements. `nds_gx_classify` only reads its two
// arguments, and returns 0, 1 or 2.
unsafe extern "C" {
    safe fn nds_gx_classify(planes: &[Plane; 6], cube: &RangeCube) -> Containment;
    fn nds_gx_cull_cubes(planes: &[Plane; 6], job: &CubesJob) -> *mut u16;
    fn nds_gx_cull_tree(planes: &[Plane; 6], job: &TreeJob) -> *mut u16;
}

#[inline(always)]
pub(in crate::cull) fn classify(planes: &[Plane; 6], cube: &RangeCube) -> Containment {
    nds_gx_classify(planes, cube)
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

#[inline(always)]
fn written(start: *mut u16, end: *mut u16) -> Option<usize> {
    (!end.is_null()).then(|| (end.addr() - start.addr()) / size_of::<u16>())
}

//! The inner loops in plain Rust. The ARM code gives the same results in the same order.

use crate::cull::buckets::Filler;
use crate::cull::hierarchy::{Node, Tree};
use crate::cull::object::Reach;
use crate::cull::packed::{Batch, GROUP, GridPlane, Group};
use crate::cull::plane::Plane;
use crate::cull::scaled_planes::ScaledPlane;
use crate::cull::{Containment, ModelBounds, PackedCube, RangeCube};
use crate::math::{Transform, Vec3};

/// A set of planes: bit `n` stands for plane `n`.
type Mask = u8;
const ALL_PLANES: Mask = 0b11_1111;

/// Those of `undecided` that `cube` crosses, or `None` if it is outside one.
fn crossed(planes: &[Plane; 6], undecided: Mask, cube: &RangeCube) -> Option<Mask> {
    let mut crossed = 0;
    for (index, plane) in planes.iter().enumerate() {
        if undecided & 1 << index != 0 {
            if !plane.touches(cube) {
                return None;
            }
            crossed |= Mask::from(!plane.holds(cube)) << index;
        }
    }
    Some(crossed)
}

pub(in crate::cull) fn classify(planes: &[Plane; 6], cube: &RangeCube) -> Containment {
    match crossed(planes, ALL_PLANES, cube) {
        None => Containment::Outside,
        Some(0) => Containment::Inside,
        Some(_) => Containment::Crossing,
    }
}

/// Where a model lies, by its origin alone. It is inside if that is clear of every plane.
pub(in crate::cull) fn classify_origin(
    planes: &[ScaledPlane; 6],
    reach: &Reach,
    origin: Vec3,
) -> Containment {
    const ROUNDING: i32 = 3;
    let mut verdict = Containment::Inside;
    for plane in planes {
        let distance = plane.distance(origin);
        let radius = ((u64::from(reach.radius) * u64::from(plane.length)) >> 32) as i32;
        if radius + (distance >> 2) < -ROUNDING {
            return Containment::Outside;
        } else if distance < reach.clearance {
            verdict = Containment::Crossing;
        }
    }
    verdict
}

/// Whether a model reaches inside every plane once it is turned and moved. The scale is not read.
pub(in crate::cull) fn reaches_view(
    planes: &[ScaledPlane; 6],
    bounds: &ModelBounds,
    transform: &Transform,
) -> bool {
    let (min, max) = bounds.cube.to_bits();
    planes.iter().all(|plane| {
        let reach_along = |axis: usize| {
            let rate = transform.rotation.rows[axis].wide_dot(Vec3::from_bits(plane.normal)) >> 32;
            rate * i64::from(if rate < 0 { min[axis] } else { max[axis] })
        };
        let distance = plane.distance(transform.position);
        let widened = i64::from(distance.saturating_add(bounds.slack)) << 12;
        distance >= bounds.reach.clearance || widened + (0..3).map(reach_along).sum::<i64>() >= 0
    })
}

/// As [`cull_cubes`], for packed boxes.
pub(in crate::cull) fn cull_packed(
    planes: &[GridPlane; 6],
    cubes: &[PackedCube],
    first_index: usize,
    found: &mut [u16],
) -> Option<usize> {
    let is_visible = |cube| planes.iter().all(|plane| plane.touches(cube));
    list(cubes.iter().map(is_visible), first_index, found)
}

/// A bit for each box of `group` that is outside none of the `undecided` planes.
pub(in crate::cull) fn test_leaves(planes: &[GridPlane; 6], undecided: u32, group: &Group) -> u32 {
    test_branches(planes, undecided, group, &mut [0; GROUP])
}

/// As [`test_leaves`]. It also adds to each box's `crossed` the planes that it is not all inside.
pub(in crate::cull) fn test_branches(
    planes: &[GridPlane; 6],
    undecided: u32,
    group: &Group,
    crossed: &mut [Mask; GROUP],
) -> u32 {
    let mut visible = 0xFF;
    for index in (0..6).filter(|index| undecided & 1 << index != 0) {
        for (number, cube) in group.map(PackedCube::from_words).iter().enumerate() {
            visible &= !(u32::from(!planes[index].touches(cube)) << number);
            crossed[number] |= Mask::from(!planes[index].holds(cube)) << index;
        }
    }
    visible
}

/// Puts each object of `batch` in its bucket, if there is room.
pub(in crate::cull) fn fill_buckets(filler: &mut Filler<'_>, batch: Batch<'_>) -> Option<()> {
    filler.add_each(batch)
}

/// Lists the visible `cubes`, counting from `first_index`. Gives their number if `found` has room.
pub(in crate::cull) fn cull_cubes(
    planes: &[Plane; 6],
    cubes: &[RangeCube],
    first_index: usize,
    found: &mut [u16],
) -> Option<usize> {
    let is_visible = |cube| planes.iter().all(|plane| plane.touches(cube));
    list(cubes.iter().map(is_visible), first_index, found)
}

fn list(
    verdicts: impl Iterator<Item = bool>,
    first_index: usize,
    found: &mut [u16],
) -> Option<usize> {
    let mut count = 0;
    for (index, is_visible) in (first_index..).zip(verdicts) {
        if is_visible {
            *found.get_mut(count)? = index as u16;
            count += 1;
        }
    }
    Some(count)
}

/// Lists the visible objects of `tree`. Gives their number if `found` has room.
pub(in crate::cull) fn cull_tree(
    planes: &[Plane; 6],
    tree: &Tree<'_>,
    found: &mut [u16],
) -> Option<usize> {
    let mut walk = Walk {
        planes,
        tree,
        found,
        count: 0,
    };
    if let Some(root) = tree.root() {
        walk.visit(root, ALL_PLANES)?;
    }
    Some(walk.count)
}

struct Walk<'a> {
    planes: &'a [Plane; 6],
    tree: &'a Tree<'a>,
    found: &'a mut [u16],
    count: usize,
}

impl Walk<'_> {
    fn visit(&mut self, index: usize, undecided: Mask) -> Option<()> {
        let tree = self.tree;
        let node = &tree.nodes()[index];
        match crossed(self.planes, undecided, node.bounds()) {
            None => Some(()),
            Some(0) => {
                let leaves = tree.leaves_under(index).iter();
                leaves
                    .flat_map(Node::objects)
                    .try_for_each(|object| self.push(object))
            }
            Some(crossing) if tree.is_leaf(index) => {
                let planes = self.planes;
                let is_visible = |&object: &u16| {
                    crossed(planes, crossing, &tree.cubes()[usize::from(object)]).is_some()
                };
                let mut visible = node.objects().into_iter().filter(is_visible);
                visible.try_for_each(|object| self.push(object))
            }
            Some(crossing) => {
                let mut children = node.children().into_iter();
                children.try_for_each(|child| self.visit(child, crossing))
            }
        }
    }

    fn push(&mut self, object: u16) -> Option<()> {
        *self.found.get_mut(self.count)? = object;
        self.count += 1;
        Some(())
    }
}

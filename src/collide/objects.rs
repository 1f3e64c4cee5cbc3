//! A culling hierarchy as a collider.

use core::fmt;

use super::{Collider, Search};
use crate::cull::Hierarchy;
use crate::math::Transform;

/// The objects of a culling [`Hierarchy`] as a collider: for a world that the game lays out.
///
/// Only the objects near a query are asked for, so a large world costs little more than a small
/// one. [`Contact::object`](super::Contact::object) is the hierarchy's index.
///
/// ```
/// use nds_gx::collide::{Collider, Objects};
/// use nds_gx::cull::{Hierarchy, Node, Sphere};
/// use nds_gx::math::{Fixed, Vec3};
/// use nds_gx::{fx, vec3};
///
/// let rocks: [Sphere; 100] =
///     core::array::from_fn(|n| Sphere::new(Vec3::X * (4 * n as i32), fx!(1)));
/// let cubes = rocks.map(|rock| rock.range_cube());
/// let mut nodes = [Node::EMPTY; Hierarchy::nodes_needed(100)];
/// let hierarchy = Hierarchy::build(&cubes, &mut nodes)?;
///
/// let world = Objects::new(hierarchy, |index| Some(rocks[index]));
/// assert_eq!(world.floor_under(vec3!(28, 5, 0), fx!(9)).unwrap().object, 7);
/// # Ok::<(), nds_gx::cull::TooManyObjects>(())
/// ```
#[derive(Clone, Copy)]
pub struct Objects<'a, F> {
    hierarchy: Hierarchy<'a>,
    collider_of: F,
}

impl<'a, C: Collider, F: Fn(usize) -> Option<C>> Objects<'a, F> {
    /// `collider_of` gives what is solid of the object with an index, if anything. That must lie
    /// within the object's range cube, and be a single object, such as a placed mesh or a shape.
    pub const fn new(hierarchy: Hierarchy<'a>, collider_of: F) -> Self {
        Self {
            hierarchy,
            collider_of,
        }
    }
}

impl<C: Collider, F: Fn(usize) -> Option<C>> Collider for Objects<'_, F> {
    fn search(&self, search: &mut Search<'_>) {
        let first = search.first_object;
        self.hierarchy.overlapping(&search.bounds(), |index| {
            if let Some(collider) = (self.collider_of)(index) {
                search.first_object = first + index;
                collider.search(search);
            }
        });
        search.first_object = first;
    }

    fn object_count(&self) -> usize {
        self.hierarchy.len()
    }

    fn transform_of(&self, object: usize) -> Option<Transform> {
        (object < self.hierarchy.len()).then(|| (self.collider_of)(object)?.transform_of(0))?
    }
}

impl<F> fmt::Debug for Objects<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Objects")
            .field("len", &self.hierarchy.len())
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<F> defmt::Format for Objects<'_, F> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Objects {{ len: {}, .. }}", self.hierarchy.len());
    }
}

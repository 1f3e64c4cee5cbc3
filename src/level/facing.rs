//! Which of a piece's clusters are turned away from the eye, and whether its backs can show.

use super::layout::{Cluster, FACING_ONE, FACING_SHIFT, Mesh};

/// The eye, as the clusters of one piece need it.
pub(super) struct Facing {
    eye: [i32; 3],
    /// At least its distance. It is 0 if no cluster may be culled.
    distance: i32,
    /// The eye is below the mesh, or inside its box.
    pub may_see_backs: bool,
}

impl Facing {
    /// It culls nothing.
    #[inline(always)]
    pub const fn unknown(may_see_backs: bool) -> Self {
        Self {
            eye: [0; 3],
            distance: 0,
            may_see_backs,
        }
    }

    /// `eye` is [located](super::tables::Placed::locate) for the mesh.
    #[inline(always)]
    pub fn new(mesh: &Mesh, eye: [i32; 3], can_cull: bool) -> Self {
        let [x, y, z] = [
            eye[0].unsigned_abs(),
            eye[1].unsigned_abs(),
            eye[2].unsigned_abs(),
        ];
        let half = |axis: usize| (mesh.bounds.half[axis] as u32 >> FACING_SHIFT) + 1;
        let is_inside = x <= half(0) && y <= half(1) && z <= half(2);
        let longest = x.max(y).max(z);
        let can_cull = can_cull && longest < 1 << 21;
        Self {
            eye,
            distance: if can_cull {
                ((x + y + z + longest) / 2 + 1) as i32
            } else {
                0
            },
            may_see_backs: is_inside || (eye[1] < 0 && y > half(1)),
        }
    }

    #[inline(always)]
    pub fn sees_only_backs(&self, cluster: &Cluster) -> bool {
        self.distance > 0 && {
            let along = |axis: usize| i32::from(cluster.axis[axis]) * self.eye[axis];
            let ahead = along(0) + along(1) + along(2) + i32::from(cluster.spread) * self.distance;
            ahead < FACING_ONE * i32::from(cluster.plane)
        }
    }
}

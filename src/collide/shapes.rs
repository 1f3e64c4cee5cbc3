//! Plain shapes as colliders.

use super::{Capsule, Collider, Search};
use crate::cull::{Quad, RangeCube, Sphere, Triangle};

impl Collider for Sphere {
    fn search(&self, search: &mut Search<'_>) {
        search.offer_capsule(*self, 0, 0);
    }
}

impl Collider for Capsule {
    fn search(&self, search: &mut Search<'_>) {
        search.offer_capsule(*self, 0, 0);
    }
}

impl Collider for RangeCube {
    fn search(&self, search: &mut Search<'_>) {
        search.offer_box(self, 0, 0);
    }
}

impl Collider for Triangle {
    fn search(&self, search: &mut Search<'_>) {
        search.offer_triangle(self, 0, 0);
    }
}

impl Collider for Quad {
    fn search(&self, search: &mut Search<'_>) {
        for half in &self.triangles() {
            search.offer_triangle(half, 0, 0);
        }
    }
}

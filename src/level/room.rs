//! What is left of polygon and vertex RAM.

use crate::gx::{Gpu, RamCount};

#[derive(Clone, Copy)]
pub(super) struct Room {
    pub polygons: i32,
    pub vertices: i32,
}

impl Room {
    pub const NONE: Self = Self {
        polygons: 0,
        vertices: 0,
    };

    pub const ENDLESS: Self = Self {
        polygons: i32::MAX,
        vertices: i32::MAX,
    };

    /// This waits for the engine to catch up.
    #[inline(always)]
    pub fn measure(gpu: &mut impl Gpu, limit: RamCount) -> Self {
        let stored = gpu.ram_count();
        Self {
            polygons: i32::from(limit.polygons) - i32::from(stored.polygons),
            vertices: i32::from(limit.vertices) - i32::from(stored.vertices),
        }
    }

    /// What is left after so many polygons and vertices, if they fit.
    #[inline(always)]
    pub fn after(self, polygons: u32, vertices: u32) -> Option<Self> {
        let left = Self {
            polygons: self.polygons.wrapping_sub(polygons as i32),
            vertices: self.vertices.wrapping_sub(vertices as i32),
        };
        (left.polygons | left.vertices >= 0).then_some(left)
    }

    /// A polygon counts as three.
    #[inline(always)]
    pub fn in_vertices(self) -> i32 {
        self.vertices.min(3 * self.polygons)
    }
}

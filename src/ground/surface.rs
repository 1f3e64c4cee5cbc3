//! What is under a point.

use super::window::{self, Window};
use super::{Map, WorldPoint};
use crate::math::{Fixed, Vec3};

/// A point on the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Surface {
    /// Where it is.
    pub point: WorldPoint,
    /// The upward unit normal of the triangle that it is on.
    pub normal: Vec3,
    /// The tile of its cell.
    pub tile: u8,
}

/// The plane of one of a cell's two triangles.
pub(super) struct Facet {
    /// The height at the cell's low corner.
    base: Fixed,
    /// How much the height rises across the cell, along x and along z.
    rise: [Fixed; 2],
}

impl Facet {
    /// The triangle with the corner at high x and low z, or the other.
    pub fn new([[a, b], [d, c]]: [[Fixed; 2]; 2], at_high_x: bool) -> Self {
        Self {
            base: a,
            rise: if at_high_x {
                [b - a, c - b]
            } else {
                [c - d, d - a]
            },
        }
    }

    fn height(&self, [x, z]: [Fixed; 2], cell_size: Fixed) -> Fixed {
        let rise = self.rise[0].wide() * x.wide() + self.rise[1].wide() * z.wide();
        self.base + Fixed::narrow(window::floor_divide(rise, cell_size.to_bits()).0)
    }

    pub fn normal(&self, cell_size: Fixed) -> Vec3 {
        Vec3::new(-self.rise[0], cell_size, -self.rise[1]).normalize()
    }
}

impl Map<'_> {
    /// The height of the ground above or below `point`, or `None` off a finite map.
    pub fn height_at(&self, point: WorldPoint) -> Option<Fixed> {
        let (_, facet, offset) = self.facet_at(point)?;
        Some(facet.height(offset, self.cell_size))
    }

    /// The ground above or below `point`, or `None` off a finite map.
    ///
    /// This is the surface that is drawn, except where far cells are merged.
    pub fn surface_at(&self, point: WorldPoint) -> Option<Surface> {
        let (window, facet, offset) = self.facet_at(point)?;
        Some(Surface {
            point: point.with_height(facet.height(offset, self.cell_size)),
            normal: facet.normal(self.cell_size),
            tile: window.tile([0, 0]),
        })
    }

    fn facet_at(&self, point: WorldPoint) -> Option<(Window<'_>, Facet, [Fixed; 2])> {
        let (cell, offset @ [x, z]) = window::locate(self, point);
        let window = Window::new(self, cell);
        window.contains([0, 0]).then(|| {
            let facet = Facet::new(window.corner_heights([0, 0]), x >= z);
            (window, facet, offset)
        })
    }
}

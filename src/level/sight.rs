//! A level from one camera: what its occluders hide, and how much shows of a piece.

use super::depth::DepthBuffer;
use super::grid::GridBox;
use super::layout::Node;
use super::occluders::Effort;
use super::projector::{Outline, Projector};
use super::shadow::Rays;
use super::{Level, ObjectId};
use crate::cull::RangeCube;
use crate::math::{Camera, Fixed, Vec3};
use crate::mesh;

pub(super) struct Sight<'l> {
    pub level: &'l Level<'l>,
    /// A parallel projection has none.
    pub eye: Option<Vec3>,
    /// The point of the grid nearest to the camera, and whether the camera is that near.
    anchor: ([i32; 3], bool),
    pub meshes: mesh::View,
    pub effort: Effort,
    pub projector: Projector,
    pub depth: DepthBuffer,
}

/// One mesh of one object.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Piece {
    pub object: ObjectId,
    pub mesh: u16,
    /// Where the level remembers how it was drawn.
    pub slot: u16,
}

/// A piece that may be visible.
pub(super) struct Sighting {
    pub piece: Piece,
    pub outline: Outline,
    /// How much of the outline's part on the screen may show, in 16ths.
    pub exposure: u32,
    /// Some of its polygons may cross the sides of the view, or the near plane.
    pub is_clipped: bool,
    /// The eye may be under it, or in its box.
    pub is_over_eye: bool,
}

impl Piece {
    /// `slot` is the index of the `leaf`.
    #[inline(always)]
    pub fn of(leaf: &Node, slot: u16) -> Self {
        Self {
            object: ObjectId::new(leaf.links[0]),
            mesh: leaf.links[1],
            slot,
        }
    }
}

impl<'l> Sight<'l> {
    #[inline(always)]
    pub fn new(level: &'l Level<'l>, camera: &Camera) -> Self {
        let (grid, eye) = (&level.data().header.grid, camera.eye());
        let on_grid = grid.floor(eye);
        let anchor = on_grid.map(|value| value.clamp(i16::MIN.into(), i16::MAX.into()));
        Self {
            level,
            eye: (camera.w_scale() != Fixed::ZERO).then_some(eye),
            anchor: (anchor, anchor == on_grid),
            meshes: mesh::View::new(camera),
            effort: Effort::default(),
            projector: Projector::new(camera, grid, anchor),
            depth: DepthBuffer::EMPTY,
        }
    }

    pub fn find_occluders(&mut self, allowed_ticks: i32) {
        if let (eye, true) = self.anchor
            && let Some(rays) = Rays::new(&self.projector, &self.meshes.camera().projection, eye)
        {
            self.effort =
                self.depth
                    .add_occluders(self.level, &self.projector, &rays, allowed_ticks);
        }
    }

    pub fn anchor(&self) -> Vec3 {
        self.level.data().header.grid.to_world(self.anchor.0)
    }

    pub fn is_visible(&self, cube: &RangeCube) -> bool {
        self.meshes.volume().is_visible(cube) && {
            let (bounds, fits) = self.level.data().header.grid.enclose(cube);
            let mut outline = Outline::EVERYWHERE;
            !fits
                || self.depth.nearest == 0
                || self
                    .depth
                    .shows(&self.projector, &bounds, true, &mut outline)
        }
    }

    #[inline(always)]
    pub fn sighting(&self, piece: Piece, bounds: &GridBox, outline: Outline) -> Sighting {
        Sighting {
            piece,
            outline,
            exposure: self.depth.exposure(&outline),
            is_clipped: !self.projector.is_unclipped(&outline),
            is_over_eye: self.is_below(bounds)
                || (outline.nearness == i32::MAX && bounds.contains(self.anchor.0)),
        }
    }

    /// Whether the eye may be lower than all of a box.
    #[inline(always)]
    pub fn is_below(&self, bounds: &GridBox) -> bool {
        self.anchor.0[1] <= bounds.low()[1] + 2
    }
}

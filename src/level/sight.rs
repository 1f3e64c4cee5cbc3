//! What a camera can see of a level: which pieces, and how much of each.

use super::depth::DepthBuffer;
use super::grid::GridBox;
use super::layout::{BRANCHES, Node, Section, TREE_DEPTH};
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
    projector: Projector,
    depth: DepthBuffer,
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

    /// Visits the pieces that may be visible. Returns the number of nodes that it looked at.
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_walk")
    )]
    #[inline(never)]
    pub fn for_each_piece(&self, visit: &mut dyn FnMut(&Sighting)) -> i32 {
        let nodes = self.level.data().table::<Node>(Section::Pieces);
        let is_usual = !self.level.has_changes() && self.projector.is_plain;
        // The links of the branches that are yet to be opened.
        let mut pending = [[0, Node::BRANCH + 1]; TREE_DEPTH * BRANCHES];
        let (mut waiting, mut looked_at, mut outline) = (1, 0, Outline::EVERYWHERE);
        while waiting > 0 {
            waiting -= 1;
            let [first, count] = pending[waiting];
            let (mut slot, count) = (first, usize::from(count - Node::BRANCH));
            looked_at += count as i32;
            for node in nodes
                .get(usize::from(first)..usize::from(first) + count)
                .unwrap_or_default()
            {
                let is_leaf = node.links[1] < Node::BRANCH;
                if self
                    .depth
                    .shows(&self.projector, &node.bounds, is_leaf, &mut outline)
                {
                    let piece = Piece {
                        object: ObjectId::new(node.links[0]),
                        mesh: node.links[1],
                        slot,
                    };
                    if !is_leaf {
                        // The tree's depth has been checked.
                        pending[waiting] = node.links;
                        waiting += 1;
                    } else if is_usual || self.is_in_place_and_view(piece.object, &node.bounds) {
                        visit(&self.sighting(piece, &node.bounds, outline));
                    }
                }
                slot = slot.wrapping_add(1);
            }
        }
        if !is_usual {
            self.for_each_moved_piece(visit);
        }
        looked_at
    }

    /// The projector knows the near and far planes of a plain perspective only.
    #[inline(never)]
    fn is_in_place_and_view(&self, object: ObjectId, bounds: &GridBox) -> bool {
        let (level, volume) = (self.level, self.meshes.volume());
        !level.is_hidden(object)
            && level.moved_to(object).is_none()
            && (self.projector.is_plain
                || volume.is_visible(&level.data().header.grid.cube(bounds)))
    }

    #[inline(never)]
    fn for_each_moved_piece(&self, visit: &mut dyn FnMut(&Sighting)) {
        let data = self.level.data();
        // The first nodes are branches, which leave their slots free.
        let mut slot = 0;
        for moved in self
            .level
            .moved
            .iter()
            .filter(|moved| !self.level.is_hidden(moved.id))
        {
            let Some(object) = data.object_at(moved.id) else {
                continue;
            };
            for (mesh, record) in (object.record().first_mesh..=u16::MAX).zip(object.meshes()) {
                let piece = Piece {
                    object: moved.id,
                    mesh,
                    slot,
                };
                slot = slot.wrapping_add(1);
                let cube = record.cube().transformed(&moved.transform());
                let (bounds, fits) = data.header.grid.enclose(&cube);
                let mut outline = Outline::EVERYWHERE;
                if self.meshes.volume().is_visible(&cube)
                    && (!fits
                        || self
                            .depth
                            .shows(&self.projector, &bounds, true, &mut outline))
                {
                    visit(&self.sighting(piece, &bounds, outline));
                }
            }
        }
    }

    #[inline(always)]
    fn sighting(&self, piece: Piece, bounds: &GridBox, outline: Outline) -> Sighting {
        let eye = self.anchor.0;
        Sighting {
            piece,
            outline,
            exposure: self.depth.exposure(&outline),
            is_clipped: !self.projector.is_unclipped(&outline),
            is_over_eye: eye[1] <= bounds.low()[1] + 2
                || (outline.nearness == i32::MAX && bounds.contains(eye)),
        }
    }
}

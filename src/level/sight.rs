//! What a camera can see of a level: which pieces, and how much of each.

use heapless::Vec;

use super::depth::DepthBuffer;
use super::grid::GridBox;
use super::layout::{BRANCHES, Node, Section, TREE_DEPTH};
use super::projector::{Outline, Projector};
use super::shadow::Rays;
use super::{Level, ObjectId};
use crate::cull::{Containment, RangeCube};
use crate::math::{Camera, Vec3};
use crate::mesh;

pub(super) struct Sight<'l> {
    pub level: &'l Level<'l>,
    /// A parallel projection has none.
    pub eye: Option<Vec3>,
    /// The point of the grid nearest to the camera, and whether the camera is that near.
    anchor: ([i32; 3], bool),
    pub meshes: mesh::View,
    projector: Projector,
    depth: DepthBuffer,
}

/// One mesh of one object.
#[derive(Clone, Copy)]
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
    /// How much of the outline's part on the screen may show, in 256ths.
    pub exposure: u32,
}

impl<'l> Sight<'l> {
    #[inline(always)]
    pub fn new(level: &'l Level<'l>, camera: &Camera) -> Self {
        let (grid, eye) = (&level.data().header.grid, camera.eye());
        let on_grid = grid.floor(eye);
        let anchor = on_grid.map(|value| value.clamp(i16::MIN.into(), i16::MAX.into()));
        Self {
            level,
            eye: (camera.w_scale().to_bits() != 0).then_some(eye),
            anchor: (anchor, anchor == on_grid),
            meshes: mesh::View::new(camera),
            projector: Projector::new(camera, grid, anchor),
            depth: DepthBuffer::EMPTY,
        }
    }

    /// Returns the number of occluders that it used.
    pub fn find_occluders(&mut self) -> u32 {
        let (eye, true) = self.anchor else { return 0 };
        Rays::new(&self.projector, eye).map_or(0, |rays| {
            self.depth
                .add_occluders(self.level, self.meshes.volume(), &self.projector, &rays)
        })
    }

    pub fn anchor(&self) -> Vec3 {
        self.level.data().header.grid.to_world(self.anchor.0)
    }

    pub fn is_visible(&self, cube: &RangeCube) -> bool {
        self.meshes.volume().is_visible(cube) && {
            let (bounds, fits) = self.level.data().header.grid.enclose(cube);
            !(fits && self.hides(&bounds))
        }
    }

    /// The outline only decides what is hidden. What is in view is for the volume to say, since
    /// that allows for the hardware's rounding.
    #[inline(always)]
    fn hides(&self, bounds: &GridBox) -> bool {
        self.depth.nearest > 0
            && (self.projector.outline(bounds).on_screen())
                .is_some_and(|outline| self.depth.hides(&outline))
    }

    /// Visits the pieces that may be visible, in an order that does not depend on the camera.
    #[inline(never)]
    pub fn for_each_piece(&self, visit: &mut dyn FnMut(&Sighting)) {
        let (level, data) = (self.level, self.level.data());
        let nodes = data.table::<Node>(Section::Pieces);
        let has_changes = level.has_changes();
        // Each is some nodes, and whether they are known to be inside the view.
        let mut pending = Vec::<_, { TREE_DEPTH * BRANCHES }>::new();
        _ = pending.push((0..1, false));
        while let Some((siblings, is_inside)) = pending.pop() {
            for (index, node) in siblings
                .clone()
                .zip(nodes.get(siblings).unwrap_or_default())
            {
                let containment = match is_inside {
                    true => Containment::Inside,
                    false => self
                        .meshes
                        .volume()
                        .classify(&data.header.grid.cube(&node.bounds)),
                };
                if containment == Containment::Outside {
                    continue;
                }
                if let Some(children) = node.children() {
                    if !self.hides(&node.bounds) {
                        _ = pending.push((children, containment == Containment::Inside));
                    }
                    continue;
                }
                let object = ObjectId::new(node.links[0]);
                if !(has_changes && (level.is_hidden(object) || level.moved_to(object).is_some())) {
                    let (mesh, slot) = (node.links[1], index as u16);
                    self.look_at(Piece { object, mesh, slot }, &node.bounds, true, visit);
                }
            }
        }
        self.for_each_moved_piece(visit);
    }

    #[inline(never)]
    fn for_each_moved_piece(&self, visit: &mut dyn FnMut(&Sighting)) {
        let data = self.level.data();
        // The first nodes are branches, which leave their slots free.
        let mut slot = 0;
        for &(id, ref transform) in &self.level.moved {
            let Some(object) = data.object_at(id).filter(|_| !self.level.is_hidden(id)) else {
                continue;
            };
            for (mesh, record) in (object.record().first_mesh..=u16::MAX).zip(object.meshes()) {
                let cube = record.cube().transformed(transform);
                if self.meshes.volume().is_visible(&cube) {
                    let (bounds, fits) = data.header.grid.enclose(&cube);
                    self.look_at(
                        Piece {
                            object: id,
                            mesh,
                            slot,
                        },
                        &bounds,
                        fits,
                        visit,
                    );
                }
                slot = slot.wrapping_add(1);
            }
        }
    }

    #[inline(always)]
    fn look_at(
        &self,
        piece: Piece,
        bounds: &GridBox,
        can_hide: bool,
        visit: &mut dyn FnMut(&Sighting),
    ) {
        let outline = self.projector.outline(bounds);
        let exposure = match outline.on_screen() {
            _ if !can_hide => 256,
            Some(on_screen) => self.depth.exposure(&on_screen),
            None => 0,
        };
        if exposure > 0 {
            visit(&Sighting {
                piece,
                outline,
                exposure,
            });
        }
    }
}

//! Draws a mesh in a pose.

use super::layout::{Batch, Piece, Table, Tables};
use super::matrices::Matrices;
use super::palette::Palette;
use super::{AnimatedMesh, Pose, posing, shift};
use crate::gx::{Commands, DisplayList, Frame, PolygonAttr, Sink};
use crate::math::{Camera, Mat4x3, Transform};
use crate::mesh::{Detail, MeshData, Placement, View, reset_state};

impl AnimatedMesh<'_> {
    /// Draws the model in `pose`, at `transform` in the world of `camera`, lit by the first light.
    ///
    /// Out of view, it is neither posed nor sent. That never changes the picture: either way, the
    /// frame is left with no texture, and a white colour and material.
    ///
    /// `camera` is the one that the frame was last given. The model is placed from its view, not
    /// from any open [`Frame::with_transform`].
    ///
    /// # Panics
    ///
    /// If the open scopes leave too little of the matrix stack for the model's joints. There is
    /// always room for eight.
    #[inline]
    #[track_caller]
    pub fn draw(
        &self,
        frame: &mut Frame<impl Sink>,
        camera: &Camera,
        pose: &Pose,
        transform: &Transform,
    ) {
        self.draw_with(frame, PolygonAttr::LIT, camera, pose, transform);
    }

    /// Like [`draw`](Self::draw), with other lights, fog, an ID, or an alpha to fade by.
    #[track_caller]
    pub fn draw_with(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        camera: &Camera,
        pose: &Pose,
        transform: &Transform,
    ) {
        frame.note_placed_from(&camera.view);
        // As `Placement::new`, in two steps: the test needs only the origin.
        let placed = self.data.mesh.list_transform(transform);
        let origin = camera.view.transform_point(placed.position);
        if self.shows_to(camera, pose, transform, origin) {
            let placement = Placement {
                unscaled: Mat4x3::new(transform.rotation.then(&camera.view.linear()), origin),
                scale: placed.scale,
            };
            placement.enter(frame, |frame| self.send(frame, 0, attr, pose));
        }
        reset_state(frame, attr);
    }

    /// Like [`draw`](Self::draw), in a view that many characters share. One that is out of view
    /// costs much less this way.
    ///
    /// Inside a scope such as [`Frame::with_transform`], the model is placed in that scope's space
    /// and is not culled.
    #[inline]
    #[track_caller]
    pub fn draw_in(
        &self,
        frame: &mut Frame<impl Sink>,
        view: &View,
        pose: &Pose,
        transform: &Transform,
    ) {
        self.draw_chosen(frame, PolygonAttr::LIT, view, pose, transform, || 0);
    }

    /// Like [`draw_in`](Self::draw_in), at the level of detail that suits the model's size on the
    /// screen. Each character keeps a [`Detail`] of its own from frame to frame.
    #[inline]
    #[track_caller]
    #[doc(alias = "LOD")]
    pub fn draw_detailed(
        &self,
        frame: &mut Frame<impl Sink>,
        view: &View,
        pose: &Pose,
        transform: &Transform,
        detail: &mut Detail,
    ) {
        self.draw_chosen(frame, PolygonAttr::LIT, view, pose, transform, || {
            detail.choose(&self.data.mesh, view, transform)
        });
    }

    /// Like [`draw_in`](Self::draw_in), with other attributes and at a given level of detail. A
    /// level past the last is the last.
    #[inline]
    #[track_caller]
    pub fn draw_level(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        view: &View,
        pose: &Pose,
        transform: &Transform,
        level: usize,
    ) {
        let last = || self.data.mesh.level_count() - 1;
        self.draw_chosen(frame, attr, view, pose, transform, || level.min(last()));
    }

    /// Sends the whole model in `pose`, at `transform` in the frame's current space.
    ///
    /// It is for a character that is known to be in view, and it nests in scopes.
    #[track_caller]
    pub fn draw_unculled(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        pose: &Pose,
        transform: &Transform,
    ) {
        self.send_in_scope(frame, attr, pose, transform, 0);
        reset_state(frame, attr);
    }

    #[inline]
    #[track_caller]
    fn draw_chosen(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        view: &View,
        pose: &Pose,
        transform: &Transform,
        level: impl FnOnce() -> usize,
    ) {
        if frame.stack_level() > 0 {
            self.send_in_scope(frame, attr, pose, transform, level());
        } else if self.shows_in(view.volume(), pose, transform) {
            self.send_level(frame, attr, view.camera(), pose, transform, level());
        }
        reset_state(frame, attr);
    }

    #[inline(never)]
    #[track_caller]
    fn send_in_scope(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        pose: &Pose,
        transform: &Transform,
        level: usize,
    ) {
        frame.with_transform(&self.data.mesh.list_transform(transform), |frame| {
            self.send(frame, level, attr, pose);
        });
    }

    /// Sends one level of detail, placed from the camera's view. The caller has culled it, and
    /// resets the frame's state.
    #[inline(never)]
    #[track_caller]
    pub(crate) fn send_level(
        &self,
        frame: &mut Frame<impl Sink>,
        attr: PolygonAttr,
        camera: &Camera,
        pose: &Pose,
        transform: &Transform,
        level: usize,
    ) {
        Placement::new(&self.data.mesh, camera, transform)
            .enter(frame, |frame| self.send(frame, level, attr, pose));
    }

    /// The current matrix is the one for the mesh's lists, and this changes it.
    #[track_caller]
    fn send(&self, frame: &mut Frame<impl Sink>, level: usize, attr: PolygonAttr, pose: &Pose) {
        frame.check_stack_room(self.data.mesh.slots.max(1));
        let coarser;
        let mesh = if level == 0 {
            &self.finest
        } else {
            coarser = self.data.mesh.level(level);
            let Some(mesh) = &coarser else { return };
            mesh
        };
        Matrices::with_room(self.data.tables.header().drawn_joints, &mut |joints| {
            self.send_parts(frame, mesh, level, attr, pose, joints);
        });
    }

    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.animation_parts")
    )]
    #[inline(never)]
    fn send_parts(
        &self,
        frame: &mut Frame<impl Sink>,
        mesh: &MeshData,
        level: usize,
        attr: PolygonAttr,
        pose: &Pose,
        joints: &mut Matrices,
    ) {
        let mut sender = Sender {
            palette: Palette::new(frame.unchecked()),
            tables: &self.data.tables,
            pose,
            joints,
        };
        let mut pieces = self.data.pieces(level);
        for part in mesh.parts() {
            self.mesh.begin_part(frame, &part, part.attr(attr));
            let shifted = shift::of_part(&self.mesh, &part, pose.shifts());
            if let Some((texture, shift)) = shifted {
                shift::begin(frame, texture, shift);
            }
            for (cluster, piece) in part.clusters().zip(&mut pieces) {
                if !pose.hidden().has(piece.node) {
                    sender.send(frame.unchecked(), piece, cluster.list().list());
                }
            }
            frame.unchecked().end();
            if shifted.is_some() {
                shift::end(frame);
            }
        }
    }
}

/// Sends clusters, and works the joints out as they come to be needed.
struct Sender<'a, 'm> {
    tables: &'a Tables<'a>,
    pose: &'a Pose,
    joints: &'a mut Matrices<'m>,
    palette: Palette,
}

impl Sender<'_, '_> {
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.animation_send")
    )]
    #[inline(never)]
    fn send(&mut self, sink: &mut impl Sink, piece: Piece, cluster: DisplayList) {
        let batches = self.tables.words(Table::Batches).get(piece.first_batch..);
        let mut batches = batches.unwrap_or_default();
        let mut words = cluster.packed().get(piece.stores..).unwrap_or_default();
        while let Some((batch, later)) = Batch::split_first(batches)
            && let Some(own) = words.split_off(..batch.words)
        {
            self.pose(batch.joints);
            self.palette.prepare(sink, self.tables, &batch, self.joints);
            let next = Batch::split_first(later).filter(|_| !words.is_empty());
            let ahead = next.map_or(self.tables.header().drawn_joints, |(next, _)| next.joints);
            sink.call_during(DisplayList::trusted(own), || self.pose(ahead));
            if words.is_empty() {
                return;
            }
            batches = later;
        }
    }

    #[inline(always)]
    fn pose(&mut self, joints: usize) {
        posing::extend(self.tables, self.pose, joints, self.joints);
    }
}

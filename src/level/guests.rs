//! Draws the game's own meshes and characters in a level's view.

use super::View;
use super::room::Room;
use crate::animation::{AnimatedMesh, Pose};
use crate::gx::{Frame, Gpu};
use crate::math::Transform;
use crate::mesh::{Detail, Mesh, MeshData};

impl View<'_> {
    /// Draws a mesh with the view's attributes, unless it is out of view, hidden by the level, or
    /// might not fit in the RAM at any of its levels of detail. Returns whether it drew.
    ///
    /// Call this before [`draw_level`](Self::draw_level), which takes all the RAM that is left.
    #[inline]
    pub fn draw_mesh(
        &self,
        frame: &mut Frame<impl Gpu>,
        mesh: &Mesh,
        transform: &Transform,
    ) -> bool {
        self.draw_still(frame, mesh, transform, None)
    }

    /// Like [`draw_mesh`](Self::draw_mesh), at the level of detail that suits the mesh's size on
    /// the screen. Each object keeps a [`Detail`] of its own from frame to frame.
    #[inline]
    pub fn draw_mesh_detailed(
        &self,
        frame: &mut Frame<impl Gpu>,
        mesh: &Mesh,
        transform: &Transform,
        detail: &mut Detail,
    ) -> bool {
        self.draw_still(frame, mesh, transform, Some(detail))
    }

    /// Like [`draw_mesh`](Self::draw_mesh), for a character. A hidden one is not even posed.
    #[inline]
    #[track_caller]
    pub fn draw_animated(
        &self,
        frame: &mut Frame<impl Gpu>,
        mesh: &AnimatedMesh,
        pose: &Pose,
        transform: &Transform,
    ) -> bool {
        self.draw_posed(frame, mesh, pose, transform, None)
    }

    /// Like [`draw_mesh_detailed`](Self::draw_mesh_detailed), for a character.
    #[inline]
    #[track_caller]
    pub fn draw_animated_detailed(
        &self,
        frame: &mut Frame<impl Gpu>,
        mesh: &AnimatedMesh,
        pose: &Pose,
        transform: &Transform,
        detail: &mut Detail,
    ) -> bool {
        self.draw_posed(frame, mesh, pose, transform, Some(detail))
    }

    fn draw_still(
        &self,
        frame: &mut Frame<impl Gpu>,
        mesh: &Mesh,
        transform: &Transform,
        detail: Option<&mut Detail>,
    ) -> bool {
        let data = mesh.data();
        if !self.is_visible(&data.range_cube_at(transform)) {
            return false;
        }
        let polygons = |level| data.level(level).map_or(0, |level| level.polygon_count());
        let level = self.fitting_level(frame, data, transform, detail, polygons);
        level
            .inspect(|&level| {
                mesh.draw_level(frame, self.options.attr, self.meshes(), transform, level)
            })
            .is_some()
    }

    #[track_caller]
    fn draw_posed(
        &self,
        frame: &mut Frame<impl Gpu>,
        mesh: &AnimatedMesh,
        pose: &Pose,
        transform: &Transform,
        detail: Option<&mut Detail>,
    ) -> bool {
        let data = mesh.data();
        if !self.is_visible(&data.range_cube_at(pose, transform)) {
            return false;
        }
        let polygons = |level| data.counts(level, pose).0;
        let Some(level) = self.fitting_level(frame, data.mesh(), transform, detail, polygons)
        else {
            return false;
        };
        mesh.draw_level(
            frame,
            self.options.attr,
            self.meshes(),
            pose,
            transform,
            level,
        );
        true
    }

    /// The level of detail that is wanted, or the first after it whose `polygons` have room.
    fn fitting_level(
        &self,
        frame: &mut Frame<impl Gpu>,
        data: &MeshData,
        transform: &Transform,
        detail: Option<&mut Detail>,
        polygons: impl Fn(usize) -> u32,
    ) -> Option<usize> {
        if self.options.full_detail {
            return Some(0);
        }
        let wanted = detail.map_or(0, |detail| detail.choose(data, self.meshes(), transform));
        let room = Room::measure(frame.unchecked(), self.options.limit);
        (wanted..data.level_count()).find(|&level| {
            let polygons = polygons(level).min(u16::MAX.into());
            room.after(polygons, 4 * polygons).is_some()
        })
    }
}

//! Whether a character may show, decided without working out a joint.
//!
//! The pose's box decides. The quicker tests before it only settle the clear cases.

use super::layout::ClipRecord;
use super::{AnimatedData, AnimatedMesh, Pose};
use crate::cull::{ModelBounds, RangeCube, ViewVolume};
use crate::math::{Camera, Fixed, Transform, Vec3};

impl AnimatedData<'_> {
    /// Holds every pose of the unscaled model, with far more to spare than any rounding takes.
    pub(super) fn loose_bounds(&self) -> ModelBounds {
        let header = self.tables.header();
        let cube = (header.reach).transformed(&self.mesh.list_transform(&Transform::IDENTITY));
        let [x, y, z] = cube.half_size().to_array();
        let cube = cube.grown(x.max(y).max(z) / 8).grown(Fixed::ONE / 16);
        cube.grown(header.margin).into()
    }

    /// Whether the box of every pose holds the origin of the lists.
    pub(super) fn stays_on_origin(&self) -> bool {
        let clips = self.tables.clips().iter();
        clips
            .map(|words| ClipRecord::from_words(words).cube)
            .chain([self.mesh.list_cube(), self.tables.header().reach])
            .all(|cube| cube.contains(Vec3::ZERO))
    }

    /// About where the middle of the pose's box is in the world.
    #[inline]
    fn centre(&self, pose: &Pose, transform: &Transform) -> Vec3 {
        let (middle, offset) = (
            self.list_cube(pose).center().to_bits(),
            self.mesh.list_offset().to_bits(),
        );
        let times = |a: i32, b: i32| ((i64::from(a) * i64::from(b)) >> Fixed::FRACTION_BITS) as i32;
        let (unit, scale) = (self.mesh.list_scale().to_bits(), transform.scale.to_bits());
        let along = |axis: usize| {
            times(
                times(middle[axis], unit).wrapping_add(offset[axis]),
                scale[axis],
            )
        };
        let centre = Vec3::from_bits([along(0), along(1), along(2)]);
        transform.unscaled().transform_point(centre)
    }
}

impl AnimatedMesh<'_> {
    #[inline]
    pub(super) fn shows_in(&self, volume: &ViewVolume, pose: &Pose, transform: &Transform) -> bool {
        (transform.scale != Vec3::ONE || volume.is_visible_at(&self.loose_bounds, transform))
            && self.shows_when_near(volume, pose, transform)
    }

    /// Most characters that show are spared the making of a view volume: the origin of their lists
    /// is in the pose's box, and in view. `origin` is that point in view space.
    #[inline]
    pub(super) fn shows_to(
        &self,
        camera: &Camera,
        pose: &Pose,
        transform: &Transform,
        origin: Vec3,
    ) -> bool {
        let clip = camera.projection.transform_point(origin);
        let is_within = |side: Fixed| side.wide().abs() < clip.w.wide();
        let is_in_view = is_within(clip.x) && is_within(clip.y) && is_within(clip.z);
        is_in_view && (self.stays_on_origin || self.data.list_cube(pose).contains(Vec3::ZERO))
            || self.shows_in_volume_of(camera, pose, transform)
    }

    #[inline(never)]
    fn shows_in_volume_of(&self, camera: &Camera, pose: &Pose, transform: &Transform) -> bool {
        self.shows_in(&ViewVolume::from_camera(camera), pose, transform)
    }

    #[inline(never)]
    fn shows_when_near(&self, volume: &ViewVolume, pose: &Pose, transform: &Transform) -> bool {
        volume.is_visible(&RangeCube::point(self.data.centre(pose, transform)))
            || volume.is_visible(&self.data.range_cube_at(pose, transform))
    }
}

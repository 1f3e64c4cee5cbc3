//! The test for one placed object. `docs/notes/culling.md` derives its slack.

use super::scaled_planes::ScaledPlanes;
use super::sphere::stretch;
use super::{Containment, RangeCube, ViewVolume, kernel, margin};
use crate::math::{Transform, Vec3};

/// Rounding may have left a rotation longer by one part in this many.
const DRIFT: u32 = 32;

/// A model's bounding box, prepared for [`ViewVolume::is_visible_at`].
///
/// Make one for each model, in a constant or when it is loaded, and share it among the objects
/// that use the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
#[doc(alias("OBB", "LocalBounds"))]
pub struct ModelBounds {
    pub(super) cube: RangeCube,
    /// What the hardware's rounding and the test's own can add to a distance from a plane.
    pub(super) slack: i32,
    pub(super) reach: Reach,
}

/// What can be said of a model from where its origin is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub(super) struct Reach {
    /// No rotation takes a vertex farther than this from the origin, in units of four bits. It is
    /// 0 unless the bounds are rigid.
    pub radius: u32,
    /// With the origin this far inside a plane, the box is not worth testing against it.
    pub clearance: i32,
}

impl ModelBounds {
    /// The bounds of a model that lies within `cube` in its own space, for transforms with any
    /// matrix at all as their [`rotation`](Transform::rotation).
    #[inline]
    pub const fn new(cube: RangeCube) -> Self {
        Self::with_scaled(&cube, cube)
    }

    /// As [`new`](Self::new), for transforms whose `rotation` only turns or mirrors, as those that
    /// this library makes do. Their `scale` may be anything.
    ///
    /// Most objects are then rejected by their position alone, which is faster. A `rotation` that
    /// enlarges by more than 3% could have one culled while it is in view, so with debug
    /// assertions on, as in a test, the test panics on it.
    pub const fn rigid(cube: RangeCube) -> Self {
        const fn squared(reach: u32) -> u64 {
            (reach as u64 / 4 + 1).pow(2)
        }
        let [x, y, z] = cube.reach();
        let radius = (squared(x) + squared(y) + squared(z)).isqrt() as u32 + 1;
        let allowance = margin::for_transform(&cube, &cube).to_bits() as u32;
        let mut bounds = Self::new(cube);
        bounds.reach.radius = radius + radius / DRIFT + allowance / 2 + 2;
        bounds
    }

    /// The box that it was made from.
    #[inline]
    pub const fn range_cube(&self) -> &RangeCube {
        &self.cube
    }

    /// The slack and the clearance are in the unit of a scaled plane's distance, which is at least
    /// two bits.
    #[inline(always)]
    const fn with_scaled(own: &RangeCube, cube: RangeCube) -> Self {
        let [x, y, z] = cube.reach();
        let own_rounding = (x >> 12) + (y >> 12) + (z >> 12) + 4;
        let [x, y, z] = RangeCube::point(cube.closest_point(Vec3::ZERO)).reach();
        Self {
            cube,
            slack: margin::for_transform(own, &cube).to_bits() / 2 + own_rounding as i32,
            reach: Reach {
                radius: 0,
                clearance: ((x >> 2) + (y >> 2) + (z >> 2)) as i32,
            },
        }
    }

    #[inline(always)]
    const fn is_rigid(&self) -> bool {
        self.reach.radius != 0
    }

    /// The reach of rigid bounds under `scale`, if it can be held. It clears no plane.
    #[inline(always)]
    fn scaled_reach(&self, scale: Vec3) -> Option<Reach> {
        let [x, y, z] = scale.to_bits().map(i32::unsigned_abs);
        // The allowance for rounding does not shrink with the model.
        let factor = x.max(y).max(z).max(4096);
        let radius = (u64::from(self.reach.radius) * u64::from(factor)) >> 12;
        (self.is_rigid() && radius < 1 << 30).then_some(Reach {
            radius: radius as u32 + 1,
            clearance: i32::MAX,
        })
    }
}

impl From<RangeCube> for ModelBounds {
    #[inline]
    fn from(cube: RangeCube) -> Self {
        Self::new(cube)
    }
}

impl ViewVolume {
    /// Whether any of a model may be drawn when it is placed by `transform`.
    ///
    /// This is the test to use for one object. The box turns with the model, so it stays tight
    /// round long, thin things. Any scale is allowed for, though none is fastest.
    ///
    /// ```
    /// use nds_gx::cull::{ModelBounds, RangeCube, ViewVolume};
    /// use nds_gx::math::{Angle, Camera, Mat3, Transform};
    /// use nds_gx::{fx, vec3};
    ///
    /// const POLE: ModelBounds = ModelBounds::rigid(RangeCube::new(vec3!(0, 0, 0), vec3!(7, 1, 1)));
    /// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
    /// let view = ViewVolume::from_camera(&camera);
    ///
    /// let off_to_the_left = Transform::at(vec3!(-9, 0, -5));
    /// assert!(view.is_visible_at(&POLE, &off_to_the_left));
    /// let turned_away = off_to_the_left.with_rotation(Mat3::from_rotation_y(Angle::from_degrees(180)));
    /// assert!(!view.is_visible_at(&POLE, &turned_away));
    /// ```
    ///
    /// # Panics
    ///
    /// With debug assertions on, if the bounds are [rigid](ModelBounds::rigid) and the rotation
    /// enlarges.
    #[inline(always)]
    #[track_caller]
    pub fn is_visible_at(&self, bounds: &ModelBounds, transform: &Transform) -> bool {
        debug_assert!(
            !bounds.is_rigid() || stretch(&transform.rotation) <= (4096 + 4096 / DRIFT).into(),
            "this rotation enlarges the model: use the transform's scale, or `ModelBounds::new`"
        );
        if let Some(planes) = &self.scaled
            && bounds.is_rigid()
            && transform.scale == Vec3::ONE
        {
            match kernel::classify_origin(&planes.planes, &bounds.reach, transform.position) {
                Containment::Crossing => {}
                verdict => return verdict.is_visible(),
            }
        }
        // The copy spares the other path from putting the caller's transform in memory.
        self.is_box_visible_at(bounds, &{ *transform })
    }

    /// The test of the box alone, for a transform in memory whose scale is 1.
    #[inline(always)]
    pub(crate) fn is_unscaled_box_visible_at(
        &self,
        bounds: &ModelBounds,
        transform: &Transform,
    ) -> bool {
        match &self.scaled {
            Some(scaled) => kernel::reaches_view(&scaled.planes, bounds, transform),
            None => self.is_scaled_box_visible_at(bounds, transform),
        }
    }

    #[inline(never)]
    fn is_box_visible_at(&self, bounds: &ModelBounds, transform: &Transform) -> bool {
        match &self.scaled {
            Some(scaled) if transform.scale == Vec3::ONE => {
                kernel::reaches_view(&scaled.planes, bounds, transform)
            }
            _ => self.is_scaled_box_visible_at(bounds, transform),
        }
    }

    #[inline(never)]
    fn is_scaled_box_visible_at(&self, bounds: &ModelBounds, transform: &Transform) -> bool {
        let (cube, scale) = (&bounds.cube, transform.scale);
        let Some(ScaledPlanes { planes, .. }) = &self.scaled else {
            return self.is_visible(&cube.transformed(transform));
        };
        let is_near =
            |reach| kernel::classify_origin(planes, &reach, transform.position).is_visible();
        bounds.scaled_reach(scale).is_none_or(is_near)
            && kernel::reaches_view(
                planes,
                &ModelBounds::with_scaled(cube, cube.scaled(scale)),
                transform,
            )
    }
}

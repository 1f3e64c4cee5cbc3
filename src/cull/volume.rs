//! The six planes of the view, and the plane test.

use super::plane::Plane;
use super::scaled_planes::ScaledPlanes;
use super::{CLIP_MARGIN, Containment, RangeCube, TooManyObjects, kernel, margin};
use crate::math::{Angle, Camera, Fixed, Mat4, Mat4x3, Vec3};

/// Each plane is `w + sign · clip[axis] ≥ 0`. The sides come first, as they reject the most.
const SIDES: [(usize, i32); 6] = [(0, 1), (0, -1), (1, 1), (1, -1), (2, -1), (2, 1)];

/// Past this, a product with the view matrix could overflow, so the plane rejects nothing. It takes
/// a projection that magnifies 262,144 times.
const LONGEST_VIEW_NORMAL: i64 = 1 << 30;

/// The view frustum: what a camera sees, widened by as much as the hardware's rounding can move a
/// polygon.
///
/// The hardware stores nothing of an object that any test here puts outside. The tests are exact
/// over the whole range of [`Fixed`].
///
/// ```
/// use nds_gx::cull::{Containment, RangeCube, ViewVolume};
/// use nds_gx::math::{Angle, Camera, Vec3};
/// use nds_gx::{fx, vec3};
///
/// let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40));
/// let view = ViewVolume::from_camera(&camera);
///
/// let ahead = RangeCube::around(vec3!(0, 0, -10), Vec3::ONE);
/// assert_eq!(view.classify(&ahead), Containment::Inside);
/// assert!(!view.is_visible(&ahead.translated(vec3!(20, 0, 0))));
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "Frustum")]
pub struct ViewVolume {
    pub(super) planes: [Plane; 6],
    /// How much of each plane's offset is margin.
    margins: [i64; 6],
    /// The planes again, for spheres and placed models. Only a camera's volume lasts long enough
    /// to repay making them.
    pub(super) scaled: Option<ScaledPlanes>,
}

impl ViewVolume {
    /// The volume in world space, for objects drawn as they are or under a model matrix.
    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.from_camera")
    )]
    pub fn from_camera(camera: &Camera) -> Self {
        // The rounded clip matrix will not do: its error grows with the distance from the origin.
        let mut volume = Self::from_sides(&camera.projection, |sign, [x, y, z, constant]| {
            let normal_sum = x.abs() + y.abs() + z.abs();
            if normal_sum > LONGEST_VIEW_NORMAL {
                return (Plane::EVERYWHERE, 0);
            }
            let normal = Vec3::from_bits([x as i32, y as i32, z as i32]);
            let [x, y, z, origin] = &camera.view.rows;
            Plane::widened(
                [x.wide_dot(normal), y.wide_dot(normal), z.wide_dot(normal)],
                origin.wide_dot(normal) + (constant << 12),
                margin::for_world_plane(sign, normal_sum),
            )
        });
        volume.scaled = Some(ScaledPlanes::new(&volume.planes));
        volume
    }

    /// The volume in the space of the vertices that the hardware multiplies by `clip`.
    ///
    /// With the clip matrix under which a model is drawn, this is the view in the model's own
    /// space. It has the smallest margin, however many matrices went into `clip`, but it does not
    /// allow for further ones: for objects placed in a world, use
    /// [`from_camera`](Self::from_camera).
    #[doc(alias = "CLIPMTX_RESULT")]
    #[inline(never)]
    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.from_clip_matrix")
    )]
    pub fn from_clip_matrix(clip: &Mat4) -> Self {
        Self::from_sides(clip, |_, [x, y, z, constant]| {
            Plane::widened([x, y, z], constant, CLIP_MARGIN.into())
        })
    }

    /// The world-space volume of [`Mat4::perspective`] behind the view matrix `view`, which
    /// [`Mat4x3::look_at`] or [`Mat4x3::view_from`] makes from the camera's pose.
    ///
    /// # Panics
    ///
    /// As [`Mat4::perspective`] does.
    #[track_caller]
    pub fn perspective(
        fov_y: Angle,
        aspect: Fixed,
        near: Fixed,
        far: Fixed,
        view: &Mat4x3,
    ) -> Self {
        let projection = Mat4::perspective(fov_y, aspect, near, far);
        Self::from_camera(&Camera::new(projection, *view))
    }

    /// `side` makes a plane and its margin from a sign, and the column `w + sign · c` of `matrix`.
    #[inline(always)]
    fn from_sides(matrix: &Mat4, side: impl Fn(i32, [i64; 4]) -> (Plane, i64)) -> Self {
        let [a, b, c, d] = &matrix.rows.map(|row| row.to_bits());
        let mut margins = [0; 6];
        let planes = core::array::from_fn(|index| {
            let (axis, sign) = SIDES[index];
            let element =
                |row: &[i32; 4]| i64::from(row[3]) + i64::from(sign) * i64::from(row[axis]);
            let (plane, margin) = side(sign, [element(a), element(b), element(c), element(d)]);
            margins[index] = margin;
            plane
        });
        Self {
            planes,
            margins,
            scaled: None,
        }
    }

    /// Where `cube` lies, by the six planes.
    ///
    /// A large cube just off an edge or a corner of the volume counts as crossing it:
    /// [`ExactVolume`](super::ExactVolume) rejects those too.
    #[inline]
    pub fn classify(&self, cube: &RangeCube) -> Containment {
        kernel::classify(&self.planes, cube)
    }

    /// Whether anything in `cube` may be drawn.
    #[inline]
    #[doc(alias("BOX_TEST", "BoxTest"))]
    pub fn is_visible(&self, cube: &RangeCube) -> bool {
        self.classify(cube).is_visible()
    }

    /// The indices of the visible `cubes`, in rising order, written to the start of `buffer`.
    ///
    /// This gives the verdicts of [`is_visible`](Self::is_visible) in about half the time.
    ///
    /// # Errors
    ///
    /// If `buffer` is too short, or there are more than 65,536 cubes.
    pub fn cull<'b>(
        &self,
        cubes: &[RangeCube],
        buffer: &'b mut [u16],
    ) -> Result<&'b [u16], TooManyObjects> {
        TooManyObjects::check_count(cubes.len())?;
        match kernel::cull_cubes(&self.planes, cubes, 0, buffer) {
            Some(count) => Ok(&buffer[..count]),
            None => Err(TooManyObjects::visible(buffer.len())),
        }
    }

    /// The eight corners, without the margin, or `None` if the volume has no end in range.
    ///
    /// Bits 0, 1 and 2 of a corner's index choose the right, the top and the far side.
    pub fn corners(&self) -> Option<[Vec3; 8]> {
        let bare = |index: usize| {
            let mut plane = self.planes[index];
            plane.offset = plane.offset.saturating_sub(self.margins[index]);
            plane
        };
        let mut corners = [Vec3::ZERO; 8];
        for (index, corner) in corners.iter_mut().enumerate() {
            let sides = [index & 1, 2 + (index >> 1 & 1), 5 - (index >> 2)];
            *corner = Plane::meeting_point(sides.map(bare))?;
            // Without a far side, the planes meet behind the camera, if at all.
            if !self.is_visible(&RangeCube::point(*corner).grown(Fixed::EPSILON)) {
                return None;
            }
        }
        Some(corners)
    }
}

impl PartialEq for ViewVolume {
    fn eq(&self, other: &Self) -> bool {
        self.planes == other.planes && self.margins == other.margins
    }
}

impl Eq for ViewVolume {}

impl From<&Camera> for ViewVolume {
    #[inline]
    fn from(camera: &Camera) -> Self {
        Self::from_camera(camera)
    }
}

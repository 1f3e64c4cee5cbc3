//! Back-face culling of a whole cluster of polygons with one test.
//!
//! A cluster's normals all lie within a cone. If the eye is far enough behind that cone, every
//! polygon faces away, and none need be sent. The hardware judges facing from rounded vertices, so
//! the test also allows for how far rounding can tilt a normal. `docs/notes/culling-polygons.md`
//! derives that allowance.

use super::Viewpoint;
use super::viewpoint::Sight;
use crate::gx::Position;
use crate::gx::bits::{halves, pair};
use crate::math::vector::{FineUnit, wide_cross};
use crate::math::{Fixed, Vec3, divider};

/// Sines, cosines and the axis have this many fraction bits.
const UNIT_BITS: u32 = 14;
const UNIT: i32 = 1 << UNIT_BITS;

/// How much wider a cone is stored than it is: its axis and its sine are rounded, and so is the
/// normal that the hardware works out.
const SINE_SLACK: i32 = 16;

/// Past about 83°, a cone is hardly ever culled, and its apex runs far away.
const LOWEST_COSINE: i32 = UNIT / 8;

/// The directions in which a cluster of polygons faces.
///
/// If [`faces_away`](Self::faces_away) says so, the hardware finds every one of them to be a back
/// face, its rounding included. So the cluster can be skipped, unless back faces are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("BackfaceCulling", "ClusterCone"))]
pub struct NormalCone {
    /// A point behind every polygon's plane.
    apex: Vec3,
    axis: [i16; 3],
    /// Of the widest angle between the axis and a normal.
    sine: i16,
    /// The farthest that a vertex is from the apex, in 64ths.
    reach: u16,
    /// How far moving a vertex by 1/4096 can tilt a normal, in 65,536ths of a radian.
    sensitivity: u16,
}

impl NormalCone {
    /// The cone of polygons that may face any way. It never faces away.
    pub const ANY: Self = Self {
        apex: Vec3::ZERO,
        axis: [0; 3],
        sine: i16::MAX,
        reach: 0,
        sensitivity: 0,
    };

    /// The cone of some triangles. Of a quad, give the first three corners, which are all that
    /// the hardware looks at: in a quad strip, those are vertices 0, 1 and 3.
    ///
    /// It is [`ANY`](Self::ANY) if they face too many ways, or if one has no area: the hardware
    /// draws that from every side, as a line.
    pub fn from_triangles(
        triangles: impl IntoIterator<Item = [Position; 3], IntoIter: Clone>,
    ) -> Self {
        Self::fit(
            triangles
                .into_iter()
                .map(|corners| corners.map(Position::to_vec3)),
        )
        .unwrap_or(Self::ANY)
    }

    /// Whether the hardware would find every polygon to be a back face.
    #[inline]
    pub fn faces_away(&self, viewpoint: &Viewpoint) -> bool {
        let vertex_error = i64::from(viewpoint.blur);
        let (sight, reach, eye_error) = match viewpoint.sight {
            Sight::From(eye) => (
                self.apex - eye,
                i64::from(self.reach) << 6,
                vertex_error + 4,
            ),
            Sight::Along(direction) => (direction, 0, 0),
            Sight::Unknown => return false,
        };
        let along_axis = sight.wide_dot(Vec3::from_bits(self.axis.map(i32::from)));
        let tilt = self.most_tilt(vertex_error);
        let widened_sine = i64::from(self.sine) + tilt;
        if along_axis <= 0 || widened_sine >= UNIT.into() {
            return false;
        }
        let distance = sight.length().wide() + 1;
        let allowance = tilt * reach + (eye_error << (UNIT_BITS + 1));
        along_axis > widened_sine * distance + allowance
    }

    /// The most that a normal tilts when its vertices move by `vertex_error`, in the unit of a
    /// sine. Up to a radian, that is 5/4 of the error times the sensitivity.
    #[inline(always)]
    fn most_tilt(&self, vertex_error: i64) -> i64 {
        ((vertex_error * i64::from(self.sensitivity) * 5) >> (18 - UNIT_BITS)) + 1
    }

    /// The cone as words, for a file.
    pub const fn to_bits(&self) -> [u32; 6] {
        let ([x, y, z], [a, b, c]) = (self.apex.to_bits(), self.axis);
        let sizes = pair(self.reach as i16, self.sensitivity as i16);
        [
            x as u32,
            y as u32,
            z as u32,
            pair(a, b),
            pair(c, self.sine),
            sizes,
        ]
    }

    /// The cone that [`to_bits`](Self::to_bits) made these words of. Other words give a cone
    /// that means nothing, but is safe to test.
    pub const fn from_bits([x, y, z, ab, c_sine, sizes]: [u32; 6]) -> Self {
        const fn limited(coordinate: u32) -> i32 {
            (coordinate << 8) as i32 >> 8
        }
        let ([a, b], [c, sine], [reach, sensitivity]) = (halves(ab), halves(c_sine), halves(sizes));
        let apex = Vec3::from_bits([limited(x), limited(y), limited(z)]);
        Self {
            apex,
            axis: [a, b, c],
            sine,
            reach: reach as u16,
            sensitivity: sensitivity as u16,
        }
    }

    /// Points the axis at the middle of the normals, opens the cone to the widest of them, and
    /// moves the apex back along the axis until it is behind every triangle.
    fn fit(triangles: impl Iterator<Item = [Vec3; 3]> + Clone) -> Option<Self> {
        let faces = triangles.clone().map(Face::new);
        if faces.clone().any(|face| face.is_none()) {
            return None;
        }
        let faces = faces.flatten();
        let axis = FineUnit::new(middle(faces.clone().map(|face| face.normal))?.to_bits())?;
        let axis = axis
            .0
            .map(|part| part >> (FineUnit::FRACTION_BITS - UNIT_BITS));
        let centre = middle(triangles.clone().flatten())?;

        let (mut sine, mut depth, mut sensitivity) = (0, 0, 0);
        for face in faces {
            let cosine = face.normal.wide_dot(Vec3::from_bits(axis)) >> FineUnit::FRACTION_BITS;
            if cosine < LOWEST_COSINE.into() {
                return None;
            }
            let across = wide_cross(face.normal.to_bits(), axis)
                .map(|part| (part >> FineUnit::FRACTION_BITS) as i32);
            sine = sine.max(Vec3::from_bits(across).length().to_bits());
            // Back along the axis until the apex is behind this plane, by more than its rounding.
            let height =
                (face.normal.wide_dot(centre - face.corner) >> FineUnit::FRACTION_BITS) + 4;
            depth = depth.max(divider::div64(height << UNIT_BITS, cosine));
            sensitivity = sensitivity.max(face.sensitivity);
        }
        let apex = centre
            - Vec3::from_bits(axis.map(|part| ((i64::from(part) * depth) >> UNIT_BITS) as i32));
        let reach = triangles
            .flatten()
            .map(|corner| (corner - apex).length())
            .max()?;
        Some(Self {
            apex,
            axis: axis.map(|part| part as i16),
            sine: (sine + SINE_SLACK) as i16,
            reach: u16::try_from((reach.to_bits() >> 6) + 1).ok()?,
            sensitivity,
        })
    }
}

/// A triangle's plane, and how easily rounding tilts it.
#[derive(Clone, Copy)]
struct Face {
    corner: Vec3,
    /// With the fraction bits of a [`FineUnit`].
    normal: Vec3,
    sensitivity: u16,
}

impl Face {
    fn new([first, corner, last]: [Vec3; 3]) -> Option<Self> {
        let edges = [last - corner, first - corner];
        let area = wide_cross(edges[0].to_bits(), edges[1].to_bits());
        let FineUnit(normal) = FineUnit::from_wide(area)?;
        // The area's length, a little short: it is its own component along the normal.
        let area = (0..3)
            .map(|axis| area[axis] * i64::from(normal[axis] >> 3))
            .sum::<i64>()
            >> 24;
        let lengths = (edges[0].length() + edges[1].length() + Fixed::from_bits(2)).wide();
        let sensitivity = u16::try_from(divider::div64(lengths << 16, area.max(1)) + 2).ok()?;
        Some(Self {
            corner,
            normal: Vec3::from_bits(normal),
            sensitivity,
        })
    }
}

/// The centre of the box round some points.
fn middle(points: impl Iterator<Item = Vec3>) -> Option<Vec3> {
    super::RangeCube::from_points(points).map(|cube| cube.center())
}

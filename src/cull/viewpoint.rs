//! Where a clip matrix looks from. `docs/polygons.md` derives the bounds.

use crate::math::vector::{FineUnit, wide_cross};
use crate::math::{Mat4, Vec3, divider};

/// Where a model is seen from, in its own space. Make one for each model that is drawn, and test
/// its [`NormalCone`](super::NormalCone)s against it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Viewpoint {
    pub(super) sight: Sight,
    /// How far, in 4096ths of model space, rounding to clip space can move a vertex.
    pub(super) blur: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Sight {
    From(Vec3),
    Along(Vec3),
    /// The matrix mirrors, flattens or overflows, so nothing is promised of the hardware's test.
    Unknown,
}

/// Below these, no clip coordinate of a vertex reaches 2³⁰, and the facing test cannot wrap.
const LINEAR_LIMIT: u32 = 1 << 24;
const TRANSLATION_LIMIT: u32 = 1 << 29;

/// The most that the eye's coordinates may be: their differences must fit 32 bits.
const EYE_LIMIT: u64 = 1 << 29;

impl Viewpoint {
    const UNKNOWN: Self = Self {
        sight: Sight::Unknown,
        blur: 0,
    };

    /// The viewpoint of the clip matrix that the hardware has while it draws the model:
    /// `transform.applied_to(&camera.view) * camera.projection`.
    pub fn from_clip_matrix(clip: &Mat4) -> Self {
        // Facing depends on x, y and w alone.
        let [a, b, c, origin] = clip
            .rows
            .map(|row| Vec3::new(row.x, row.y, row.w).to_bits());
        let size =
            |row: [i32; 3]| row[0].unsigned_abs() | row[1].unsigned_abs() | row[2].unsigned_abs();
        if size(a) | size(b) | size(c) >= LINEAR_LIMIT || size(origin) >= TRANSLATION_LIMIT {
            return Self::UNKNOWN;
        }
        let [x, y, w] = [0, 1, 2].map(|column| [a[column], b[column], c[column]]);
        let found = if w == [0; 3] {
            Self::parallel(x, y, origin[2])
        } else {
            Self::perspective([x, y, w], origin)
        };
        found.unwrap_or(Self::UNKNOWN)
    }

    /// Where the camera is. `None` for a parallel projection, and for a matrix that mirrors,
    /// flattens or overflows.
    pub const fn eye(&self) -> Option<Vec3> {
        match self.sight {
            Sight::From(eye) => Some(eye),
            Sight::Along(_) | Sight::Unknown => None,
        }
    }

    /// A vector from the camera towards `point`, for [`Facing::of_normal`](super::Facing::of_normal).
    /// `None` for a matrix that mirrors, flattens or overflows.
    #[inline]
    pub fn direction_to(&self, point: Vec3) -> Option<Vec3> {
        match self.sight {
            Sight::From(eye) => Some(point - eye),
            Sight::Along(direction) => Some(direction),
            Sight::Unknown => None,
        }
    }

    fn perspective([x, y, w]: [[i32; 3]; 3], origin: [i32; 3]) -> Option<Self> {
        // These rows, over the determinant, are the inverse matrix.
        let inverse = [wide_cross(y, w), wide_cross(w, x), wide_cross(x, y)];
        let product = |a: [i32; 3], b: [i64; 3]| {
            (0..3)
                .map(|i| i128::from(a[i]) * i128::from(b[i]))
                .sum::<i128>()
        };
        // A camera that looks along −z has a negative determinant; a mirror makes it positive.
        let determinant = u128::try_from(-product(x, inverse[0]))
            .ok()
            .filter(|&value| value > 0)?;

        // Cut to 31 bits for the divider, which moves the eye by less than 2 on each axis.
        let shift = (128 - determinant.leading_zeros()).saturating_sub(31);
        let divisor = (determinant >> shift) as i32;
        let divide = |value: i128| {
            Some(divider::div64_32(
                i64::try_from(value << 12 >> shift).ok()?,
                divisor,
            ))
        };

        let blur = divide(
            inverse
                .iter()
                .map(|&row| i128::from(sum_of_sizes(row)))
                .sum(),
        )? + 2;
        let stretch = [x, y, w]
            .iter()
            .map(|column| sum_of_sizes(column.map(i64::from)))
            .sum::<i64>();
        // The hardware cuts its normal to 27 bits or more; this bounds what that does to a cosine.
        if blur.checked_mul(stretch)? >= 1 << 26 {
            return None;
        }
        let coordinate = |axis: usize| {
            let value = divide(product(origin, inverse.map(|row| row[axis])))?;
            (value.unsigned_abs() < EYE_LIMIT).then_some(value as i32)
        };
        let eye = Vec3::from_bits([coordinate(0)?, coordinate(1)?, coordinate(2)?]);
        Some(Self {
            sight: Sight::From(eye),
            blur: blur as u32,
        })
    }

    fn parallel(x: [i32; 3], y: [i32; 3], w: i32) -> Option<Self> {
        let direction = wide_cross(y, x);
        let length = direction
            .iter()
            .map(|part| part.abs())
            .max()
            .filter(|&length| length > 0 && w > 0)?;
        let sizes = sum_of_sizes(x.map(i64::from)) + sum_of_sizes(y.map(i64::from));
        let blur = u16::try_from(divider::div64(sizes << 12, length) + 1).ok()?;
        // Long, so that its rounding does not count.
        let FineUnit(direction) = FineUnit::from_wide(direction)?;
        Some(Self {
            sight: Sight::Along(Vec3::from_bits(direction)),
            blur: blur.into(),
        })
    }
}

/// At least the vector's length.
fn sum_of_sizes(vector: [i64; 3]) -> i64 {
    vector.iter().map(|part| part.abs()).sum()
}

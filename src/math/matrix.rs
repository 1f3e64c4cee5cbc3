//! Matrices whose products round as the hardware's do.
//!
//! Each element of a product is one exact sum, shifted down once and cut to 32 bits.

use core::ops::Mul;

use super::operators::operators;
use super::{Fixed, Vec3, Vec4};

/// A rotation, or any other linear map. `a * b` applies `a` first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
#[doc(alias = "m3x3")]
pub struct Mat3 {
    /// Where the x, y and z axes go.
    pub rows: [Vec3; 3],
}

/// A linear map followed by a translation. `a * b` applies `a` first.
///
/// Products round, and wrap on overflow, exactly as the hardware's do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
#[doc(alias = "m4x3")]
pub struct Mat4x3 {
    /// Where the x, y and z axes go, then where the origin goes.
    pub rows: [Vec3; 4],
}

/// A projective map. `a * b` applies `a` first.
///
/// Products round, and wrap on overflow, exactly as the hardware's do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
#[doc(alias = "m4x4")]
pub struct Mat4 {
    /// Where the x, y and z axes go, then where the origin goes.
    pub rows: [Vec4; 4],
}

/// One element of a product: `vector` times a column, plus `offset` with 24 fraction bits.
#[inline(always)]
const fn element(vector: Vec3, column: [Fixed; 3], offset: i64) -> Fixed {
    let sum = vector.wide_dot(Vec3::new(column[0], column[1], column[2]));
    Fixed::from_bits((sum.wrapping_add(offset) >> 12) as i32)
}

impl Mat3 {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Self::from_scale(Vec3::ONE);

    /// A scale along each axis.
    #[inline]
    pub const fn from_scale(Vec3 { x, y, z }: Vec3) -> Self {
        let zero = Vec3::ZERO;
        Self {
            rows: [Vec3 { x, ..zero }, Vec3 { y, ..zero }, Vec3 { z, ..zero }],
        }
    }

    /// Rows and columns exchanged: the inverse of a rotation.
    #[inline]
    pub const fn transpose(&self) -> Self {
        let [a, b, c] = self.rows;
        Self {
            rows: [
                Vec3::new(a.x, b.x, c.x),
                Vec3::new(a.y, b.y, c.y),
                Vec3::new(a.z, b.z, c.z),
            ],
        }
    }

    /// Where `vector` goes.
    #[inline]
    pub const fn transform_vector(&self, vector: Vec3) -> Vec3 {
        Mat4x3::new(*self, Vec3::ZERO).transform_point(vector)
    }

    /// This map, then `next`: `self * next` for constants.
    pub const fn then(&self, next: &Self) -> Self {
        let [a, b, c] = self.rows;
        Self {
            rows: [
                next.transform_vector(a),
                next.transform_vector(b),
                next.transform_vector(c),
            ],
        }
    }
}

impl Mat4x3 {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Self::from_translation(Vec3::ZERO);

    /// `linear`, then `translation`.
    #[inline]
    pub const fn new(linear: Mat3, translation: Vec3) -> Self {
        let [a, b, c] = linear.rows;
        Self {
            rows: [a, b, c, translation],
        }
    }

    /// A translation alone.
    #[inline]
    pub const fn from_translation(translation: Vec3) -> Self {
        Self::new(Mat3::IDENTITY, translation)
    }

    /// A scale along each axis.
    #[inline]
    pub const fn from_scale(scale: Vec3) -> Self {
        Self::new(Mat3::from_scale(scale), Vec3::ZERO)
    }

    /// The map without its translation.
    #[inline]
    pub const fn linear(&self) -> Mat3 {
        let [a, b, c, _] = self.rows;
        Mat3 { rows: [a, b, c] }
    }

    /// Where the origin goes.
    #[inline]
    pub const fn translation(&self) -> Vec3 {
        self.rows[3]
    }

    /// Where `point` goes.
    #[inline]
    pub const fn transform_point(&self, point: Vec3) -> Vec3 {
        let [a, b, c, origin] = &self.rows;
        Vec3::new(
            element(point, [a.x, b.x, c.x], origin.x.wide() << 12),
            element(point, [a.y, b.y, c.y], origin.y.wide() << 12),
            element(point, [a.z, b.z, c.z], origin.z.wide() << 12),
        )
    }

    /// Where the direction `vector` goes: the translation does not apply.
    #[inline]
    pub const fn transform_vector(&self, vector: Vec3) -> Vec3 {
        self.linear().transform_vector(vector)
    }

    /// This map, then `next`: `self * next` for constants.
    pub const fn then(&self, next: &Self) -> Self {
        Self::new(
            self.linear().then(&next.linear()),
            next.transform_point(self.translation()),
        )
    }

    /// This map, then `projection`: the hardware's clip matrix.
    pub const fn then_project(&self, projection: &Mat4) -> Mat4 {
        let [a, b, c, origin] = self.rows;
        Mat4 {
            rows: [
                projection.transform(a.extend(Fixed::ZERO)),
                projection.transform(b.extend(Fixed::ZERO)),
                projection.transform(c.extend(Fixed::ZERO)),
                projection.transform_point(origin),
            ],
        }
    }

    /// The same map as a 4×4 matrix.
    #[inline]
    pub const fn to_mat4(&self) -> Mat4 {
        let [a, b, c, origin] = self.rows;
        let zero = Fixed::ZERO;
        Mat4 {
            rows: [
                a.extend(zero),
                b.extend(zero),
                c.extend(zero),
                origin.extend(Fixed::ONE),
            ],
        }
    }
}

impl Mat4 {
    /// The map that changes nothing.
    pub const IDENTITY: Self = Mat4x3::IDENTITY.to_mat4();

    /// Where `vector` goes.
    #[inline]
    pub const fn transform(&self, vector: Vec4) -> Vec4 {
        let [a, b, c, d] = &self.rows;
        let (xyz, w) = (vector.truncate(), vector.w.wide());
        Vec4::new(
            element(xyz, [a.x, b.x, c.x], w * d.x.wide()),
            element(xyz, [a.y, b.y, c.y], w * d.y.wide()),
            element(xyz, [a.z, b.z, c.z], w * d.z.wide()),
            element(xyz, [a.w, b.w, c.w], w * d.w.wide()),
        )
    }

    /// Where `point` goes. With a clip matrix, this is what the hardware makes of a vertex.
    #[inline]
    pub const fn transform_point(&self, point: Vec3) -> Vec4 {
        self.transform(point.extend(Fixed::ONE))
    }

    /// This map, then `next`: `self * next` for constants.
    pub const fn then(&self, next: &Self) -> Self {
        let [a, b, c, d] = self.rows;
        Self {
            rows: [
                next.transform(a),
                next.transform(b),
                next.transform(c),
                next.transform(d),
            ],
        }
    }
}

macro_rules! elements {
    ($($matrix:ident: $rows:literal rows of $columns:literal $row:ident),*) => {$(
        impl $matrix {
            /// A matrix from its elements in 4096ths, in row order.
            #[inline(always)]
            pub const fn from_bits(bits: [i32; $rows * $columns]) -> Self {
                let (source, _) = bits.as_chunks::<$columns>();
                let mut matrix = Self::IDENTITY;
                let mut row = 0;
                while row < $rows {
                    matrix.rows[row] = $row::from_bits(source[row]);
                    row += 1;
                }
                matrix
            }

            /// The elements in 4096ths, in row order.
            #[inline(always)]
            pub const fn to_bits(&self) -> [i32; $rows * $columns] {
                let mut bits = [0; $rows * $columns];
                let (target, _) = bits.as_chunks_mut::<$columns>();
                let mut row = 0;
                while row < $rows {
                    target[row] = self.rows[row].to_bits();
                    row += 1;
                }
                bits
            }
        }

        impl Default for $matrix {
            fn default() -> Self {
                Self::IDENTITY
            }
        }

        operators! {
            Mul: |first: $matrix, next: $matrix| first.then(&next);
        }
    )*};
}

elements!(Mat3: 3 rows of 3 Vec3, Mat4x3: 4 rows of 3 Vec3, Mat4: 4 rows of 4 Vec4);

operators! {
    Mul: |vector: Vec3, matrix: Mat3| matrix.transform_vector(vector);
    /// The vector is a point, so the translation applies.
    Mul: |point: Vec3, matrix: Mat4x3| matrix.transform_point(point);
    Mul: |vector: Vec4, matrix: Mat4| matrix.transform(vector);
}

/// The vector is a point, and the result is in clip space.
impl Mul<Mat4> for Vec3 {
    type Output = Vec4;

    #[inline]
    fn mul(self, matrix: Mat4) -> Vec4 {
        matrix.transform_point(self)
    }
}

impl Mul<Mat4> for Mat4x3 {
    type Output = Mat4;

    #[inline]
    fn mul(self, projection: Mat4) -> Mat4 {
        self.then_project(&projection)
    }
}

impl From<Mat3> for Mat4x3 {
    #[inline]
    fn from(linear: Mat3) -> Self {
        Self::new(linear, Vec3::ZERO)
    }
}

impl From<Mat4x3> for Mat4 {
    #[inline]
    fn from(matrix: Mat4x3) -> Self {
        matrix.to_mat4()
    }
}

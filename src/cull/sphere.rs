//! Bounding spheres.

use super::plane::Plane;
use super::scaled_planes::ScaledPlane;
use super::{Containment, RangeCube, ViewVolume, margin};
use crate::math::{Fixed, Mat3, Transform, Vec3, divider};

/// A bounding sphere. Unlike a box, it does not grow when it turns.
///
/// A radius of [`Fixed::MAX`] stands for one too large to hold: such a sphere is always visible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias = "BoundingSphere")]
pub struct Sphere {
    center: Vec3,
    radius: Fixed,
}

impl Sphere {
    /// The points within `radius` of `center`.
    ///
    /// # Panics
    ///
    /// If `radius` is negative.
    #[inline]
    #[track_caller]
    pub const fn new(center: Vec3, radius: Fixed) -> Self {
        assert!(
            radius.to_bits() >= 0,
            "a sphere's radius must not be negative"
        );
        Self { center, radius }
    }

    /// A sphere that holds `points`, centred in their cube, or `None` if there are none.
    pub fn from_points<I>(points: I) -> Option<Self>
    where
        I: IntoIterator<Item = Vec3, IntoIter: Clone>,
    {
        let points = points.into_iter();
        let center = RangeCube::from_points(points.clone())?.center();
        let distances = points.map(|point| RangeCube::point(point).distance_to(center));
        Some(Self::new(
            center,
            distances.max()?.saturating_add(Fixed::EPSILON),
        ))
    }

    /// The middle.
    #[inline]
    pub const fn center(&self) -> Vec3 {
        self.center
    }

    /// The radius.
    #[inline]
    pub const fn radius(&self) -> Fixed {
        self.radius
    }

    /// The smallest cube that holds the sphere.
    #[inline]
    pub const fn range_cube(&self) -> RangeCube {
        if self.radius.to_bits() == i32::MAX {
            RangeCube::EVERYTHING
        } else {
            RangeCube::point(self.center).grown(self.radius)
        }
    }

    /// This sphere, moved by `offset`.
    #[inline]
    #[must_use]
    pub const fn translated(&self, offset: Vec3) -> Self {
        Self::new(
            RangeCube::point(self.center).translated(offset).min(),
            self.radius,
        )
    }

    /// A sphere that holds this one once it is scaled, rotated and moved, with the allowance that
    /// [`RangeCube::transformed`] makes.
    #[must_use]
    pub fn transformed(&self, transform: &Transform) -> Self {
        let [x, y, z] = RangeCube::point(transform.scale).reach();
        let radius = times_rounded_up(self.radius, x.max(y).max(z).into());
        let radius = times_rounded_up(radius, stretch(&transform.rotation));
        let center = RangeCube::point(self.center).scaled(transform.scale);
        let center = Self::from(center.mapped(&transform.unscaled()));
        let cube = self.range_cube();
        let allowance = margin::for_transform(&cube, &cube.scaled(transform.scale));
        Self::new(
            center.center,
            radius
                .saturating_add(center.radius)
                .saturating_add(allowance),
        )
    }

    /// The verdict by the high words of the distances, or `None` if it turns on the low ones.
    #[inline(always)]
    fn classify_unless_grazing(&self, planes: &[ScaledPlane]) -> Option<Containment> {
        if self.radius == Fixed::MAX {
            return None;
        }
        let mut verdict = Containment::Inside;
        for plane in planes {
            // The true reach is less than 2 above this, and the true distance less than 1.
            let reach = ((self.radius.wide() * i64::from(plane.length as i32)) >> 32) as i32;
            let distance = plane.distance(self.center);
            if distance < -reach - 2 {
                return Some(Containment::Outside);
            }
            if distance < reach + 2 {
                if distance < -reach || distance >= reach {
                    return None;
                }
                verdict = Containment::Crossing;
            }
        }
        Some(verdict)
    }
}

/// An upper bound, in 4096ths, on how much longer the rotation makes a vector.
///
/// A rounded rotation is not quite rigid, and the field can hold any matrix. The bound is the
/// square root of the largest row sum of `R·Rᵀ`.
pub(super) fn stretch(rotation: &Mat3) -> u64 {
    let rows = rotation.rows;
    if rows.iter().any(|row| row.length() == Fixed::MAX) {
        return u64::MAX;
    }
    let row_sum = |row: Vec3| -> u64 {
        let dots = rows.map(|other| row.wide_dot(other).unsigned_abs());
        dots.iter().sum()
    };
    let largest = rows.map(row_sum).into_iter().max().unwrap_or(0);
    u64::from(divider::sqrt64(largest)) + 1
}

/// `length` times a factor in 4096ths. A length that is too large to hold stays so.
fn times_rounded_up(length: Fixed, factor: u64) -> Fixed {
    let product = (length.to_bits() as u64).saturating_mul(factor);
    if length == Fixed::MAX {
        length
    } else {
        Fixed::saturating_from_wide(product.div_ceil(1 << 12) as i64)
    }
}

impl From<RangeCube> for Sphere {
    /// The sphere through the cube's corners.
    fn from(cube: RangeCube) -> Self {
        // The centre is rounded down, so the highest corner is the farthest.
        let center = cube.center();
        let radius = RangeCube::point(cube.max()).distance_to(center);
        Self::new(center, radius.saturating_add(Fixed::EPSILON))
    }
}

impl ViewVolume {
    /// Where `sphere` lies, by the six planes.
    #[inline]
    pub fn classify_sphere(&self, sphere: &Sphere) -> Containment {
        let planes = self.scaled.as_ref();
        let quick = planes.and_then(|planes| sphere.classify_unless_grazing(planes.as_slice()));
        quick.unwrap_or_else(|| self.classify_sphere_exactly(&{ *sphere }))
    }

    #[inline(never)]
    fn classify_sphere_exactly(&self, sphere: &Sphere) -> Containment {
        if sphere.radius == Fixed::MAX {
            return Containment::Crossing;
        }
        let radius = sphere.radius.to_bits() as u32;
        Containment::from_planes(&self.planes, |plane| {
            let distance = plane.distance(sphere.center.to_bits());
            (distance, is_nearer(distance.unsigned_abs(), radius, plane))
        })
    }
}

/// Whether `distance ≤ radius · |normal|`, without a square root.
#[inline(always)]
fn is_nearer(distance: u64, radius: u32, plane: &Plane) -> bool {
    let radius = u64::from(radius);
    // The normal's length is between 1/√3 of this and all of it.
    let most = radius * u64::from(plane.normal_sum());
    if distance > most || distance <= most / 2 {
        return distance <= most;
    }
    let normal = Vec3::from_bits(plane.normal);
    let squared_reach = u128::from(radius * radius) * u128::from(normal.wide_dot(normal) as u64);
    u128::from(distance) * u128::from(distance) <= squared_reach
}

//! Projection matrices.

use super::{Angle, Fixed, Mat4, divider};

const ONE: i32 = Fixed::ONE.to_bits();

/// The six sides of what a projection shows, in view space.
///
/// For a perspective projection, the first four are measured on the near plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bounds {
    /// x at the left edge of the viewport.
    pub left: Fixed,
    /// x at the right edge.
    pub right: Fixed,
    /// y at the bottom edge.
    pub bottom: Fixed,
    /// y at the top edge.
    pub top: Fixed,
    /// The distance in front of the camera at which drawing starts.
    pub near: Fixed,
    /// The distance at which it ends.
    pub far: Fixed,
}

impl Mat4 {
    /// A perspective projection with a vertical field of view of `fov_y`, for a viewport whose
    /// width is `aspect` times its height.
    ///
    /// Twelve fraction bits cannot place both depth planes. The near plane is kept, and the far
    /// plane moves out by up to `far² / (8192 · near)`, so keep `near` as large as you can. The
    /// hardware cannot draw beyond 4,096 units, where w overflows.
    ///
    /// # Panics
    ///
    /// Unless 0° < `fov_y` < 180°, `aspect` > 0 and 0 < `near` < `far`, or if an element
    /// overflows.
    #[track_caller]
    #[doc(alias("gluPerspective", "gluPerspectivef32"))]
    pub fn perspective(fov_y: Angle, aspect: Fixed, near: Fixed, far: Fixed) -> Self {
        let half_fov = Angle::from_bits(fov_y.to_bits() / 2);
        assert!(
            Angle::ZERO < half_fov && half_fov < Angle::QUARTER_TURN,
            "the field of view must be between 0 and 180 degrees"
        );
        assert!(aspect > Fixed::ZERO, "the aspect ratio must be positive");
        let (sin, cos) = half_fov.fine_sin_cos();
        let y_scale = ratio(cos.into(), sin.into());
        let x_scale = ratio(y_scale.into(), aspect.wide());
        perspective_from([x_scale, y_scale], [0, 0], near, far)
    }

    /// A perspective projection that may be off centre.
    ///
    /// # Panics
    ///
    /// If opposite sides are equal, unless 0 < `near` < `far`, or if an element overflows.
    #[track_caller]
    #[doc(alias("glFrustum", "glFrustumf32"))]
    pub fn frustum(bounds: &Bounds) -> Self {
        let Bounds {
            left,
            right,
            bottom,
            top,
            near,
            far,
        } = *bounds;
        let (x_scale, x_offset) = axis(left, right, near);
        let (y_scale, y_offset) = axis(bottom, top, near);
        perspective_from([x_scale, y_scale], [x_offset, y_offset], near, far)
    }

    /// A parallel projection.
    ///
    /// Its scales are 2 / size in 4096ths, so a view some hundreds of units wide is a few per
    /// cent off unless its sizes are powers of two. For 2D work, see [`Mat4::SCREEN`].
    ///
    /// # Panics
    ///
    /// If opposite sides are equal or more than 8,192 apart, or if an element overflows.
    #[track_caller]
    #[doc(alias("glOrtho", "glOrthof32"))]
    pub fn orthographic(bounds: &Bounds) -> Self {
        let Bounds {
            left,
            right,
            bottom,
            top,
            near,
            far,
        } = *bounds;
        let (sx, x) = axis(left, right, Fixed::ONE);
        let (sy, y) = axis(bottom, top, Fixed::ONE);
        let (sz, z) = axis(near, far, Fixed::ONE);
        assert!(
            sx != 0 && sy != 0 && sz != 0,
            "a parallel view is at most 8192 units across"
        );
        Self::from_bits([sx, 0, 0, 0, 0, sy, 0, 0, 0, 0, -sz, 0, -x, -y, -z, ONE])
    }

    /// A parallel projection for 2D work, exact to the pixel in a full-screen viewport.
    ///
    /// A pixel is 1/64 of a unit, the step of a [`CoarseCoord`](super::CoarseCoord). The origin
    /// is at the top left, y runs down, and z in -8..8 is drawn, higher values in front.
    pub const SCREEN: Self = {
        // With w = 6, the screen's 4 by 3 units scale by whole numbers.
        const W: i32 = 6 * ONE;
        Self::from_bits([
            W / 2,
            0,
            0,
            0,
            0,
            -W * 2 / 3,
            0,
            0,
            0,
            0,
            -W / 8,
            0,
            -W,
            W,
            0,
            W,
        ])
    };
}

/// The scale and offset that take `low..high`, seen at `distance`, to −1..1.
#[track_caller]
fn axis(low: Fixed, high: Fixed, distance: Fixed) -> (i32, i32) {
    assert!(low != high, "opposite sides of a projection must differ");
    let size = high.wide() - low.wide();
    (
        ratio(2 * distance.wide(), size),
        ratio(high.wide() + low.wide(), size),
    )
}

#[inline]
#[track_caller]
fn perspective_from([sx, sy]: [i32; 2], [x, y]: [i32; 2], near: Fixed, far: Fixed) -> Mat4 {
    assert!(
        Fixed::ZERO < near && near < far,
        "a perspective needs 0 < near < far"
    );
    let sz = ratio(far.wide() + near.wide(), far.wide() - near.wide());
    // From the rounded scale, so that the near plane stays where it was asked for.
    let z = element((near.wide() * (i64::from(sz) + i64::from(ONE))) >> 12);
    Mat4::from_bits([sx, 0, 0, 0, 0, sy, 0, 0, x, y, -sz, -ONE, 0, 0, -z, 0])
}

#[inline]
#[track_caller]
fn ratio(numerator: i64, denominator: i64) -> i32 {
    element(divider::div64(numerator << 12, denominator))
}

#[inline]
#[track_caller]
fn element(bits: i64) -> i32 {
    assert!(
        bits.unsigned_abs() <= i32::MAX as u64,
        "an element of the projection overflows"
    );
    bits as i32
}

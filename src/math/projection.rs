//! Projection matrices.

use super::{Angle, Fixed, Mat4, divider};

const ONE: i32 = Fixed::ONE.to_bits();

/// The hardware stores 24 bits of w.
const W_LIMIT: i64 = 1 << 24;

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
    /// The near plane is where you put it. The far plane is never nearer, and at most 5% further:
    /// [`Camera::far_plane`](super::Camera::far_plane) tells where. Once `far` is some hundreds of
    /// times `near`, that can take a matrix that is scaled as a whole. The picture is the same,
    /// but w is then the distance times [`Camera::w_scale`](super::Camera::w_scale).
    ///
    /// The hardware cannot draw where w passes 4,096. If `far² / near` is over 33 million, as with
    /// 0.01 and 1,000, no matrix can place the far plane before that. There is then none, and the
    /// reference reports it.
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

    /// A perspective projection that may be off centre. Its far plane is placed as that of
    /// [`perspective`](Self::perspective) is.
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
    /// Its scales are rounded, so a view some hundreds of units across is up to 5% larger than
    /// asked for, unless its sizes are powers of two. For 2D work, see [`Mat4::SCREEN`].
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
        let sides = [(left, right), (bottom, top), (near, far)];
        let axes = sides.map(|(low, high)| axis(low, high, Fixed::ONE));
        let [(sx, x), (sy, y), (sz, z)] = axes;
        assert!(
            sx != 0 && sy != 0 && sz != 0,
            "a parallel view is at most 8192 units across"
        );
        let is_close = |((low, high), (scale, _)): (&(Fixed, Fixed), (i32, i32))| {
            is_within_tolerance(2 << 24, (high.wide() - low.wide()) * i64::from(scale))
        };
        let plain = Self::from_bits([sx, 0, 0, 0, 0, sy, 0, 0, 0, 0, -sz, 0, -x, -y, -z, ONE]);
        if sides.iter().zip(axes).all(is_close) {
            return plain;
        }
        magnified_parallel(sides).unwrap_or(plain)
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
    let plain = Mat4::from_bits([sx, 0, 0, 0, 0, sy, 0, 0, x, y, -sz, -ONE, 0, 0, -z, 0]);
    // sz − 1 is then 32 steps or more. Known without dividing, so constants drop the code below.
    let is_shallow = far.wide() <= 256 * near.wide();
    // The far plane is where z catches up with w: at z / (sz − 1).
    if is_shallow || is_within_tolerance(i64::from(z) << 12, far.wide() * i64::from(sz - ONE)) {
        return plain;
    }
    rescaled_perspective([sx, sy, x, y], near, far).unwrap_or(plain)
}

/// Whether `actual` is at most 5% more than `wanted`.
#[inline]
fn is_within_tolerance(actual: i64, wanted: i64) -> bool {
    (actual - wanted) * 20 <= wanted
}

/// The depth planes fix the ratio of w's scale to the small gap by which z's is larger. With
/// w's scale at one, the gap rounds badly; so this takes a whole gap, and scales all else to suit.
#[cold]
fn rescaled_perspective(across: [i32; 4], near: Fixed, far: Fixed) -> Option<Mat4> {
    let (near, far) = (near.wide(), far.wide());
    let half_gaps = divider::div64(near << 14, far - near);
    let scales = |gap: i64| (gap, divider::div64(gap * (far - near) - 1, 2 * near) + 1);
    let (gap, w) = [((half_gaps + 1) / 2).max(1), half_gaps / 2]
        .map(scales)
        .into_iter()
        .find(|&(gap, w)| gap > 0 && (w <= ONE.into() || (w * far) >> 12 < W_LIMIT))?;
    let narrow = |bits: i64| i32::try_from(bits).ok();
    let [sx, sy, x, y] = across.map(|scale| narrow((i64::from(scale) * w + (1 << 11)) >> 12));
    let (sz, z) = (
        narrow(w + gap)?,
        narrow((near * (2 * w + gap) + 0xFFF) >> 12)?,
    );
    let w = narrow(w)?;
    Some(Mat4::from_bits([
        sx?, 0, 0, 0, 0, sy?, 0, 0, x?, y?, -sz, -w, 0, 0, -z, 0,
    ]))
}

/// A parallel projection with w = 64, which gives its scales six more bits.
#[cold]
fn magnified_parallel(sides: [(Fixed, Fixed); 3]) -> Option<Mat4> {
    const W: i32 = 64 * ONE;
    let fine = |numerator: i64, (low, high): (Fixed, Fixed)| {
        i32::try_from(divider::div64(
            numerator * i64::from(W),
            high.wide() - low.wide(),
        ))
        .ok()
    };
    let [sx, sy, sz] = sides.map(|side| fine(2 << 12, side));
    let [x, y, z] = sides.map(|side| fine(-side.0.wide() - side.1.wide(), side));
    Some(Mat4::from_bits([
        sx?, 0, 0, 0, 0, sy?, 0, 0, 0, 0, -sz?, 0, x?, y?, z?, W,
    ]))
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

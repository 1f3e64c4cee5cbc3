//! Angles and trigonometry.

use core::f64::consts::TAU;
use core::ops::Neg;

use super::operators::{operators, scalars_on_the_left, sums};
use super::{Fixed, divider};

/// An angle, in 65,536ths of a turn. Its arithmetic wraps, as angles do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(transparent)]
pub struct Angle(u16);

/// The first quarter of the sine, with 15 fraction bits. The spare entry lets 90° interpolate.
const SINES: [u16; 258] = {
    let mut table = [0; 258];
    let mut index = 0;
    while index < table.len() {
        let x = index as f64 * TAU / 1024.0;
        let (mut sum, mut term, mut power) = (0.0, x, 1.0);
        while power < 20.0 {
            sum += term;
            term *= -x * x / ((power + 1.0) * (power + 2.0));
            power += 2.0;
        }
        table[index] = (sum * 32768.0 + 0.5) as u16;
        index += 1;
    }
    table
};

impl Angle {
    /// No angle.
    pub const ZERO: Self = Self(0);
    /// 90°.
    pub const QUARTER_TURN: Self = Self(0x4000);
    /// 180°.
    pub const HALF_TURN: Self = Self(0x8000);

    /// The angle of `bits` 65,536ths of a turn. libnds' angles are half of this.
    #[inline]
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    /// The angle in 65,536ths of a turn.
    #[inline]
    pub const fn to_bits(self) -> u16 {
        self.0
    }

    /// The angle in 65,536ths of a turn, the short way round: over −180°, and up to 180°.
    #[inline]
    pub const fn to_signed_bits(self) -> i32 {
        -(self.0.wrapping_neg() as i16 as i32)
    }

    /// The angle that is `numerator / denominator` of a turn, rounded down.
    ///
    /// # Panics
    ///
    /// If `denominator` is zero.
    #[inline]
    #[track_caller]
    pub const fn from_turns(numerator: i32, denominator: u16) -> Self {
        let within = numerator.rem_euclid(denominator as i32) as u32;
        Self(((within << 16) / denominator as u32) as u16)
    }

    /// The nearest angle to a number of degrees that need not be whole.
    #[inline]
    pub const fn from_fixed_degrees(degrees: Fixed) -> Self {
        Self(((degrees.to_bits().rem_euclid(360 << 12) * 16 + 180) / 360) as u16)
    }

    /// The nearest angle to a whole number of degrees.
    #[inline]
    #[doc(alias = "degreesToAngle")]
    pub const fn from_degrees(degrees: i32) -> Self {
        Self(((degrees.rem_euclid(360) as u32 * 65536 + 180) / 360) as u16)
    }

    /// The nearest angle to a number of radians. Floats are slow on the DS: use it at set-up.
    pub fn from_radians(radians: f32) -> Self {
        let turns = micromath::F32(radians / TAU as f32).fract();
        Self((turns * 65536.0).round().0 as i32 as u16)
    }

    /// The angle in degrees, in 0..360.
    #[inline]
    pub const fn to_degrees(self) -> Fixed {
        Fixed::from_bits((self.0 as i32 * 360) >> 4)
    }

    /// The angle in radians, in 0..2π.
    pub const fn to_radians(self) -> f32 {
        self.0 as f32 * (TAU / 65536.0) as f32
    }

    /// The angle in degrees, the short way round: over −180, and up to 180.
    #[inline]
    pub const fn to_signed_degrees(self) -> Fixed {
        Fixed::from_bits((self.to_signed_bits() * 360) >> 4)
    }

    /// How far apart two angles are the short way round, from 0° to 180°.
    #[inline]
    pub const fn distance(self, other: Self) -> Self {
        Self((self.0.wrapping_sub(other.0) as i16).unsigned_abs())
    }

    /// The angle that is `step` nearer to `target` the short way round, or `target` if that is
    /// within reach.
    #[inline]
    #[doc(alias("move_towards", "rotate_towards"))]
    pub fn turn_towards(self, target: Self, step: Self) -> Self {
        let step = i32::from(step.0);
        self + Self((target - self).to_signed_bits().clamp(-step, step) as u16)
    }

    /// The angle that lies `amount` of the way to `end`, the short way round.
    #[inline]
    pub fn lerp(self, end: Self, amount: Fixed) -> Self {
        self + (end - self) * amount
    }

    /// The sine.
    #[inline]
    #[doc(alias = "sinLerp")]
    pub const fn sin(self) -> Fixed {
        Fixed::from_bits(self.signed((self.sine_magnitude() + (1 << 8)) >> 9))
    }

    /// The cosine.
    #[inline]
    #[doc(alias = "cosLerp")]
    pub const fn cos(self) -> Fixed {
        self.quarter_turn_on().sin()
    }

    /// The sine and the cosine.
    #[inline]
    pub const fn sin_cos(self) -> (Fixed, Fixed) {
        (self.sin(), self.cos())
    }

    /// The angle from the x axis to the point (`x`, `y`), anticlockwise. The origin gives zero.
    pub const fn atan2(y: Fixed, x: Fixed) -> Self {
        let (across, up) = (x.wide().abs(), y.wide().abs());
        // Bisection in the first quadrant; the signs then choose the quadrant.
        let (mut angle, mut step) = (0, Self::QUARTER_TURN.0);
        while step > 0 && up > 0 {
            let (sin, cos) = Self(angle + step).fine_sin_cos();
            if angle + step <= Self::QUARTER_TURN.0 && sin as i64 * across <= cos as i64 * up {
                angle += step;
            }
            step /= 2;
        }
        if x.to_bits() < 0 {
            angle = Self::HALF_TURN.0 - angle;
        }
        Self(if y.to_bits() < 0 {
            angle.wrapping_neg()
        } else {
            angle
        })
    }

    /// The sine and the cosine with 21 fraction bits, of which 15 are right.
    #[inline]
    pub(crate) const fn fine_sin_cos(self) -> (i32, i32) {
        let ahead = self.quarter_turn_on();
        (
            self.signed(self.sine_magnitude()),
            ahead.signed(ahead.sine_magnitude()),
        )
    }

    #[inline(always)]
    const fn quarter_turn_on(self) -> Self {
        Self(self.0.wrapping_add(Self::QUARTER_TURN.0))
    }

    /// The sine without its sign, with 21 fraction bits.
    #[inline(always)]
    const fn sine_magnitude(self) -> i32 {
        let within = (self.0 & 0x3FFF) as usize;
        let folded = if self.0 & 0x4000 == 0 {
            within
        } else {
            0x4000 - within
        };
        let table = &SINES;
        let (low, high) = (table[folded >> 6] as i32, table[(folded >> 6) + 1] as i32);
        (low << 6) + (high - low) * (folded & 63) as i32
    }

    #[inline(always)]
    const fn signed(self, magnitude: i32) -> i32 {
        if self.0 < Self::HALF_TURN.0 {
            magnitude
        } else {
            -magnitude
        }
    }
}

impl Neg for Angle {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

operators! {
    Add: |a: Angle, b: Angle| Angle(a.0.wrapping_add(b.0));
    Sub: |a: Angle, b: Angle| Angle(a.0.wrapping_sub(b.0));
    Rem: |a: Angle, b: Angle| Angle(a.0 % b.0);
    Mul: |a: Angle, b: i32| Angle(a.0.wrapping_mul(b as u16));
    /// The angle counts as [signed](Angle::to_signed_bits), so half of 270° is −45°.
    Mul: |a: Angle, b: Fixed| Angle(((i64::from(a.to_signed_bits()) * b.wide() + (1 << 11)) >> 12) as u16);
    /// The angle counts as [signed](Angle::to_signed_bits), so `(target - heading) / 4` is a
    /// quarter of the short way round. For a share of a whole turn, see [`Angle::from_turns`].
    Div: |a: Angle, b: i32| Angle((a.to_signed_bits() / b) as u16);
    /// The angle counts as [signed](Angle::to_signed_bits).
    Div: |a: Angle, b: Fixed| {
        assert!(b != Fixed::ZERO, "division by zero");
        Angle(divider::div32(a.to_signed_bits() << 12, b.to_bits()) as u16)
    };
}

scalars_on_the_left!(Fixed, i32 => Angle);
sums!(Angle);

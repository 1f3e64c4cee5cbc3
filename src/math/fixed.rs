//! Arithmetic on [`Fixed`].

use core::ops::Neg;

use super::operators::{operators, scalars_on_the_left, sums};
use super::{Fixed, divider};

impl Fixed {
    /// One.
    pub const ONE: Self = Self::from_bits(1 << 12);
    /// One half.
    pub const HALF: Self = Self::from_bits(1 << 11);

    /// An integer as a `Fixed`.
    ///
    /// # Panics
    ///
    /// If `value` is outside -524288..524288. In a constant, that is a compile error.
    #[inline]
    #[track_caller]
    #[doc(alias = "inttof32")]
    pub const fn from_int(value: i32) -> Self {
        Self::checked_from_int(value).expect("a Fixed must lie in -524288..524288")
    }

    /// An integer as a `Fixed`, or `None` if it is out of range.
    #[inline]
    pub const fn checked_from_int(value: i32) -> Option<Self> {
        if value << 12 >> 12 == value {
            Some(Self::from_bits(value << 12))
        } else {
            None
        }
    }

    /// The nearest value to an integer.
    #[inline]
    pub const fn saturating_from_int(value: i32) -> Self {
        Self::saturating_from_wide((value as i64) << 12)
    }

    /// The largest integer that is not above the value.
    #[inline]
    #[doc(alias = "f32toint")]
    pub const fn floor(self) -> i32 {
        self.to_bits() >> 12
    }

    /// The smallest integer that is not below the value.
    #[inline]
    pub const fn ceil(self) -> i32 {
        self.floor() + (self.fract().to_bits() != 0) as i32
    }

    /// The nearest integer; halves round up.
    #[inline]
    pub const fn round(self) -> i32 {
        ((self.to_bits() >> 11) + 1) >> 1
    }

    /// What [`floor`](Self::floor) leaves out: in 0..1, for negative values too.
    #[inline]
    pub const fn fract(self) -> Self {
        Self::from_bits(self.to_bits() & 0xFFF)
    }

    /// The value without its sign.
    #[inline]
    pub const fn abs(self) -> Self {
        Self::from_bits(self.to_bits().abs())
    }

    /// −1, 0 or 1, as the value is negative, zero or positive.
    #[inline]
    pub const fn signum(self) -> Self {
        Self::from_bits(self.to_bits().signum() << 12)
    }

    /// One divided by the value.
    ///
    /// # Panics
    ///
    /// If the value is zero.
    #[inline]
    #[track_caller]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// The remainder that is never negative: the value wrapped into `0..period`.
    ///
    /// # Panics
    ///
    /// If `period` is zero.
    #[inline]
    #[track_caller]
    pub const fn rem_euclid(self, period: Self) -> Self {
        Self::from_bits(self.to_bits().wrapping_rem_euclid(period.to_bits()))
    }

    /// The value that is `step` nearer to `target`, or `target` if that is within reach.
    #[inline]
    pub fn move_towards(self, target: Self, step: Self) -> Self {
        if self < target {
            self.saturating_add(step).min(target)
        } else {
            self.saturating_sub(step).max(target)
        }
    }

    /// The value with the other sign, or `None` for [`MIN`](Self::MIN).
    #[inline]
    pub const fn checked_neg(self) -> Option<Self> {
        Self::checked_from_wide(-self.wide())
    }

    /// The sum, or `None` on overflow.
    #[inline]
    pub const fn checked_add(self, other: Self) -> Option<Self> {
        Self::checked_from_wide(self.wide() + other.wide())
    }

    /// The difference, or `None` on overflow.
    #[inline]
    pub const fn checked_sub(self, other: Self) -> Option<Self> {
        Self::checked_from_wide(self.wide() - other.wide())
    }

    /// The product, or `None` on overflow.
    #[inline]
    pub const fn checked_mul(self, other: Self) -> Option<Self> {
        Self::checked_from_wide((self.wide() * other.wide()) >> 12)
    }

    /// The quotient, or `None` on overflow or if `divisor` is zero.
    #[inline]
    pub fn checked_div(self, divisor: Self) -> Option<Self> {
        self.can_divide(divisor).then(|| self.wrapping_div(divisor))
    }

    /// The nearest value to the sum.
    #[inline]
    pub const fn saturating_add(self, other: Self) -> Self {
        Self::from_bits(self.to_bits().saturating_add(other.to_bits()))
    }

    /// The nearest value to the difference.
    #[inline]
    pub const fn saturating_sub(self, other: Self) -> Self {
        Self::from_bits(self.to_bits().saturating_sub(other.to_bits()))
    }

    /// The product, limited to the range.
    #[inline]
    pub const fn saturating_mul(self, other: Self) -> Self {
        Self::saturating_from_wide((self.wide() * other.wide()) >> 12)
    }

    /// The square root, rounded down.
    ///
    /// # Panics
    ///
    /// If the value is negative.
    #[inline]
    #[track_caller]
    #[doc(alias = "sqrtf32")]
    pub fn sqrt(self) -> Self {
        assert!(self >= Self::ZERO, "square root of a negative number");
        Self::from_bits(divider::sqrt64((self.to_bits() as u64) << 12) as i32)
    }

    /// The value that lies `amount` of the way from `self` to `end`.
    #[inline]
    pub const fn lerp(self, end: Self, amount: Self) -> Self {
        Self::narrow(self.wide() + (((end.wide() - self.wide()) * amount.wide()) >> 12))
    }

    /// The bits, ready for exact products.
    #[inline(always)]
    pub(crate) const fn wide(self) -> i64 {
        self.to_bits() as i64
    }

    /// A result that should fit, under the operators' rule for overflow.
    #[inline(always)]
    pub(crate) const fn narrow(bits: i64) -> Self {
        debug_assert!(bits as i32 as i64 == bits, "Fixed overflowed");
        Self::from_bits(bits as i32)
    }

    /// Whether the quotient is in range: it is below 2³¹ steps, or is exactly −2³¹.
    #[inline(always)]
    const fn can_divide(self, divisor: Self) -> bool {
        let negative = (self.to_bits() ^ divisor.to_bits()) < 0;
        self.wide().abs() << 12 < divisor.wide().abs() * ((1 << 31) + negative as i64)
    }

    #[inline(always)]
    fn wrapping_div(self, divisor: Self) -> Self {
        Self::from_bits(divider::div64_32_low(self.wide() << 12, divisor.to_bits()))
    }
}

impl From<i16> for Fixed {
    #[inline]
    fn from(value: i16) -> Self {
        Self::from_int(value.into())
    }
}

impl Neg for Fixed {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::from_bits(-self.to_bits())
    }
}

operators! {
    Add: |a: Fixed, b: Fixed| Fixed::from_bits(a.to_bits() + b.to_bits());
    Sub: |a: Fixed, b: Fixed| Fixed::from_bits(a.to_bits() - b.to_bits());
    Mul: |a: Fixed, b: Fixed| Fixed::narrow((a.wide() * b.wide()) >> 12);
    Mul: |a: Fixed, b: i32| Fixed::from_bits(a.to_bits() * b);
    Div: |a: Fixed, b: i32| Fixed::from_bits(a.to_bits() / b);
    Div: |a: Fixed, b: Fixed| {
        assert!(b != Fixed::ZERO, "division by zero");
        debug_assert!(a.can_divide(b), "Fixed overflowed");
        a.wrapping_div(b)
    };
    Rem: |a: Fixed, b: Fixed| Fixed::from_bits(a.to_bits().wrapping_rem(b.to_bits()));
}

scalars_on_the_left!(i32 => Fixed);
sums!(Fixed);

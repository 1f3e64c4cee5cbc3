//! Interpolation down an edge and across a span.

/// A place between two ends, with 32 fraction bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fraction(i64);

impl Fraction {
    /// Makes up for the rounding of `t / n`: more than a 17-bit difference can lose by it, and
    /// too little to reach the next multiple of 1/512. One multiplication then equals the
    /// hardware's exact floor.
    const BIAS: i64 = 1 << 18;

    #[inline(always)]
    pub fn mix(self, start: i32, end: i32) -> i32 {
        start + ((i64::from(end - start) * self.0 + Self::BIAS) >> 32) as i32
    }

    #[inline(always)]
    pub fn mix_each<const N: usize>(self, start: &[i32; N], end: &[i32; N]) -> [i32; N] {
        let mut mixed = *start;
        for (value, &end) in mixed.iter_mut().zip(end) {
            *value = self.mix(*value, end);
        }
        mixed
    }
}

/// Perspective correction over `length` steps, with a factor of `BITS` bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Perspective<const BITS: u32> {
    length: u32,
    /// Equal, round values of W switch the correction off.
    linear: bool,
    /// The start's weight in the numerator and in the denominator, and the end's.
    weights: [u32; 3],
}

pub(super) type EdgePerspective = Perspective<9>;
pub(super) type SpanPerspective = Perspective<8>;

impl EdgePerspective {
    #[inline(always)]
    pub fn new([w0, w1]: [u32; 2], rows: u32) -> Self {
        Self {
            length: rows,
            linear: w0 == w1 && w0 & 0x7E == 0,
            weights: [w0 >> 1, (w0 >> 1) + (w0 & !w1 & 1), w1 >> 1],
        }
    }
}

impl SpanPerspective {
    #[inline(always)]
    pub fn new([w0, w1]: [u32; 2], columns: u32) -> Self {
        Self {
            length: columns,
            linear: w0 == w1 && w0 & 0x7F == 0,
            weights: [w0, w0, w1],
        }
    }
}

impl<const BITS: u32> Perspective<BITS> {
    /// Where step `t` lies for colours, texture coordinates and W.
    #[inline(always)]
    pub fn fraction(&self, t: u32) -> Fraction {
        if self.linear {
            Fraction(((u64::from(t) << 32) / u64::from(self.length)) as i64)
        } else {
            self.corrected(t)
        }
    }

    #[inline(always)]
    fn corrected(&self, t: u32) -> Fraction {
        let [numerator, start, end] = self.weights;
        let divisor = t * start + (self.length - t) * end;
        let factor = ((t * numerator) << BITS).checked_div(divisor).unwrap_or(0);
        Fraction(i64::from(factor) << (32 - BITS))
    }
}

/// Depth from one end to the other.
#[derive(Clone, Copy, Debug)]
pub(super) enum DepthRamp<const BITS: u32> {
    /// Z depths rise evenly from the nearer end, at reduced precision.
    Even {
        nearest: u32,
        /// The rise at step 0, and its change with each step, before the shifts.
        rise: i64,
        step: i64,
        shift_down: u32,
        shift_up: u32,
    },
    /// W depths are corrected for perspective even where nothing else is.
    Corrected(Perspective<BITS>, [u32; 2]),
}

impl DepthRamp<9> {
    #[inline(always)]
    pub fn even(ends: [u32; 2], rows: u32) -> Self {
        let gap = ends[0].abs_diff(ends[1]);
        let dropped_bits = (u32::BITS - gap.leading_zeros()).saturating_sub(10);
        Self::from_gap(ends, gap >> dropped_bits, rows, 22, dropped_bits)
    }
}

impl DepthRamp<8> {
    #[inline(always)]
    pub fn even(ends: [u32; 2], columns: u32) -> Self {
        Self::from_gap(ends, ends[0].abs_diff(ends[1]) >> 9, columns, 13, 0)
    }
}

impl<const BITS: u32> DepthRamp<BITS> {
    #[inline(always)]
    fn from_gap(
        [start, end]: [u32; 2],
        gap: u32,
        length: u32,
        shift_down: u32,
        shift_up: u32,
    ) -> Self {
        let step = i64::from(gap) * i64::from((1 << 22) / length);
        let (rise, step) = if start < end {
            (0, step)
        } else {
            (step * i64::from(length), -step)
        };
        Self::Even {
            nearest: start.min(end),
            rise,
            step,
            shift_down,
            shift_up,
        }
    }

    #[inline(always)]
    pub fn at(&self, t: u32) -> u32 {
        match *self {
            Self::Even {
                nearest,
                rise,
                step,
                shift_down,
                shift_up,
            } => nearest + ((((rise + step * i64::from(t)) >> shift_down) as u32) << shift_up),
            Self::Corrected(perspective, [start, end]) => {
                perspective.corrected(t).mix(start as i32, end as i32) as u32
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_linear_fraction_floors_exactly() {
        for length in 1..=512_i32 {
            for t in [0, 1, length / 3, length / 2, length - 1, length] {
                let fraction = Fraction((i64::from(t) << 32) / i64::from(length));
                for gap in [1, 511, length, length * 127, 65_534, 65_535] {
                    for gap in [gap, -gap] {
                        assert_eq!(fraction.mix(0, gap), (gap * t).div_euclid(length));
                    }
                }
            }
        }
    }
}

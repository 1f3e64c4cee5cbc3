//! Interpolation down an edge and across a span.

use crate::gx::DepthMode;
use crate::reference::ScreenVertex;

/// What varies over a polygon.
#[derive(Clone, Copy, Debug)]
pub(super) struct Values {
    /// 9-bit channels.
    pub color: [i32; 3],
    /// In sixteenths of a texel.
    pub texcoord: [i32; 2],
    pub w: i32,
    pub depth: i32,
}

impl From<&ScreenVertex> for Values {
    #[inline]
    fn from(vertex: &ScreenVertex) -> Self {
        let widen = |channel: u8| {
            if channel == 0 {
                0
            } else {
                i32::from(channel) * 16 + 15
            }
        };
        Self {
            color: vertex.color.map(widen),
            texcoord: vertex.texcoord.map(i32::from),
            w: vertex.w.into(),
            depth: vertex.depth as i32,
        }
    }
}

/// A place between two ends, with 32 fraction bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fraction(i64);

impl Fraction {
    /// Makes up for the rounding of `t / n`: more than a 17-bit difference can lose by it, and
    /// too little to reach the next multiple of 1/512. One multiplication then equals the
    /// hardware's exact floor.
    const BIAS: i64 = 1 << 18;

    #[inline]
    pub fn mix(self, start: i32, end: i32) -> i32 {
        start + ((i64::from(end - start) * self.0 + Self::BIAS) >> 32) as i32
    }
}

/// Values from one end of an edge or span to the other, in `length` steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gradient<const BITS: u32> {
    pub start: Values,
    pub end: Values,
    length: u32,
    /// Equal, round values of W switch perspective correction off.
    linear: bool,
    /// The start's weight in the numerator and in the denominator, and the end's.
    weights: [u32; 3],
    depth: DepthRamp,
}

/// An edge's perspective factor has nine bits.
pub(super) type EdgeGradient = Gradient<9>;
/// A span's has eight.
pub(super) type SpanGradient = Gradient<8>;

impl EdgeGradient {
    #[inline]
    pub fn new(start: Values, end: Values, rows: u32, mode: DepthMode) -> Self {
        let (w0, w1) = (start.w as u32, end.w as u32);
        let gap = start.depth.abs_diff(end.depth);
        let dropped_bits = (u32::BITS - gap.leading_zeros()).saturating_sub(10);
        Self {
            start,
            end,
            length: rows,
            linear: w0 == w1 && w0 & 0x7E == 0,
            weights: [w0 >> 1, (w0 >> 1) + (w0 & !w1 & 1), w1 >> 1],
            depth: DepthRamp::new(mode, gap >> dropped_bits, rows, 22, dropped_bits),
        }
    }

    #[inline]
    pub fn at(&self, t: u32) -> Values {
        let fraction = self.fraction(t);
        Values {
            color: self.color(fraction),
            texcoord: self.texcoord(fraction),
            w: fraction.mix(self.start.w, self.end.w),
            depth: self.depth(t) as i32,
        }
    }
}

impl SpanGradient {
    #[inline]
    pub fn new(start: Values, end: Values, columns: u32, mode: DepthMode) -> Self {
        let (w0, w1) = (start.w as u32, end.w as u32);
        Self {
            start,
            end,
            length: columns,
            linear: w0 == w1 && w0 & 0x7F == 0,
            weights: [w0, w0, w1],
            depth: DepthRamp::new(mode, start.depth.abs_diff(end.depth) >> 9, columns, 13, 0),
        }
    }
}

impl<const BITS: u32> Gradient<BITS> {
    /// Where step `t` lies for colours, texture coordinates and W.
    #[inline]
    pub fn fraction(&self, t: u32) -> Fraction {
        if self.linear {
            Fraction(((u64::from(t) << 32) / u64::from(self.length)) as i64)
        } else {
            self.perspective(t)
        }
    }

    #[inline]
    pub fn color(&self, at: Fraction) -> [i32; 3] {
        let channel = |i: usize| at.mix(self.start.color[i], self.end.color[i]);
        [channel(0), channel(1), channel(2)]
    }

    #[inline]
    pub fn texcoord(&self, at: Fraction) -> [i32; 2] {
        let axis = |i: usize| at.mix(self.start.texcoord[i], self.end.texcoord[i]);
        [axis(0), axis(1)]
    }

    #[inline]
    pub fn depth(&self, t: u32) -> u32 {
        let (start, end) = (self.start.depth, self.end.depth);
        match self.depth {
            DepthRamp::Perspective => self.perspective(t).mix(start, end) as u32,
            DepthRamp::Linear { step, down, up } => {
                let from_nearest = if start < end { t } else { self.length - t };
                let rise = (step * u64::from(from_nearest)) >> down << up;
                start.min(end) as u32 + rise as u32
            }
        }
    }

    #[inline]
    fn perspective(&self, t: u32) -> Fraction {
        let [numerator, start, end] = self.weights;
        let divisor = t * start + (self.length - t) * end;
        let factor = ((t * numerator) << BITS).checked_div(divisor).unwrap_or(0);
        Fraction(i64::from(factor) << (32 - BITS))
    }
}

/// Z depths rise evenly, from the nearer end and at reduced precision. W depths follow the
/// perspective factor.
#[derive(Clone, Copy, Debug)]
enum DepthRamp {
    Linear { step: u64, down: u32, up: u32 },
    Perspective,
}

impl DepthRamp {
    #[inline]
    fn new(mode: DepthMode, gap: u32, length: u32, down: u32, up: u32) -> Self {
        match mode {
            DepthMode::W => Self::Perspective,
            DepthMode::Z => {
                let step = u64::from(gap) * u64::from((1 << 22) / length);
                Self::Linear { step, down, up }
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

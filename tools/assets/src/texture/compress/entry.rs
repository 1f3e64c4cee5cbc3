//! A block of 4x4 pixels, and the palette colours that it draws from.

use crate::texture::cluster::{self, Sample};
use crate::texture::color::{self, Levels, MAX_LEVEL, Point, Rgba};
use crate::texture::quantize::{brightness_order, quantize};

/// How a block's four selectors get their colours. The values are the hardware's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// Three colours, and transparent.
    Three = 0,
    /// Two colours, their mean, and transparent.
    Halfway = 1,
    /// Four colours.
    Four = 2,
    /// Two colours, and two blends at 3/8 and 5/8.
    Blend = 3,
}

impl Mode {
    pub const ALL: [Self; 4] = [Self::Three, Self::Halfway, Self::Four, Self::Blend];

    /// For the modes that mix two colours, the second one's eighths in each selector.
    fn eighths(self) -> Option<&'static [u8]> {
        match self {
            Self::Three | Self::Four => None,
            Self::Halfway => Some(&[0, 8, 4]),
            Self::Blend => Some(&[0, 8, 3, 5]),
        }
    }

    /// The pairs of palette colours that the mode reads.
    pub fn pairs(self) -> usize {
        if self.eighths().is_some() { 1 } else { 2 }
    }

    /// The selectors that have a colour; a fourth is transparent.
    pub fn solid_selectors(self) -> usize {
        if matches!(self, Self::Four | Self::Blend) {
            4
        } else {
            3
        }
    }
}

/// What a block needs of its palette entry. The order of its pixels plays no part in that.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block {
    /// Each distinct solid pixel, and how often it occurs.
    pixels: Vec<(Rgba, u8)>,
    has_holes: bool,
}

impl Block {
    pub fn new(pixels: impl Iterator<Item = Rgba>) -> Self {
        let solid = pixels.filter(|&pixel| color::is_solid(pixel));
        let mut solid: Vec<_> = solid.map(|[r, g, b, _]| [r, g, b, 255]).collect();
        solid.sort_unstable();
        let runs = solid.chunk_by(|a, b| a == b);
        Self {
            pixels: runs.map(|run| (run[0], run.len() as u8)).collect(),
            has_holes: solid.len() < 16,
        }
    }

    fn samples(&self) -> impl Iterator<Item = Sample<3>> {
        self.pixels.iter().map(|&(pixel, count)| Sample {
            point: color::point(pixel),
            weight: count.into(),
        })
    }

    /// The modes open to the block: the one with free colours, and the one that mixes.
    fn modes(&self) -> (Mode, Mode) {
        if self.has_holes {
            (Mode::Three, Mode::Halfway)
        } else {
            (Mode::Four, Mode::Blend)
        }
    }

    /// The cheapest entry that has all of the block's 15-bit colours, if one can.
    pub fn lossless_entry(&self) -> Option<Entry> {
        let mut colors: Vec<_> = self.samples().map(|s| color::nearest(s.point)).collect();
        colors.sort_by_key(|&color| brightness_order(color));
        colors.dedup();
        let (free, mixing) = self.modes();
        if colors.len() > free.solid_selectors() {
            return None;
        }
        let ends = extremes(&colors);
        let entries = [(Mode::Halfway, &ends[..]), (mixing, &ends), (free, &colors)];
        let mut entries = entries
            .into_iter()
            .map(|(mode, colors)| Entry::new(mode, colors));
        entries.find(|entry| colors.iter().all(|color| entry.colors().contains(color)))
    }

    /// The best entries for this block alone: one with free colours, and one that mixes.
    pub fn ideal_entries(&self) -> (Entry, Entry) {
        let (free, mixing) = self.modes();
        let colors = quantize(self.samples(), free.solid_selectors());
        let mut mixed = Entry::new(mixing, &extremes(&colors));
        for _ in 0..2 {
            mixed = mixed.refitted([(self, 1.0)]);
        }
        (Entry::new(free, &colors), mixed)
    }
}

/// The two colours furthest apart, the darker first.
fn extremes(sorted: &[Levels]) -> [Levels; 2] {
    let pairs = (0..sorted.len()).flat_map(|i| sorted[i..].iter().map(move |&b| [sorted[i], b]));
    let span = |&[a, b]: &[Levels; 2]| {
        cluster::distance(&color::shown_point(a), &color::shown_point(b)).to_bits()
    };
    pairs.max_by_key(span).unwrap_or_default()
}

/// A mode with the colours of its selectors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub mode: Mode,
    colors: [Levels; 4],
    /// The same colours on the screen, kept because the search compares little else.
    shown: [Rgba; 4],
}

impl Entry {
    /// From the colours that the palette stores; the last is repeated if there are too few.
    pub fn new(mode: Mode, stored: &[Levels]) -> Self {
        let stored = |i: usize| stored.get(i).or(stored.last()).copied().unwrap_or_default();
        let colors: [Levels; 4] = std::array::from_fn(|selector| {
            let selector = selector.min(mode.solid_selectors() - 1);
            match mode.eighths() {
                None => stored(selector),
                Some(eighths) => {
                    std::array::from_fn(|c| mix(stored(0)[c], stored(1)[c], eighths[selector]))
                }
            }
        });
        let shown = colors.map(|color| color::shown(color, MAX_LEVEL));
        Self {
            mode,
            colors,
            shown,
        }
    }

    fn colors(&self) -> &[Levels] {
        &self.colors[..self.mode.solid_selectors()]
    }

    /// What the palette stores, in the pairs by which blocks address it.
    pub fn pairs(&self) -> &[[Levels; 2]] {
        &self.colors.as_chunks().0[..self.mode.pairs()]
    }

    /// The colours from dark to light as one point: similar entries lie close together.
    pub fn signature(&self) -> [f32; 12] {
        let mut colors = self.colors;
        colors.sort_by_key(|&color| brightness_order(color));
        let points = colors.map(color::shown_point);
        std::array::from_fn(|axis| points[axis / 3][axis % 3])
    }

    /// The selector nearest to a colour, and what it shows.
    pub fn select(&self, wanted: Point) -> (u16, Rgba) {
        let [red, green, blue] = wanted.map(|value| (value + 0.5) as u8);
        let rounded = color::nearest(wanted);
        let exact = self.colors.iter().position(|&color| color == rounded);
        let selector = exact.unwrap_or_else(|| self.nearest([red, green, blue, 255]).0);
        (selector as u16, self.shown[selector])
    }

    /// The nearest selector and its squared error. Plain loops keep unoptimised build scripts fast.
    fn nearest(&self, pixel: Rgba) -> (usize, u32) {
        let (mut best, mut selector) = ((0, u32::MAX), 0);
        while selector < 4 {
            let shown = self.shown[selector];
            let red = shown[0] as i32 - pixel[0] as i32;
            let green = shown[1] as i32 - pixel[1] as i32;
            let blue = shown[2] as i32 - pixel[2] as i32;
            let error = (red * red + green * green + blue * blue) as u32;
            if error < best.1 {
                best = (selector, error);
            }
            selector += 1;
        }
        best
    }

    /// The squared error of drawing `block` with this entry, if it can and that is below `limit`.
    pub fn error_below(&self, block: &Block, limit: u32) -> Option<u32> {
        if block.has_holes && self.mode.solid_selectors() == 4 {
            return None;
        }
        let mut sum = 0;
        for &(pixel, count) in &block.pixels {
            sum += self.nearest(pixel).1 * count as u32;
            if sum >= limit {
                return None;
            }
        }
        Some(sum)
    }

    /// The entry that best serves the pixels of these weighted blocks, if they keep their selectors.
    pub fn refitted<'a>(&self, blocks: impl IntoIterator<Item = (&'a Block, f32)>) -> Self {
        let (mut sums, mut weights) = ([[0.0f64; 4]; 3], [0.0f64; 4]);
        for (block, weight) in blocks {
            for &(pixel, count) in &block.pixels {
                let (selector, weight) = (self.nearest(pixel).0, f64::from(weight * count as f32));
                weights[selector] += weight;
                for (sums, value) in sums.iter_mut().zip(pixel) {
                    sums[selector] += weight * f64::from(value);
                }
            }
        }
        let mut stored = self.colors;
        for (channel, sums) in sums.iter().enumerate() {
            if let Some(eighths) = self.mode.eighths() {
                let ends = [stored[0][channel], stored[1][channel]];
                [stored[0][channel], stored[1][channel]] = fit_ends(ends, eighths, sums, &weights);
            } else {
                for selector in (0..4).filter(|&selector| weights[selector] > 0.0) {
                    let mean = sums[selector] / weights[selector];
                    stored[selector][channel] = color::nearest_level(mean as f32);
                }
            }
        }
        Self::new(self.mode, &stored)
    }
}

/// The hardware's blend of two levels, which rounds down.
fn mix(first: u8, second: u8, eighths: u8) -> u8 {
    (first * (8 - eighths) + second * eighths) >> 3
}

/// Walks one channel's two ends downhill. Least squares would miss the rounding of the blends.
fn fit_ends(mut ends: [u8; 2], eighths: &[u8], sums: &[f64; 4], weights: &[f64; 4]) -> [u8; 2] {
    // The squared error, less a part that does not depend on the ends.
    let error = |[first, second]: [u8; 2]| {
        let mut error = 0.0;
        for (selector, &eighths) in eighths.iter().enumerate() {
            let shown = f64::from(color::shown_level(mix(first, second, eighths)));
            error += shown * (weights[selector] * shown - 2.0 * sums[selector]);
        }
        error
    };
    let around = |level: u8| level.saturating_sub(1)..(level + 2).min(MAX_LEVEL + 1);
    let mut least = error(ends);
    loop {
        let start = ends;
        for first in around(start[0]) {
            for second in around(start[1]) {
                let error = error([first, second]);
                if error < least {
                    (ends, least) = ([first, second], error);
                }
            }
        }
        if ends == start {
            return ends;
        }
    }
}

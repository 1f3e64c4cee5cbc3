//! Writes spans into the pixel buffer: the depth, alpha and stencil tests, and blending.

use super::Setup;
use super::buffer::{Buffer, Flags, Record};
use super::shade::Shader;
use super::walk::{Part, Span};
use super::watch::Watch;
use crate::gx::{DepthMode, DepthTest, Memory};
use crate::reference::vram::Reader;
use crate::reference::{Image, Pixel, Polygon};

/// Where a shadow mask was hidden, for each layer.
#[derive(Clone, Copy, Debug, Default)]
struct Stencil {
    upper: bool,
    lower: bool,
}

/// The record that a fragment has won.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    Upper,
    /// The upper record, which is an outline: a translucent fragment tints the lower one too.
    Both,
    Lower,
}

/// What stays the same for all of a polygon's pixels.
#[derive(Debug)]
pub(super) struct Brush<'a> {
    shader: Shader<'a>,
    id: u8,
    /// The flags of an opaque write.
    flags: Flags,
    shadow: bool,
    /// For the "equal" test: how far apart two depths may be.
    tolerance: Option<u32>,
    translucent_depth: bool,
    overwrites_outlines: bool,
}

impl<'a> Brush<'a> {
    #[inline]
    pub fn new(polygon: &Polygon, setup: &'a Setup, vram: &'a Reader<'a>) -> Self {
        let attributes = polygon.attributes();
        let tolerance = match setup.depth_mode {
            DepthMode::Z => 512,
            DepthMode::W => 255,
        };
        Self {
            shader: Shader::new(polygon, setup, vram),
            id: attributes.id().get(),
            flags: Flags::default()
                .with(Flags::BACK, !polygon.is_front())
                .with(Flags::FOG, attributes.fog()),
            shadow: polygon.is_shadow(),
            tolerance: (attributes.depth_test() == DepthTest::Equal).then_some(tolerance),
            translucent_depth: attributes.translucent_depth(),
            overwrites_outlines: setup.rules.outlines_overlap
                && setup.edge_colors.is_some()
                && !polygon.is_translucent(),
        }
    }

    /// `flags` decide ties: a front face wins one against an opaque back face.
    #[inline]
    fn passes(&self, depth: u32, stored: u32, flags: Flags) -> bool {
        if let Some(tolerance) = self.tolerance {
            return depth.abs_diff(stored) <= tolerance;
        }
        let wins_tie = || {
            !self.flags.has(Flags::BACK) && flags.has(Flags::BACK) && !flags.has(Flags::TRANSLUCENT)
        };
        depth < stored || (depth == stored && wins_tie())
    }

    #[inline]
    fn passes_record(&self, depth: u32, record: &Record) -> bool {
        self.passes(depth, record.depth, record.flags)
    }

    #[inline]
    fn overwrites(&self, part: &Part, record: &Record) -> bool {
        self.overwrites_outlines
            && part.shallow_outward
            && record.flags.has(Flags::EDGE)
            && !record.flags.has(Flags::TRANSLUCENT)
            && record.opaque_id == self.id
    }
}

/// A frame being drawn.
#[derive(Debug)]
pub(super) struct Canvas<'a> {
    pub buffer: Buffer,
    pub watch: Option<Watch<'a>>,
    setup: &'a Setup,
    vram: &'a Reader<'a>,
    /// Even and odd rows take turns at two rows of stencil, which nothing clears but a mask.
    stencil: [[Stencil; Image::WIDTH]; 2],
    after_mask: bool,
}

impl<'a> Canvas<'a> {
    pub fn new(setup: &'a Setup, vram: &'a Reader<'a>, watch: Option<Watch<'a>>) -> Self {
        Self {
            buffer: Buffer::cleared(setup, vram),
            watch,
            setup,
            vram,
            stencil: [[Stencil::default(); Image::WIDTH]; 2],
            after_mask: false,
        }
    }

    #[inline]
    pub fn paint(&mut self, brush: &Brush, span: &Span, y: usize) {
        let is_mask = brush.shadow && brush.id == 0;
        if is_mask {
            self.paint_mask(brush, span, y);
        } else {
            for part in &span.parts {
                self.paint_part(brush, span, part, y);
            }
        }
        self.after_mask = is_mask;
    }

    fn paint_mask(&mut self, brush: &Brush, span: &Span, y: usize) {
        let stencil = &mut self.stencil[y % 2];
        if !self.after_mask {
            stencil.fill(Stencil::default());
        }
        if brush.shader.untextured_alpha() <= self.setup.alpha_limit {
            return;
        }
        for x in span.parts.iter().flat_map(|part| part.columns.clone()) {
            let (index, depth) = (
                y * Image::WIDTH + x,
                span.gradient.depth((x - span.start) as u32),
            );
            if !brush.passes_record(depth, &self.buffer.upper[index]) {
                stencil[x] = Stencil {
                    upper: true,
                    lower: false,
                };
            }
            if let Some(lower) = self.buffer.behind_outline(index) {
                stencil[x].lower |= !brush.passes_record(depth, lower);
            }
        }
    }

    #[inline]
    fn paint_part(&mut self, brush: &Brush, span: &Span, part: &Part, y: usize) {
        let mut coverage = part.coverage;
        for x in part.columns.clone() {
            let (index, t) = (y * Image::WIDTH + x, (x - span.start) as u32);
            let depth = span.gradient.depth(t);
            let target = match brush.shadow {
                false => self.target(brush, part, index, depth),
                true => self.shadow_target(brush, part, index, depth, self.stencil[y % 2][x]),
            };
            let Some(target) = target else { continue };

            let pixel = brush.shader.shade(&span.gradient, t);
            if let Some(watch) = &mut self.watch {
                // The colour of a texel that is not drawn does not matter.
                let stray = self.vram.take_stray();
                watch.read(
                    stray.filter(|&(memory, _)| memory == Memory::Texture || pixel.alpha != 0),
                );
            }
            if pixel.alpha <= self.setup.alpha_limit {
                continue;
            }
            if pixel.alpha == 31 {
                let flags = brush.flags.with(Flags::EDGE, part.outline);
                let coverage = coverage.take();
                let record = Record {
                    pixel,
                    depth,
                    opaque_id: brush.id,
                    translucent_id: 0,
                    coverage,
                    flags,
                };
                self.write_opaque(index, target, record);
            } else {
                self.write_translucent(brush, part, index, target, pixel, depth);
            }
        }
    }

    #[inline]
    fn target(&self, brush: &Brush, part: &Part, index: usize, depth: u32) -> Option<Target> {
        let (upper, lower) = (&self.buffer.upper[index], self.buffer.behind_outline(index));
        if brush.passes_record(depth, upper) || brush.overwrites(part, upper) {
            return Some(if lower.is_some() {
                Target::Both
            } else {
                Target::Upper
            });
        }
        brush.passes_record(depth, lower?).then_some(Target::Lower)
    }

    fn shadow_target(
        &self,
        brush: &Brush,
        part: &Part,
        index: usize,
        depth: u32,
        stencil: Stencil,
    ) -> Option<Target> {
        match (stencil.upper, stencil.lower) {
            (false, false) => None,
            (true, true) => self.target(brush, part, index, depth),
            (true, false) => self
                .target(brush, part, index, depth)
                .filter(|&t| t != Target::Lower)
                .and(Some(Target::Upper)),
            (false, true) => {
                let (upper, lower) = (&self.buffer.upper[index], self.buffer.lower.get(index)?);
                brush
                    .passes(depth, lower.depth, upper.flags)
                    .then_some(Target::Lower)
            }
        }
    }

    #[inline]
    fn write_opaque(&mut self, index: usize, target: Target, record: Record) {
        let Buffer { upper, lower } = &mut self.buffer;
        if target == Target::Lower {
            lower[index] = record;
            return;
        }
        if self.setup.anti_aliasing && record.flags.has(Flags::EDGE) {
            lower[index] = upper[index];
        }
        upper[index] = record;
    }

    #[inline]
    fn write_translucent(
        &mut self,
        brush: &Brush,
        part: &Part,
        index: usize,
        target: Target,
        pixel: Pixel,
        depth: u32,
    ) {
        let blending = self.setup.blending;
        if target != Target::Lower {
            let written = tint(&mut self.buffer.upper[index], brush, pixel, depth, blending);
            // Shadows share an ID on purpose, so that overlapping ones darken a pixel once.
            if let Some(watch) = &mut self.watch {
                watch.translucent_write(index, brush.id, !part.outline && !brush.shadow, written);
            }
        }
        if target != Target::Upper {
            tint(&mut self.buffer.lower[index], brush, pixel, depth, blending);
        }
    }
}

/// A translucent write. Returns false if the record's ID forbids it.
#[inline]
fn tint(record: &mut Record, brush: &Brush, pixel: Pixel, depth: u32, blending: bool) -> bool {
    let same_id = match record.flags.has(Flags::TRANSLUCENT) {
        true => record.translucent_id == brush.id,
        false => brush.shadow && record.opaque_id == brush.id,
    };
    if same_id {
        return false;
    }

    let old = record.pixel;
    let color = if blending && old.alpha != 0 {
        pixel.blend(old, pixel.alpha)
    } else {
        pixel
    };
    record.pixel = color.with_alpha(pixel.alpha.max(old.alpha));
    if brush.translucent_depth {
        record.depth = depth;
    }
    let fog = record.flags.has(Flags::FOG) && brush.flags.has(Flags::FOG);
    record.flags = record
        .flags
        .with(Flags::TRANSLUCENT, true)
        .with(Flags::FOG, fog);
    record.translucent_id = brush.id;
    true
}

//! Writes spans into the pixel buffer: the depth, alpha and stencil tests, and blending.

use super::Setup;
use super::buffer::{Buffer, Flags, PIXELS, Record};
use super::shade::Shader;
use super::span::{Part, Span};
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
    /// Whether anything reads the records' edge flags.
    needs_outlines: bool,
}

impl<'a> Canvas<'a> {
    pub fn new(setup: &'a Setup, vram: &'a Reader<'a>, watch: Option<Watch<'a>>) -> Self {
        Self {
            needs_outlines: setup.anti_aliasing || setup.edge_colors.is_some() || watch.is_some(),
            buffer: Buffer::cleared(setup, vram),
            watch,
            setup,
            vram,
            stencil: [[Stencil::default(); Image::WIDTH]; 2],
            after_mask: false,
        }
    }

    #[inline(always)]
    pub fn paint(&mut self, brush: &Brush, span: &Span) {
        let is_mask = brush.shadow && brush.id == 0;
        if is_mask {
            self.paint_mask(brush, span);
        } else if self.needs_outlines || brush.shadow || span.hollow {
            self.paint_with_effects(brush, span);
        } else {
            self.paint_parts::<false>(brush, span, &[span.whole()]);
        }
        self.after_mask = is_mask;
    }

    /// Kept apart, so that it does not crowd the plain loop out of the registers.
    #[inline(never)]
    fn paint_with_effects(&mut self, brush: &Brush, span: &Span) {
        self.paint_parts::<true>(brush, span, &span.parts(self.setup.anti_aliasing));
    }

    #[inline(never)]
    fn paint_mask(&mut self, brush: &Brush, span: &Span) {
        let y = span.y as usize;
        let stencil = &mut self.stencil[y % 2];
        if !self.after_mask {
            stencil.fill(Stencil::default());
        }
        if brush.shader.untextured_alpha() <= self.setup.alpha_limit {
            return;
        }
        let depths = span.depths(self.setup.depth_mode);
        for x in span.parts(false).into_iter().flat_map(|part| part.columns) {
            let (index, depth) = (y * Image::WIDTH + x, depths.at((x - span.start()) as u32));
            if !brush.passes_record(depth, &self.buffer.0[index]) {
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

    /// Without `EFFECTS` there are no outlines, shadows, lower layer or watch to attend to.
    #[inline(always)]
    fn paint_parts<const EFFECTS: bool>(&mut self, brush: &Brush, span: &Span, parts: &[Part]) {
        let (y, depths) = (span.y as usize, span.depths(self.setup.depth_mode));
        // A span that is wholly hidden never needs its colours.
        let mut gradient = None;
        for part in parts {
            let mut coverage = part.coverage;
            for x in part.columns.clone() {
                let (index, t) = (y * Image::WIDTH + x, (x - span.start()) as u32);
                let depth = depths.at(t);
                let target = match (EFFECTS, brush.shadow) {
                    (false, _) => brush
                        .passes_record(depth, &self.buffer.0[index])
                        .then_some(Target::Upper),
                    (true, false) => self.target(brush, part, index, depth),
                    (true, true) => {
                        self.shadow_target(brush, part, index, depth, self.stencil[y % 2][x])
                    }
                };
                let Some(target) = target else { continue };

                let pixel = brush.shader.shade(
                    gradient.get_or_insert_with(|| span.gradient(brush.shader.is_textured())),
                    t,
                );
                if EFFECTS {
                    self.watch_reads(pixel);
                }
                let mut fragment = Record {
                    pixel,
                    depth,
                    opaque_id: brush.id,
                    flags: brush.flags.with(Flags::EDGE, part.outline),
                    ..Record::default()
                };
                if pixel.alpha <= self.setup.alpha_limit {
                    continue;
                } else if pixel.alpha == 31 {
                    fragment.coverage = coverage.take();
                    self.write_opaque(index, target, fragment);
                } else {
                    self.write_translucent(brush, index, target, fragment);
                }
            }
        }
    }

    #[inline(always)]
    fn watch_reads(&mut self, pixel: Pixel) {
        if let Some(watch) = &mut self.watch {
            // The colour of a texel that is not drawn does not matter.
            let stray = self.vram.take_stray();
            watch.read(stray.filter(|&(memory, _)| memory == Memory::Texture || pixel.alpha != 0));
        }
    }

    #[inline]
    fn target(&self, brush: &Brush, part: &Part, index: usize, depth: u32) -> Option<Target> {
        let (upper, lower) = (&self.buffer.0[index], self.buffer.behind_outline(index));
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
                let (upper, lower) = (&self.buffer.0[index], self.buffer.0.get(PIXELS + index)?);
                brush
                    .passes(depth, lower.depth, upper.flags)
                    .then_some(Target::Lower)
            }
        }
    }

    #[inline(always)]
    fn write_opaque(&mut self, index: usize, target: Target, fragment: Record) {
        let records = &mut self.buffer.0;
        if target == Target::Lower {
            records[PIXELS + index] = fragment;
            return;
        }
        if fragment.flags.has(Flags::EDGE) && self.setup.anti_aliasing {
            records[PIXELS + index] = records[index];
        }
        records[index] = fragment;
    }

    #[inline(always)]
    fn write_translucent(&mut self, brush: &Brush, index: usize, target: Target, fragment: Record) {
        let (records, blending) = (&mut self.buffer.0, self.setup.blending);
        if target != Target::Lower {
            let written = tint(&mut records[index], brush, fragment, blending);
            if let Some(watch) = &mut self.watch {
                // Shadows share an ID on purpose, so that overlapping ones darken a pixel once.
                let inside = !fragment.flags.has(Flags::EDGE) && !brush.shadow;
                watch.translucent_write(index, brush.id, inside, written);
            }
        }
        if target != Target::Upper {
            tint(&mut records[PIXELS + index], brush, fragment, blending);
        }
    }
}

/// A translucent write. Returns false if the record's ID forbids it.
#[inline]
fn tint(
    record: &mut Record,
    brush: &Brush,
    Record { pixel, depth, .. }: Record,
    blending: bool,
) -> bool {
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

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
        let attributes = polygon.attr();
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

    /// The record of an opaque write, but for its coverage.
    #[inline(always)]
    fn fragment(&self, pixel: Pixel, depth: u32, outline: bool) -> Record {
        Record {
            pixel,
            depth,
            opaque_id: self.id,
            flags: self.flags.with(Flags::EDGE, outline),
            ..Record::default()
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
            self.paint_plain(brush, span);
        }
        self.after_mask = is_mask;
    }

    /// Most rows of most frames. Colours are not worked out until a pixel is visible.
    #[inline(always)]
    fn paint_plain(&mut self, brush: &Brush, span: &Span) {
        let (columns, depths) = (span.whole(), span.depths(self.setup.depth_mode));
        let row = &mut self.buffer.0[span.y as usize * Image::WIDTH..][..Image::WIDTH];
        let steps = (columns.start - span.start()) as u32..;
        let records = row.get_mut(columns).unwrap_or_default();
        let mut visible = records.iter_mut().zip(steps).filter_map(|(record, t)| {
            let depth = depths.at(t);
            brush
                .passes_record(depth, record)
                .then_some((record, t, depth))
        });

        let mut next = visible.next();
        if next.is_none() {
            return;
        }
        let gradient = span.gradient(brush.shader.is_textured());
        while let Some((record, t, depth)) = next {
            let fragment = brush.fragment(brush.shader.shade(&gradient, t), depth, false);
            match fragment.pixel.alpha {
                alpha if alpha <= self.setup.alpha_limit => {}
                31 => *record = fragment,
                _ => _ = tint(record, brush, fragment, self.setup.blending),
            }
            next = visible.next();
        }
    }

    /// With outlines, shadows, the lower layer and the watch. Kept apart, so that it does not crowd
    /// the plain loop out of the registers.
    #[inline(never)]
    fn paint_with_effects(&mut self, brush: &Brush, span: &Span) {
        let (y, depths) = (span.y as usize, span.depths(self.setup.depth_mode));
        let gradient = span.gradient(brush.shader.is_textured());
        for mut part in span.parts(self.setup.anti_aliasing) {
            for x in part.columns.clone() {
                let (index, t) = (y * Image::WIDTH + x, (x - span.start()) as u32);
                let depth = depths.at(t);
                let target = match brush.shadow {
                    false => self.target(brush, &part, index, depth),
                    true => self.shadow_target(brush, &part, index, depth, self.stencil[y % 2][x]),
                };
                let Some(target) = target else { continue };

                let fragment =
                    brush.fragment(brush.shader.shade(&gradient, t), depth, part.outline);
                self.watch_reads(fragment.pixel);
                match fragment.pixel.alpha {
                    alpha if alpha <= self.setup.alpha_limit => {}
                    31 => {
                        let coverage = part.coverage.take();
                        self.write_opaque(
                            index,
                            target,
                            Record {
                                coverage,
                                ..fragment
                            },
                        );
                    }
                    _ => self.write_translucent(brush, index, target, fragment),
                }
            }
        }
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

//! A fragment's colour and alpha.

use super::Setup;
use super::span::Gradient;
use super::texture::Sampler;
use crate::gx::PolygonMode;
use crate::reference::vram::Reader;
use crate::reference::{Pixel, Polygon};

/// Colours one polygon's fragments.
#[derive(Debug)]
pub(super) struct Shader<'a> {
    texture: Option<Sampler<'a>>,
    toon_table: Option<&'a [Pixel; 32]>,
    highlight: bool,
    decal: bool,
    /// Whether the interpolated colour is all there is to it.
    plain: bool,
    alpha: u8,
}

impl<'a> Shader<'a> {
    #[inline]
    pub fn new(polygon: &Polygon, setup: &'a Setup, vram: &'a Reader<'a>) -> Self {
        let mode = polygon.attr().mode();
        let alpha = polygon.attr().alpha().get();
        let texture = if setup.texturing {
            Sampler::new(polygon.texture(), vram)
        } else {
            None
        };
        Self {
            plain: texture.is_none() && mode != PolygonMode::Toon && alpha != 0,
            texture,
            toon_table: (mode == PolygonMode::Toon).then_some(&setup.toon_table),
            highlight: setup.highlight,
            decal: matches!(mode, PolygonMode::Decal | PolygonMode::Shadow),
            alpha,
        }
    }

    #[inline(always)]
    pub fn is_textured(&self) -> bool {
        self.texture.is_some()
    }

    /// The polygon's own alpha. That of a wireframe is 31.
    pub fn untextured_alpha(&self) -> u8 {
        if self.alpha == 0 { 31 } else { self.alpha }
    }

    /// The fragment `t` pixels into a span.
    #[inline(always)]
    pub fn shade(&self, span: &Gradient, t: u32) -> Pixel {
        let (at, [start, end]) = (span.perspective.fraction(t), &span.ends);
        let [red, green, blue] = at.mix_each(&start.color, &end.color);
        let [red, green, blue] = [(red >> 3) as u8, (green >> 3) as u8, (blue >> 3) as u8];
        let color = Pixel {
            red,
            green,
            blue,
            alpha: self.alpha,
        };
        if self.plain {
            color
        } else {
            self.finish(color, || at.mix_each(&start.tex_coord, &end.tex_coord))
        }
    }

    #[inline(always)]
    fn finish(&self, color: Pixel, tex_coord: impl FnOnce() -> [i32; 2]) -> Pixel {
        let toon = self
            .toon_table
            .map(|table| table[usize::from(color.red >> 1)]);
        let mut pixel = match toon {
            None => color,
            Some(_) if self.highlight => Pixel {
                green: color.red,
                blue: color.red,
                ..color
            },
            Some(toon) => toon.with_alpha(self.alpha),
        };
        if let Some(texture) = &self.texture {
            pixel = self.combine(texture.sample(tex_coord()), pixel);
        }
        if let Some(toon) = toon.filter(|_| self.highlight) {
            pixel = pixel.zip(toon.with_alpha(0), |own, added| (own + added).min(63));
        }
        if self.alpha == 0 {
            pixel.with_alpha(31)
        } else {
            pixel
        }
    }

    #[inline]
    fn combine(&self, texel: Pixel, base: Pixel) -> Pixel {
        let weight = u32::from(texel.alpha);
        if !self.decal {
            let alpha = ((weight + 1) * (u32::from(base.alpha) + 1) - 1) >> 5;
            return texel
                .zip(base, |texel, base| ((texel + 1) * (base + 1) - 1) >> 6)
                .with_alpha(alpha as u8);
        }
        let color = match weight {
            0 => base,
            31 => texel,
            _ => texel.zip(base, |texel, base| {
                (texel * weight + base * (31 - weight)) >> 5
            }),
        };
        color.with_alpha(base.alpha)
    }
}

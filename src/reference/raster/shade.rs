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
    alpha: u8,
}

impl<'a> Shader<'a> {
    #[inline]
    pub fn new(polygon: &Polygon, setup: &'a Setup, vram: &'a Reader<'a>) -> Self {
        let mode = polygon.attributes().mode();
        Self {
            texture: Sampler::new(polygon.texture(), vram).filter(|_| setup.texturing),
            toon_table: (mode == PolygonMode::Toon).then_some(&setup.toon_table),
            highlight: setup.highlight,
            decal: matches!(mode, PolygonMode::Decal | PolygonMode::Shadow),
            alpha: polygon.attributes().alpha().get(),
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
        let alpha = self.alpha;
        let textured = |base: Pixel| match &self.texture {
            Some(texture) => self.combine(
                texture.sample(at.mix_each(&start.texcoord, &end.texcoord)),
                base,
            ),
            None => base,
        };

        let toon = self.toon_table.map(|table| table[usize::from(red >> 1)]);
        let base = match toon {
            None => Pixel {
                red,
                green,
                blue,
                alpha,
            },
            Some(_) if self.highlight => Pixel {
                red,
                green: red,
                blue: red,
                alpha,
            },
            Some(toon) => toon.with_alpha(alpha),
        };
        let mut pixel = textured(base);
        if let Some(toon) = toon.filter(|_| self.highlight) {
            pixel = pixel.zip(toon.with_alpha(0), |own, added| (own + added).min(63));
        }
        if alpha == 0 {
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

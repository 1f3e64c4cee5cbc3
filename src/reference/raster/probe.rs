//! What a frame debugger asks of the rasteriser, beside the picture.

use alloc::vec::Vec;

use super::Setup;
use super::shade::Shader;
use super::texture::Sampler;
use super::walk::Walker;
use crate::gx::TextureBinding;
use crate::reference::vram::{Reader, Vram};
use crate::reference::{Image, Pixel, Polygon};

/// A picture with what the rasteriser knows of each pixel, row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Buffers {
    /// The picture.
    pub image: Image,
    /// The 24-bit depths.
    pub depths: Vec<u32>,
    /// The polygon ID of the last translucent polygon over each pixel, or else of the opaque one.
    pub ids: Vec<u8>,
}

/// A pixel of one polygon, before the depth, alpha and stencil tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Fragment {
    /// The column.
    pub x: u8,
    /// The row.
    pub y: u8,
    /// The 24-bit depth.
    pub depth: u32,
    /// The colour, with its texture, but without fog or blending.
    pub pixel: Pixel,
}

pub(super) fn fragments(polygon: &Polygon, setup: &Setup, vram: &Vram) -> Vec<Fragment> {
    let vram = Reader::new(vram, false);
    let shader = Shader::new(polygon, setup, &vram);
    let mut fragments = Vec::new();
    if polygon.rows().is_empty() {
        return fragments;
    }
    let mut walker = Walker::new(polygon, setup);
    for y in polygon.rows() {
        let span = walker.span(y);
        let (depths, gradient) = (
            span.depths(setup.depth_mode),
            span.gradient(shader.is_textured()),
        );
        for x in span.parts(false).into_iter().flat_map(|part| part.columns) {
            let step = (x - span.start()) as u32;
            fragments.push(Fragment {
                x: x as u8,
                y,
                depth: depths.at(step),
                pixel: shader.shade(&gradient, step),
            });
        }
    }
    fragments
}

pub(in crate::reference) fn texels(texture: TextureBinding, vram: &Vram) -> Vec<Pixel> {
    let vram = Reader::new(vram, false);
    let Some(sampler) = Sampler::new(texture, &vram) else {
        return Vec::new();
    };
    let [width, height] =
        [texture.params.width(), texture.params.height()].map(|size| size.texels() as i32);
    let places = (0..height).flat_map(|t| (0..width).map(move |s| [s << 4, t << 4]));
    places.map(|place| sampler.sample(place)).collect()
}

//! The colours of a model's materials, as the DS will show them.

use nds_gx::gx::Wrap;

use crate::mesh::scene::{Material, Triangle};
use crate::mesh::textures::Textures;
use crate::mesh::vector::Vector;
use crate::texture::Image;

pub(crate) struct Appearance<'a> {
    pub(super) paints: Vec<Paint<'a>>,
}

pub(super) struct Paint<'a> {
    pub material: &'a Material,
    texture: Texture<'a>,
}

enum Texture<'a> {
    None,
    Known(&'a Image, [Wrap; 2]),
    /// The game supplies it.
    Unknown,
}

impl<'a> Appearance<'a> {
    pub fn new(materials: &'a [Material], textures: &'a Textures) -> Self {
        let paints = materials
            .iter()
            .zip(&textures.by_material)
            .map(|(material, texture)| {
                let texture = texture.map_or(Texture::None, |texture| {
                    let converted = textures.slots[texture.image].converted.as_ref();
                    converted.map_or(Texture::Unknown, |converted| {
                        Texture::Known(converted.preview(), texture.wrap)
                    })
                });
                Paint { material, texture }
            });
        Self {
            paints: paints.collect(),
        }
    }

    /// The unlit colour and the alpha of a triangle, where its corners have these weights.
    #[cfg_attr(not(feature = "level"), allow(dead_code))]
    pub fn color_at(&self, triangle: &Triangle, weights: [f64; 3]) -> (Vector, f64) {
        let paint = &self.paints[triangle.material];
        let (mut color, mut uv) = (Vector::ZERO, [0.0; 2]);
        for (corner, weight) in triangle.corners.iter().zip(weights) {
            let [u, v] = corner.uv.unwrap_or_default();
            color = color + corner.color * weight;
            uv = [uv[0] + u * weight, uv[1] + v * weight];
        }
        let (texel, alpha) = paint.texel(uv);
        (
            paint.material.color * color * texel,
            paint.material.alpha * alpha,
        )
    }
}

impl Paint<'_> {
    /// The colour and the alpha of the texture at a point.
    #[inline]
    pub fn texel(&self, uv: [f64; 2]) -> (Vector, f64) {
        match self.texture {
            Texture::None => (Vector::ONE, 1.0),
            Texture::Known(image, wrap) => {
                let (width, height) = (image.width(), image.height());
                let (x, y) = (
                    wrapped(uv[0], width, wrap[0]),
                    wrapped(uv[1], height, wrap[1]),
                );
                let [red, green, blue, alpha] = image.pixels()[y * width as usize + x];
                let color = Vector([red.into(), green.into(), blue.into()]);
                (color * (1.0 / 255.0), f64::from(alpha) * (1.0 / 255.0))
            }
            // Stripes, so that any slide of the coordinates shows.
            Texture::Unknown => {
                let [u, v] = uv.map(|value| ((value * 4.0).rem_euclid(2.0) - 1.0).abs());
                (Vector([u, v, 1.0]), 1.0)
            }
        }
    }
}

/// The texel that a coordinate shows. `side` is a power of two.
#[inline]
fn wrapped(coordinate: f64, side: u32, wrap: Wrap) -> usize {
    let (exact, last) = (coordinate * f64::from(side), i64::from(side) - 1);
    let texel = (exact as i64).saturating_sub(i64::from(exact < 0.0));
    (match wrap {
        Wrap::Clamp => texel.clamp(0, last),
        Wrap::Mirror if texel & (last + 1) != 0 => !texel & last,
        Wrap::Repeat | Wrap::Mirror => texel & last,
    }) as usize
}

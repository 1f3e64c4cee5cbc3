//! Rounds normals, texture coordinates and colours, and shares the vertices that come out equal.

use std::collections::HashMap;

use nds_gx::gx::Wrap;

use super::grid::Point;
use super::motion::Motion;
use crate::mesh::model::{Corner, Triangle};
use crate::mesh::vector::Vector;

/// Normals within 1° of each other become one, which moves lighting by about half a level.
const SAME_NORMAL: f64 = 0.017;

/// Just short of 1, which would overflow in the lighting.
const NORMAL_LENGTH: f64 = 511.0;

/// Texture coordinates count sixteenths of a texel.
pub(super) const TEXEL: f64 = 16.0;

/// Texture coordinates lie within this of zero.
pub(super) const HALF_RANGE: f64 = 2048.0 * TEXEL;

/// A vertex in the hardware's units, with the attributes that its part sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Vertex {
    pub point: Point,
    pub normal: Option<[i16; 3]>,
    pub texel: Option<[i16; 2]>,
    /// Five bits a channel.
    pub color: Option<[u8; 3]>,
    /// Its numbers in the model's [`Motion`], or 0.
    pub matrix: usize,
    pub node: u8,
}

/// Which attributes a part's vertices carry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attributes {
    pub normals: bool,
    pub texture: Option<TextureSpace>,
    /// The colour, where vertices carry one.
    pub tint: Option<Vector>,
    /// That colour is multiplied by each corner's own.
    pub painted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TextureSpace {
    pub size: [u32; 2],
    pub wrap: [Wrap; 2],
}

/// A triangle of shared vertices.
#[derive(Clone, Copy)]
pub(super) struct Facet<'a> {
    pub corners: [usize; 3],
    pub source: &'a Triangle,
}

pub(super) fn weld<'a>(
    triangles: impl Iterator<Item = (&'a Triangle, [Point; 3])>,
    attributes: &Attributes,
    motion: Option<&dyn Motion>,
) -> Result<(Vec<Vertex>, Vec<Facet<'a>>), String> {
    let (mut vertices, mut facets) = (Vec::new(), Vec::new());
    let (mut indices, mut normals) = (HashMap::new(), Normals::default());
    for (source, points) in triangles {
        let texels = attributes
            .texture
            .map(|space| space.texels(source))
            .transpose()?;
        let corners = [0, 1, 2].map(|index| {
            let corner = &source.corners[index];
            let vertex = Vertex {
                point: points[index],
                normal: attributes.normals.then(|| normals.round(corner.normal)),
                texel: texels.map(|texels| texels[index]),
                color: attributes.tint.map(|tint| {
                    five_bits(if attributes.painted {
                        corner.color * tint
                    } else {
                        tint
                    })
                }),
                matrix: motion.map_or(0, |motion| motion.matrix(source, corner, points[index])),
                node: motion.map_or(0, |motion| motion.node(source)),
            };
            *indices.entry(vertex).or_insert_with(|| {
                vertices.push(vertex);
                vertices.len() - 1
            })
        });
        facets.push(Facet { corners, source });
    }
    Ok((vertices, facets))
}

pub(crate) fn five_bits(color: Vector) -> [u8; 3] {
    color
        .0
        .map(|channel| (channel.clamp(0.0, 1.0) * 31.0).round() as u8)
}

/// The normals in use, in cells wide enough that a search looks at eight.
#[derive(Default)]
struct Normals {
    rounded: HashMap<[i16; 3], [i16; 3]>,
    cells: HashMap<[i8; 3], Vec<[i16; 3]>>,
}

impl Normals {
    const RADIUS: f64 = SAME_NORMAL * NORMAL_LENGTH;

    fn round(&mut self, normal: Vector) -> [i16; 3] {
        let bits = normal.0.map(|value| (value * NORMAL_LENGTH).round() as i16);
        let cell = |point: Vector| {
            point
                .0
                .map(|value| (value / (2.0 * Self::RADIUS)).floor() as i8)
        };
        *self.rounded.entry(bits).or_insert_with(|| {
            let exact = Vector::from(bits);
            let corner = |number: usize| {
                Vector([1, 2, 4].map(|bit| {
                    if number & bit == 0 {
                        -Self::RADIUS
                    } else {
                        Self::RADIUS
                    }
                }))
            };
            let mut nearby = (0..8)
                .filter_map(|number| self.cells.get(&cell(exact + corner(number))))
                .flatten();
            let known =
                nearby.find(|&&known| (Vector::from(known) - exact).length() <= Self::RADIUS);
            known.copied().unwrap_or_else(|| {
                self.cells.entry(cell(exact)).or_default().push(bits);
                bits
            })
        })
    }
}

impl TextureSpace {
    /// In sixteenths of a texel, as is [`period`](Self::period).
    pub fn coordinate(&self, corner: &Corner, axis: usize) -> f64 {
        corner.uv.unwrap_or_default()[axis] * f64::from(self.size[axis]) * TEXEL
    }

    /// The distance after which the texture looks the same again.
    pub fn period(&self, axis: usize) -> Option<f64> {
        let side = f64::from(self.size[axis]) * TEXEL;
        match self.wrap[axis] {
            Wrap::Clamp => None,
            Wrap::Repeat => Some(side),
            Wrap::Mirror => Some(2.0 * side),
        }
    }

    fn texels(&self, triangle: &Triangle) -> Result<[[i16; 2]; 3], String> {
        let along = |axis: usize| {
            let exact = triangle
                .corners
                .map(|corner| self.coordinate(&corner, axis).round());
            rebase(exact, self.period(axis)).ok_or_else(|| {
                let [width, height] = self.size;
                format!(
                    "with a clamped {width}x{height} texture, its coordinates pass the hardware's \
                     2048 texels: make the texture repeat, or use a smaller one"
                )
            })
        };
        let (s, t) = (along(0)?, along(1)?);
        Ok([0, 1, 2].map(|corner| [s[corner], t[corner]]))
    }
}

/// Moves coordinates into range by whole repeats of the texture.
///
/// Long moves are tried first: neighbours then mostly move alike, and still share vertices.
fn rebase(exact: [f64; 3], period: Option<f64>) -> Option<[i16; 3]> {
    let moved = |shift: f64| {
        let moved = exact.map(|value| value - shift);
        moved
            .iter()
            .all(|value| (-HALF_RANGE..HALF_RANGE).contains(value))
            .then(|| moved.map(|value| value as i16))
    };
    let Some(period) = period else {
        return moved(0.0);
    };
    let [a, b, c] = exact;
    let middle = a.min(b).min(c).midpoint(a.max(b).max(c));
    let centred = |step: f64| moved((middle / step).round() * step);
    moved(0.0)
        .or_else(|| centred(HALF_RANGE))
        .or_else(|| centred(period))
}

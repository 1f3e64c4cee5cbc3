//! Sorts a model's triangles into parts by how they look, and optimises each.

use std::collections::HashMap;

use nds_gx::gx::Wrap;

use super::error::{Error, Warnings};
use super::model::{Model, Triangle};
use super::optimize::grid::Grid;
use super::optimize::vertices::{Attributes, five_bits};
use super::optimize::{self, Geometry, Plan, subdivide};
use super::options::{Options, Shading, Sides};
use super::textures::Textures;
use super::vector::Vector;

/// Below this size, the rounding of the hardware's matrices is plain to see.
const SMALL_MODEL: f64 = 0.125;

/// What the parts are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Mesh,
    /// No clusters, and no materials outside the commands.
    List,
}

/// A model, optimised.
pub(super) struct Parts {
    pub grid: Grid,
    pub textures: Textures,
    pub parts: Vec<(Look, Geometry)>,
    pub warnings: Warnings,
}

/// A material as the DS can show it. Materials that come out alike share a part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Look {
    pub color: [u8; 3],
    pub emission: [u8; 3],
    pub alpha: u8,
    pub lit: bool,
    /// Its vertices have colours of their own, which `color` tints.
    painted: bool,
    pub double_sided: bool,
    pub texture: Option<(usize, [Wrap; 2])>,
}

impl Parts {
    pub fn of(model: &Model, options: &Options, target: Target) -> Result<Self, Error> {
        let in_model = |cause: String| Error::in_file(&model.path, cause);
        options.check().map_err(in_model)?;
        let mut warnings = model.warnings.clone();
        let textures = Textures::of(model, options, &mut warnings)?;
        let mut triangles = scaled(&model.triangles, options.scale);
        subdivide::fit_textures(&mut triangles, |material| textures.space(material))
            .map_err(in_model)?;
        let grid = Grid::fit(&triangles, options.position_error).map_err(in_model)?;
        if grid.size < SMALL_MODEL {
            warnings.push(in_model(format!("it is only {:.4} units across, and will wobble in the hardware's 12-bit fractions: convert it with a larger scale", grid.size)));
        }
        let points = grid.snap(&triangles);
        let looks = looks(model, options, &textures);
        let groups = group(&triangles, &looks, |index| points[index].is_some());
        let colors_differ = groups
            .iter()
            .any(|(look, _)| look.color != [31; 3] || look.painted || !look.lit);
        let mut parts = Vec::new();
        for (look, members) in groups {
            let material = triangles[members[0]].material;
            let sends_colors =
                look.painted || !look.lit || (target == Target::List && colors_differ);
            let tint = sends_colors.then(|| Vector::from(look.color) * (1.0 / 31.0));
            let plan = Plan {
                attributes: Attributes {
                    normals: look.lit,
                    texture: textures.space(material),
                    tint,
                    painted: look.painted,
                },
                texel_error: options.texel_error,
                cluster_polygons: if target == Target::Mesh {
                    options.cluster_polygons
                } else {
                    usize::MAX
                },
                cluster_by_facing: !look.double_sided,
            };
            let members = members
                .iter()
                .filter_map(|&index| Some((&triangles[index], points[index]?)));
            let in_material = |cause| {
                in_model(format!(
                    "material `{}`: {cause}",
                    model.materials[material].name
                ))
            };
            parts.push((
                look,
                optimize::part(members, &grid, &plan).map_err(in_material)?,
            ));
        }
        if parts.is_empty() {
            return Err(in_model(
                "every face is thinner than the hardware's finest step".into(),
            ));
        }
        Ok(Self {
            grid,
            textures,
            parts,
            warnings,
        })
    }
}

fn scaled(triangles: &[Triangle], scale: f64) -> Vec<Triangle> {
    let mut triangles = triangles.to_vec();
    for corner in triangles
        .iter_mut()
        .flat_map(|triangle| &mut triangle.corners)
    {
        corner.position = corner.position * scale;
    }
    triangles
}

/// The look of each of the model's materials.
fn looks(model: &Model, options: &Options, textures: &Textures) -> Vec<Look> {
    // One colour on every vertex is as good as none, and exporters often add white ones.
    let mut paints = vec![(None, false); model.materials.len()];
    for triangle in &model.triangles {
        let (first, varies) = &mut paints[triangle.material];
        for corner in &triangle.corners {
            *varies |= five_bits(*first.get_or_insert(corner.color)) != five_bits(corner.color);
        }
    }
    let materials = model
        .materials
        .iter()
        .zip(paints)
        .zip(&textures.by_material);
    let looks = materials.map(|((material, (first, painted)), texture)| Look {
        color: five_bits(material.color * first.filter(|_| !painted).unwrap_or(Vector::ONE)),
        emission: five_bits(material.emission),
        // An alpha of 0 would draw a wireframe.
        alpha: five_bits(Vector([material.alpha; 3]))[0].max(1),
        lit: options.shading == Shading::Lit
            || (options.shading == Shading::Auto && !material.unlit && !painted),
        painted,
        double_sided: options.sides == Sides::Both
            || (options.sides == Sides::Auto && material.double_sided),
        texture: texture.map(|texture| (texture.image, texture.wrap)),
    });
    looks.collect()
}

/// The indices of the kept triangles, by look.
fn group(
    triangles: &[Triangle],
    looks: &[Look],
    is_kept: impl Fn(usize) -> bool,
) -> Vec<(Look, Vec<usize>)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for (index, triangle) in triangles
        .iter()
        .enumerate()
        .filter(|&(index, _)| is_kept(index))
    {
        let look = looks[triangle.material];
        let place = *places.entry(look).or_insert_with(|| {
            groups.push((look, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(index);
    }
    groups
}

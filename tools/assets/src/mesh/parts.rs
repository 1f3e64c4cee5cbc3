//! Sorts a model's triangles into parts by how they look, and optimises each.

pub(crate) mod sides;

use std::collections::HashMap;
use std::sync::Arc;

use nds_gx::gx::Wrap;

use self::sides::Plate;
use super::error::{Error, Warnings};
use super::model::{Model, Triangle};
use super::optimize::grid::{Grid, Point};
use super::optimize::vertices::{Attributes, TextureSpace, five_bits};
use super::optimize::{self, Geometry, Plan, subdivide};
use super::options::{Options, Shading, Sides};
use super::textures::Textures;
use super::textures::atlas;
use super::vector::Vector;

/// Below this size, the rounding of the hardware's matrices is plain to see.
const SMALL_MODEL: f64 = 0.125;

/// In a smaller mesh, finding the viewpoint costs more than normal cones save.
const CONE_TRIANGLES: usize = 256;

/// A plain list has no clusters. It is optimised a frame's worth at a time all the same.
const LIST_POLYGONS: usize = 2048;

/// Fewer open, double-sided triangles than this are likely to be a sign or a leaf, and meant.
const FEW_BACKS: usize = 32;

/// What the parts are for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target {
    Mesh,
    /// No clusters, and no materials outside the commands.
    List,
}

/// A model, optimised.
pub(crate) struct Parts {
    pub target: Target,
    pub grid: Grid,
    pub textures: Arc<Textures>,
    pub parts: Vec<(Look, Geometry)>,
    pub warnings: Warnings,
    /// How many triangles are opaque and double-sided, and how many of those are closed.
    backs: (usize, usize),
}

/// A material as the DS can show it. Materials that come out alike share a part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Look {
    pub color: [u8; 3],
    pub emission: [u8; 3],
    pub alpha: u8,
    pub lit: bool,
    /// Its vertices have colours of their own, which `color` tints.
    painted: bool,
    pub double_sided: bool,
    pub texture: Option<(usize, [Wrap; 2])>,
}

impl Look {
    /// Whether its colours have to be among the vertices, rather than in a material.
    pub fn sends_colors(&self) -> bool {
        self.painted || !self.lit
    }

    pub fn attributes(&self, texture: Option<TextureSpace>, sends_colors: bool) -> Attributes {
        Attributes {
            normals: self.lit,
            texture,
            tint: sends_colors.then(|| Vector::from(self.color) * (1.0 / 31.0)),
            painted: self.painted,
        }
    }
}

impl Parts {
    pub fn of(model: &Model, options: &Options, target: Target) -> Result<Self, Error> {
        let in_model = |cause: String| Error::in_file(&model.path, cause);
        options.check().map_err(in_model)?;
        let mut warnings = model.warnings.clone();
        if model
            .reading
            .as_ref()
            .is_some_and(|reading| *reading != options.reading)
            && options.reading != Default::default()
        {
            warnings.push(in_model("search folders and the MTL colour space act when a model is read: give the options to `Model::open_with`".into()));
        }
        let textures = match target {
            Target::Mesh => Textures::of(model, options, &mut warnings)?,
            Target::List => Textures::for_list(model, options, &mut warnings)?,
        };
        let mut parts = Self::with_textures(model, options, target, textures.into(), warnings)?;
        if target == Target::Mesh
            && options.sides == Sides::Auto
            && let Some(advice) = parts.advice_on_sides()
        {
            parts.warnings.push(in_model(advice));
        }
        Ok(parts)
    }

    /// With textures that were made for the same materials, and may serve other models too. The
    /// options must have been checked.
    pub fn with_textures(
        model: &Model,
        options: &Options,
        target: Target,
        textures: Arc<Textures>,
        mut warnings: Warnings,
    ) -> Result<Self, Error> {
        let in_model = |cause: String| Error::in_file(&model.path, cause);
        let mut triangles = scaled(&model.triangles, options.scale);
        atlas::keep_in_cells(&mut triangles, &textures);
        subdivide::fit_textures(&mut triangles, |material| textures.space(material))
            .map_err(in_model)?;
        let grid = Grid::fit(&triangles, options.position_error).map_err(in_model)?;
        if grid.size < SMALL_MODEL {
            warnings.push(in_model(format!("it is only {:.4} units across, and will wobble in the hardware's 12-bit fractions: convert it with a larger scale", grid.size)));
        }
        let looks = looks(model, options, &textures);
        let snapped = triangles.iter().zip(grid.snap(&triangles));
        let mut members: Vec<_> = snapped
            .filter_map(|(triangle, points)| Some((looks[triangle.material], (triangle, points?))))
            .collect();
        let backs = hide_backs(&mut members, options.sides, &textures);
        let groups = group(members);
        let is_all_white = groups
            .iter()
            .all(|(look, _)| look.color == [31; 3] && !look.sends_colors());
        let has_cones = target == Target::Mesh && triangles.len() >= CONE_TRIANGLES;
        let mut parts = Vec::new();
        for (look, members) in groups {
            let material = members[0].0.material;
            let sends_colors = look.sends_colors() || (target == Target::List && !is_all_white);
            let plan = Plan {
                attributes: look.attributes(textures.space(material), sends_colors),
                texel_error: options.texel_error,
                cluster_polygons: if target == Target::Mesh {
                    options.cluster_polygons
                } else {
                    LIST_POLYGONS
                },
                cluster_by_facing: has_cones && !look.double_sided,
            };
            let in_material = |cause| {
                in_model(format!(
                    "material `{}`: {cause}",
                    model.materials[material].name
                ))
            };
            parts.push((
                look,
                optimize::part(members.into_iter(), &grid, &plan).map_err(in_material)?,
            ));
        }
        if parts.is_empty() {
            return Err(in_model(
                "every face is thinner than the hardware's finest step".into(),
            ));
        }
        Ok(Self {
            target,
            grid,
            textures,
            parts,
            warnings,
            backs,
        })
    }

    /// What the backs that the materials ask for cost, if they seem to be there by accident.
    fn advice_on_sides(&self) -> Option<String> {
        let (opaque, closed) = self.backs;
        let is_opaque = |look: &Look| {
            look.alpha == 31
                && look
                    .texture
                    .is_none_or(|(slot, _)| self.textures.slots[slot].is_opaque)
        };
        let parts = self
            .parts
            .iter()
            .filter(|(look, _)| look.double_sided && is_opaque(look));
        let runs = parts.flat_map(|(_, geometry)| geometry.clusters.iter().flatten());
        let polygons = runs.flat_map(|run| run.polygons()).count();
        // From any side, about half of a solid faces away.
        let saving = |triangles: usize| (polygons * triangles / opaque).div_ceil(2);
        let mut remedies = Vec::new();
        if closed > 0 {
            let saving = saving(closed);
            remedies.push(format!("`--sides auto` (`Sides::Visible`) leaves out the backs of closed surfaces and saves about {saving}"));
        }
        if opaque - closed >= FEW_BACKS {
            let saving = saving(opaque);
            remedies.push(format!(
                "`--sides front` (`Sides::Front`) leaves out all backs and saves about {saving}"
            ));
        }
        (!remedies.is_empty()).then(|| {
            let remedies = remedies.join("; ");
            format!("{polygons} opaque polygons are double-sided, so they take polygon RAM even when they face away, and their backs can show as dark seams: {remedies}")
        })
    }
}

fn scaled(triangles: &[Triangle], scale: f64) -> Vec<Triangle> {
    let mut triangles = triangles.to_vec();
    for triangle in &mut triangles {
        triangle.slack *= scale;
        for corner in &mut triangle.corners {
            corner.position = corner.position * scale;
        }
    }
    triangles
}

/// The look of each of the model's materials.
pub(crate) fn looks(model: &Model, options: &Options, textures: &Textures) -> Vec<Look> {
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
            || (options.sides != Sides::Front && material.double_sided),
        texture: texture.map(|texture| (texture.image, texture.wrap)),
    });
    looks.collect()
}

/// A triangle, and its corners on the grid.
type Member<'a> = (&'a Triangle, [Point; 3]);

/// Under [`Sides::Visible`], makes closed surfaces front only. Returns [`Parts::backs`].
fn hide_backs(members: &mut [(Look, Member)], sides: Sides, textures: &Textures) -> (usize, usize) {
    if sides == Sides::Both || !members.iter().any(|(look, _)| look.double_sided) {
        return (0, 0);
    }
    let plates = members.iter().map(|&(look, (triangle, points))| Plate {
        points,
        node: triangle.node,
        is_opaque: look.alpha == 31 && textures.is_opaque(triangle.material),
    });
    let plates: Vec<_> = plates.collect();
    let (mut opaque, mut closed) = (0, 0);
    for (((look, _), plate), is_closed) in
        members.iter_mut().zip(&plates).zip(sides::closed(&plates))
    {
        opaque += usize::from(look.double_sided && plate.is_opaque);
        closed += usize::from(look.double_sided && is_closed);
        look.double_sided &= !(is_closed && sides == Sides::Visible);
    }
    (opaque, closed)
}

/// The triangles of each look, in the order in which the looks appear.
fn group(members: Vec<(Look, Member)>) -> Vec<(Look, Vec<Member>)> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for (look, member) in members {
        let place = *places.entry(look).or_insert_with(|| {
            groups.push((look, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(member);
    }
    groups
}

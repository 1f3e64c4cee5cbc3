//! Sorts a model's triangles into parts by how they look, and optimises each.

pub(crate) mod sides;

use std::collections::HashMap;

use nds_gx::gx::Wrap;

use self::sides::Plate;
use super::error::Error;
use super::model::{Model, Triangle};
use super::optimize::grid::{Grid, Point};
use super::optimize::strips::Run;
use super::optimize::vertices::{Attributes, TextureSpace, five_bits};
use super::optimize::{self, Geometry, Motion, Plan, Polygon, subdivide};
use super::options::{Options, Shading, Sides};
use super::textures::Textures;
use super::textures::atlas;
use super::vector::Vector;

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

/// What all of a model's levels of detail share.
pub(crate) struct Optimizer<'a> {
    model: &'a Model,
    options: &'a Options,
    target: Target,
    textures: &'a Textures,
    /// By material.
    looks: Vec<Look>,
}

/// One level of detail, optimised.
pub(crate) struct Parts {
    pub grid: Grid,
    pub parts: Vec<(Look, Geometry)>,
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

impl<'a> Optimizer<'a> {
    /// The options must have been checked, and the textures made for the model's materials.
    pub fn new(
        model: &'a Model,
        options: &'a Options,
        target: Target,
        textures: &'a Textures,
    ) -> Self {
        Self {
            model,
            options,
            target,
            textures,
            looks: looks(model, options, textures),
        }
    }

    /// Optimises versions of the model on one grid. It stops at a coarse one that rounds to nothing.
    pub fn levels(
        &self,
        versions: &[&[Triangle]],
        motion: Option<&dyn Motion>,
    ) -> Result<Vec<Parts>, Error> {
        let in_model = |cause: String| Error::in_file(&self.model.path, cause);
        let prepared = versions.iter().map(|triangles| self.prepare(triangles));
        let versions: Vec<_> = prepared.collect::<Result<_, _>>().map_err(in_model)?;
        let positions = versions.iter().flatten().flat_map(Triangle::positions);
        let grid = Grid::around(positions, self.options.position_error).map_err(in_model)?;
        let mut levels = Vec::new();
        for triangles in &versions {
            match self.level(triangles, grid, motion).map_err(in_model)? {
                level if level.parts.is_empty() => break,
                level => levels.push(level),
            }
        }
        if levels.is_empty() {
            return Err(in_model(
                "every face is thinner than the hardware's finest step".into(),
            ));
        }
        Ok(levels)
    }

    /// The triangles in the game's units, with texture coordinates that the hardware can take.
    fn prepare(&self, triangles: &[Triangle]) -> Result<Vec<Triangle>, String> {
        let mut triangles = scaled(triangles, self.options.scale);
        atlas::keep_in_cells(&mut triangles, self.textures);
        subdivide::fit_textures(&mut triangles, |material| self.textures.space(material))?;
        Ok(triangles)
    }

    fn level<'t>(
        &self,
        triangles: &'t [Triangle],
        grid: Grid,
        motion: Option<&dyn Motion>,
    ) -> Result<Parts, String> {
        let Self {
            model,
            options,
            target,
            textures,
            ref looks,
        } = *self;
        let snapped = triangles.iter().zip(grid.snap(triangles));
        let member = |(triangle, points): (&'t Triangle, Option<_>)| {
            let may_open = motion.is_some() && triangle.bends();
            let points = points.or_else(|| may_open.then(|| grid.snap_finely(triangle)))?;
            Some((looks[triangle.material], (triangle, points)))
        };
        let mut members: Vec<_> = snapped.filter_map(member).collect();
        let backs = hide_backs(&mut members, options.sides, textures);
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
            let geometry = optimize::moving_part(members.into_iter(), &grid, &plan, motion);
            let name = &model.materials[material].name;
            parts.push((
                look,
                geometry.map_err(|cause| format!("material `{name}`: {cause}"))?,
            ));
        }
        Ok(Parts { grid, parts, backs })
    }
}

impl Parts {
    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        let clusters = self
            .parts
            .iter()
            .flat_map(|(_, geometry)| &geometry.clusters);
        clusters.flatten()
    }

    pub fn polygons(&self) -> impl Iterator<Item = Polygon> {
        self.runs().flat_map(Run::polygons)
    }

    /// What the backs that the materials ask for cost, if they seem to be there by accident.
    pub fn advice_on_sides(&self, textures: &Textures) -> Option<String> {
        let (opaque, closed) = self.backs;
        let is_opaque = |look: &Look| {
            look.alpha == 31
                && look
                    .texture
                    .is_none_or(|(slot, _)| textures.slots[slot].is_opaque)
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

//! Takes a model through every step of its conversion but the writing of a file.

use nds_gx::mesh::MAX_TEXTURES;

use super::animation::rig::Rig;
use super::animation::{seams, select};
use super::error::{Error, Warnings};
use super::model::{Model, Triangle};
use super::optimize::Motion;
use super::options::{Options, Sides};
use super::parts::{Optimizer, Parts, Target};
use super::textures::Textures;
use super::{collision, simplify};

/// Below this size, the rounding of the hardware's matrices is plain to see.
const SMALL_MODEL: f64 = 0.125;

/// A model's chosen nodes, optimised at each level of detail.
pub(super) struct Optimized {
    /// The triangles that the options choose, before any are simplified.
    pub model: Model,
    pub target: Target,
    pub textures: Textures,
    /// The full mesh, and then coarser ones. All have the same grid.
    pub levels: Vec<Parts>,
    /// For each level, how far it seems to stray from the full mesh, in the game's units.
    pub errors: Vec<f64>,
    pub rig: Option<Rig>,
    pub collision: Option<collision::Section>,
    pub warnings: Warnings,
}

impl Optimized {
    pub fn of(model: &Model, options: &Options, target: Target) -> Result<Self, Error> {
        let in_model = |cause: String| Error::in_file(&model.path, cause);
        options.check().map_err(in_model)?;
        let chosen = match target {
            Target::Mesh => select::nodes_and_clips(model, options)?,
            Target::List => select::nodes(model, options)?,
        };
        let (chosen, collision) = without_collision(chosen, options, target).map_err(in_model)?;
        let mut warnings = chosen.warnings.clone();
        for warning in collision.iter().flat_map(|section| &section.warnings) {
            warnings.push(in_model(warning.clone()));
        }
        if options.reading != Default::default()
            && (model.reading.as_ref()).is_some_and(|reading| *reading != options.reading)
        {
            warnings.push(in_model("search folders and the MTL colour space act when a model is read: give the options to `Model::open_with`".into()));
        }
        let (textures, mut rig) = match target {
            Target::Mesh => (
                Textures::of(&chosen, options, &mut warnings)?,
                Rig::of(&chosen, options, &mut warnings)?,
            ),
            Target::List => (Textures::for_list(&chosen, options, &mut warnings)?, None),
        };

        let (optimizer, is_animated) = (
            Optimizer::new(&chosen, options, target, &textures),
            rig.is_some(),
        );
        let mut optimize = |versions: &[&[Triangle]]| {
            rig.iter_mut().for_each(|rig| rig.bind(versions[0]));
            optimizer.levels(versions, rig.as_ref().map(|rig| rig as &dyn Motion))
        };
        let count = |triangles: &[Triangle]| Ok(optimize(&[triangles])?[0].polygons().count());
        let mut versions = simplify::versions(&chosen, options, &textures, is_animated, count)?;
        if target == Target::List {
            versions.truncate(1);
        }
        if versions[0].opens_seams {
            warnings.push(in_model("its edges had to move to fit the budget, so cracks may open if it is used as a tile".into()));
        }
        if is_animated && options.max_polygons.is_none() {
            seams::add(&chosen.scene, &mut versions[0].triangles);
        }
        let triangles = versions.iter().map(|level| &level.triangles[..]);
        let levels = optimize(&triangles.collect::<Vec<_>>())?;

        let size = levels[0].grid.size;
        if size < SMALL_MODEL {
            warnings.push(in_model(format!("it is only {size:.4} units across, and will wobble in the hardware's 12-bit fractions: convert it with a larger scale")));
        }
        let count = textures.slots.len();
        if target == Target::Mesh && count > MAX_TEXTURES {
            warnings.push(in_model(format!("it has {count} textures, and a `Mesh` holds {MAX_TEXTURES} itself: load them with `mesh::Textures::<{count}>::load`, and use `with_borrowed_textures`")));
        }
        if (target, options.sides) == (Target::Mesh, Sides::Auto)
            && let Some(advice) = levels[0].advice_on_sides(&textures)
        {
            warnings.push(in_model(advice));
        }
        let errors = versions.iter().map(|level| level.error * options.scale);
        Ok(Self {
            errors: errors.take(levels.len()).collect(),
            model: chosen,
            target,
            textures,
            levels,
            rig,
            collision,
            warnings,
        })
    }

    /// The mesh in full.
    pub fn full(&self) -> &Parts {
        &self.levels[0]
    }
}

/// Makes the collision data, if the options ask, and takes out the shapes that are only for that.
fn without_collision(
    model: Model,
    options: &Options,
    target: Target,
) -> Result<(Model, Option<collision::Section>), String> {
    match (&options.collision, target) {
        (None, _) => Ok((model, None)),
        (Some(_), Target::List) => {
            Err("a plain list cannot hold collision: make a mesh file".into())
        }
        (Some(wanted), Target::Mesh) => {
            let (drawn, section) = collision::split(&model, options.scale, wanted)?;
            Ok((drawn, Some(section)))
        }
    }
}

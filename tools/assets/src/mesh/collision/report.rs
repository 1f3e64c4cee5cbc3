//! What collision data holds and costs.

use std::fmt;

use nds_gx::math::Fixed;

use super::{CollisionOptions, Shape};

/// What a file's collision data holds and costs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CollisionReport {
    /// The triangles that are stored. A shared mesh counts once.
    pub triangles: usize,
    /// The model's triangles that those stand for.
    pub source_triangles: usize,
    /// The distinct meshes.
    pub meshes: usize,
    /// The places where they stand.
    pub instances: usize,
    /// No point of either surface is further than this from the other, in the game's units.
    pub error: f64,
    /// What it adds to the file.
    pub bytes: usize,
}

impl CollisionReport {
    pub(crate) fn new<'a>(
        shapes: impl IntoIterator<Item = &'a Shape>,
        instances: usize,
        words: &[u32],
    ) -> Self {
        let empty = Self {
            triangles: 0,
            source_triangles: 0,
            meshes: 0,
            instances,
            error: 0.0,
            bytes: size_of_val(words),
        };
        shapes.into_iter().fold(empty, |sum, shape| Self {
            triangles: sum.triangles + shape.mesh.triangles.len(),
            source_triangles: sum.source_triangles + shape.source_triangles,
            meshes: sum.meshes + 1,
            error: sum.error.max(shape.error),
            ..sum
        })
    }

    pub(crate) fn warnings(&self, options: &CollisionOptions) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.triangles == 0 {
            warnings.push("collision was asked for, but every object is left out of it".into());
        }
        if options
            .error
            .is_some_and(|asked| asked > 0.0 && self.error > asked)
        {
            warnings.push(format!(
                "the collision error is {:.4} units, more than was asked for, because coordinates have 15 bits: cut the largest object up",
                self.error
            ));
        }
        warnings
    }
}

impl fmt::Display for CollisionReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} triangles for {}",
            self.triangles, self.source_triangles
        )?;
        if self.instances > 1 {
            write!(
                f,
                ", as {} meshes in {} places",
                self.meshes, self.instances
            )?;
        }
        write!(f, ", within {:.4} units, {} bytes", self.error, self.bytes)
    }
}

/// An error as a file states it: rounded up.
pub(crate) fn stated(error: f64) -> Fixed {
    Fixed::from_bits((error / Fixed::EPSILON.to_f64()).ceil() as i32)
}

//! glTF's meshes, as triangles.

use std::collections::HashMap;

use gltf::accessor::Dimensions::{self, Scalar, Vec2, Vec3, Vec4};
use gltf::mesh::Mode;
use gltf::{Primitive, Semantic};

use super::accessor::Array;
use super::extras;
use super::material::{Mapping, Materials};
use super::reader::{Reader, name_or};
use crate::mesh::error::{Error, Warnings};
use crate::mesh::read::faces::Faces;
use crate::mesh::read::weights;
use crate::mesh::scene::{Corner, Influences, MAX_TRIANGLES, Mesh, to_srgb, too_many_triangles};
use crate::mesh::vector::Vector;

/// The meshes met so far.
#[derive(Default)]
pub(super) struct Meshes {
    /// By index in the document, and the number of joints that move them.
    indices: HashMap<(usize, Option<usize>), usize>,
    materials: Materials,
    triangles: usize,
}

impl Meshes {
    /// The mesh's index in the scene, for a node whose skin has `joints`.
    pub fn index_of(
        &mut self,
        reader: &mut Reader,
        mesh: &gltf::Mesh,
        joints: Option<usize>,
    ) -> Result<usize, Error> {
        let key = (mesh.index(), joints);
        if let Some(&index) = self.indices.get(&key) {
            return Ok(index);
        }
        let json = &reader.document.json["meshes"][mesh.index()];
        let mesh_place = format!("meshes[{}]", mesh.index());
        let mut faces = Faces::default();
        for primitive in mesh.primitives() {
            let place = format!("{mesh_place}.primitives[{}]", primitive.index());
            if json["primitives"][primitive.index()]["targets"][0].is_object() {
                let cause =
                    "morph targets (shape keys) are left out: the mesh keeps its base shape";
                reader.warn(&mesh_place, cause);
            }
            self.primitive(reader, &primitive, &place, joints, &mut faces)?;
        }
        let meshes = &mut reader.draft.scene.meshes;
        self.indices.insert(key, meshes.len());
        meshes.push(Mesh {
            name: name_or(mesh.name(), mesh_place),
            triangles: faces.finish(),
            properties: extras::properties(json),
        });
        Ok(meshes.len() - 1)
    }

    fn primitive(
        &mut self,
        reader: &mut Reader,
        primitive: &Primitive,
        place: &str,
        joints: Option<usize>,
        faces: &mut Faces,
    ) -> Result<(), Error> {
        let document = reader.document;
        let counted = primitive.indices();
        let counted = counted.or_else(|| primitive.get(&Semantic::Positions));
        let count = counted.map_or(0, |accessor| accessor.count());
        let (triangles, places): (_, fn(usize) -> [usize; 3]) = match primitive.mode() {
            Mode::Triangles => (count / 3, |k| [3 * k, 3 * k + 1, 3 * k + 2]),
            Mode::TriangleStrip => (count.saturating_sub(2), |k| {
                [k + k % 2, k + 1 - k % 2, k + 2]
            }),
            Mode::TriangleFan => (count.saturating_sub(2), |k| [0, k + 1, k + 2]),
            _ => (0, |_| [0; 3]),
        };
        // Counted before anything is decoded. An empty primitive takes time too.
        self.triangles += triangles.max(1);
        if self.triangles > MAX_TRIANGLES {
            return Err(document.error(place, too_many_triangles()));
        }
        match primitive.mode() {
            Mode::Triangles if !count.is_multiple_of(3) => {
                let cause = format!("its {count} corners are not whole triangles");
                return Err(document.error(place, cause));
            }
            Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan => {}
            _ => {
                reader.warn(
                    place,
                    "points and lines are left out: only faces are converted",
                );
                return Ok(());
            }
        }
        let surface = self.materials.surface(reader, &primitive.material())?;
        let mut vertices = Vertices::new(reader, primitive, place, surface.mapping, joints)?;
        for triangle in 0..triangles {
            let [a, b, c] = places(triangle).map(|place| vertices.corner(place));
            faces.push(&mut [a?, b?, c?], surface.material, None);
        }
        for repair in vertices.repairs.as_slice() {
            reader.warn(place, repair);
        }
        Ok(())
    }
}

struct Vertices<'a> {
    indices: Option<Array<'a>>,
    positions: Array<'a>,
    normals: Option<Array<'a>>,
    uvs: Option<Array<'a>>,
    mapping: Mapping,
    colors: Option<Array<'a>>,
    joints: Option<usize>,
    /// Sets of four joints and their weights.
    bindings: Vec<[Array<'a>; 2]>,
    repairs: Warnings,
}

impl<'a> Vertices<'a> {
    fn new(
        reader: &mut Reader<'a>,
        primitive: &Primitive,
        place: &str,
        mapping: Mapping,
        joints: Option<usize>,
    ) -> Result<Self, Error> {
        let document = reader.document;
        let indices = primitive.indices();
        let indices = indices.map(|accessor| reader.array(&accessor, &[Scalar]));
        let mut attribute = |semantic, types: &[Dimensions]| {
            let accessor = primitive.get(&semantic);
            accessor.map(|it| reader.array(&it, types)).transpose()
        };
        let mut bindings = Vec::new();
        for set in (0..).take_while(|_| joints.is_some()) {
            let joints = attribute(Semantic::Joints(set), &[Vec4])?;
            match joints.zip(attribute(Semantic::Weights(set), &[Vec4])?) {
                Some(binding) => bindings.push(binding.into()),
                None => break,
            }
        }
        let no_positions =
            || document.error(format!("{place}.attributes"), "`POSITION` is missing");
        Ok(Self {
            positions: attribute(Semantic::Positions, &[Vec3])?.ok_or_else(no_positions)?,
            normals: attribute(Semantic::Normals, &[Vec3])?,
            uvs: attribute(Semantic::TexCoords(mapping.set), &[Vec2])?,
            colors: attribute(Semantic::Colors(0), &[Vec3, Vec4])?,
            indices: indices.transpose()?,
            mapping,
            joints,
            bindings,
            repairs: Warnings::default(),
        })
    }

    /// The corner at a place in the primitive's order.
    fn corner(&mut self, place: usize) -> Result<Corner, Error> {
        let index = self.index(place)?;
        let uv = self.uvs.as_ref().map(|uvs| uvs.get(index)).transpose()?;
        let color = self.colors.as_ref().map(|colors| colors.get(index));
        Ok(Corner {
            position: Vector(self.positions.get(index)?),
            normal: self.normal(index)?,
            uv: uv.map(|uv| self.mapping.apply(uv)),
            color: color
                .transpose()?
                .map_or(Vector::ONE, |rgb| to_srgb(Vector(rgb))),
            influences: self.influences(index)?,
        })
    }

    fn index(&self, place: usize) -> Result<usize, Error> {
        let Some(indices) = &self.indices else {
            return Ok(place);
        };
        let ([index], count) = (indices.get(place)?, self.positions.len());
        if index.fract() != 0.0 || !(0.0..count as f64).contains(&index) {
            return Err(indices.error(format!(
                "element {place}: index {index} is out of range: the primitive has {count} vertices"
            )));
        }
        Ok(index as usize)
    }

    fn normal(&mut self, index: usize) -> Result<Vector, Error> {
        let normal = self.normals.as_ref().map(|normals| normals.raw(index));
        let normal = normal.transpose()?.map_or(Vector::ZERO, Vector);
        if !normal.length().is_finite() {
            self.repairs
                .push("some normals are not finite numbers: their faces' normals are used");
        }
        Ok(normal.normalized().unwrap_or_default())
    }

    fn influences(&mut self, index: usize) -> Result<Influences, Error> {
        let Some(count) = self.joints else {
            return Ok(Influences::NONE);
        };
        let mut pairs = Vec::new();
        for [joints, weights] in &self.bindings {
            let (joints, weights) = (joints.raw::<4>(index)?, weights.raw::<4>(index)?);
            pairs.extend(joints.into_iter().zip(weights));
        }
        Ok(weights::influences(pairs, count, &mut self.repairs))
    }
}

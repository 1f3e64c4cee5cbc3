//! `.md5mesh`: a skeleton in its bind pose, and meshes whose vertices hang from it.

use std::collections::hash_map::{Entry, HashMap};
use std::path::Path;

use nds_gx::gx::Wrap;

use super::joints::{self, Link, Placement};
use super::tokens::Tokens;
use crate::mesh::error::{Error, Warnings};
use crate::mesh::read::draft::Draft;
use crate::mesh::read::faces::Faces;
use crate::mesh::read::text::{self, excerpt};
use crate::mesh::read::weights;
use crate::mesh::scene::{
    Affine, AlphaUse, Corner, ImageSource, Joint, MAX_TRIANGLES, Material, Mesh, Skin, TextureUse,
    Triangle, too_many_triangles,
};
use crate::mesh::vector::{Vector, area_normal};

/// Vertices may share their weights, so the file's size does not bound the work.
const MAX_VERTEX_WEIGHTS: usize = 64;

/// What may follow a shader's name in that of its image. Doom 3 marks a diffuse map with `_d`.
const IMAGE_ENDINGS: [&str; 9] = [
    "", ".png", ".tga", ".jpg", ".bmp", ".pcx", ".gif", "_d.png", "_d.tga",
];

pub(in crate::mesh::read) fn read(
    path: &Path,
    bytes: &[u8],
    draft: &mut Draft,
) -> Result<(), Error> {
    let text = text::decode(bytes);
    let tokens = &mut Tokens::open(path, &text)?;
    let (mut skeleton, mut surfaces) = (Vec::new(), Vec::new());
    let (mut joint_count, mut mesh_count, mut triangles) = (None, None, 0);
    while !tokens.is_at_end() {
        match &*tokens.keyword()? {
            "commandline" => _ = tokens.word()?,
            "numjoints" => joint_count = tokens.count()?,
            "nummeshes" => mesh_count = tokens.count()?,
            "joints" => {
                skeleton = tokens.block(|it| Ok((Link::parse(it)?, Placement::parse(it)?)))?;
            }
            "mesh" => surfaces.push(Surface::parse(tokens, &mut triangles)?),
            other => return Err(tokens.unknown(other, "an .md5mesh file")),
        }
    }
    tokens.check(joint_count, skeleton.len(), "joints")?;
    tokens.check(mesh_count, surfaces.len(), "meshes")?;
    let bind_pose = add_skeleton(tokens, &skeleton, draft)?;
    let mut materials = HashMap::new();
    for (index, surface) in surfaces.iter().enumerate() {
        let material = *materials
            .entry(surface.shader)
            .or_insert_with(|| surface.add_material(tokens, draft));
        let triangles = surface.triangles(tokens, &bind_pose, material, draft)?;
        draft.scene.meshes.push(Mesh {
            name: format!("meshes[{index}]"),
            triangles,
            ..Mesh::default()
        });
        draft.show(index).skin = Some(0);
    }
    Ok(())
}

/// Adds the joints' nodes and their skin. Returns each joint's transform within the model.
fn add_skeleton(
    tokens: &Tokens,
    skeleton: &[(Link, Placement)],
    draft: &mut Draft,
) -> Result<Vec<Affine>, Error> {
    let links: Vec<_> = skeleton.iter().map(|(link, _)| link).collect();
    let pose = Vec::from_iter(skeleton.iter().map(|(_, place)| place.upright().affine()));
    let inverse = |joint: usize| pose[joint].inverse().unwrap_or_default();
    let local = |joint: usize| {
        let to_parent = links[joint].parent.map_or(Affine::IDENTITY, inverse);
        pose[joint].then(&to_parent).decompose()
    };
    let (nodes, places) = joints::tree(tokens, &links, local)?;
    let joints = places.into_iter().enumerate().map(|(joint, node)| Joint {
        node,
        inverse_bind: inverse(joint),
    });
    draft.scene.nodes = nodes;
    draft.scene.skins.push(Skin {
        joints: joints.collect(),
    });
    Ok(pose)
}

/// A `mesh` block.
#[derive(Default)]
struct Surface<'a> {
    shader: &'a str,
    shader_line: usize,
    /// By the numbers that the file gives them, as the weights are.
    vertices: HashMap<usize, Vertex>,
    weights: HashMap<usize, Weight>,
    /// Each with its line.
    faces: Vec<([usize; 3], usize)>,
}

struct Vertex {
    uv: [f64; 2],
    first_weight: usize,
    weight_count: usize,
    line: usize,
}

struct Weight {
    joint: usize,
    share: f64,
    /// Of the vertex, in the joint's space.
    position: Vector,
    line: usize,
}

impl<'a> Surface<'a> {
    /// `triangles` counts those of all surfaces.
    fn parse(tokens: &mut Tokens<'a>, triangles: &mut usize) -> Result<Self, Error> {
        let mut surface = Self::default();
        let (mut vertex_count, mut face_count, mut weight_count) = (None, None, None);
        tokens.block(|tokens| {
            match &*tokens.keyword()? {
                "name" => _ = tokens.word()?,
                "shader" => (surface.shader, surface.shader_line) = (tokens.word()?, tokens.line),
                "numverts" => vertex_count = tokens.count()?,
                "numtris" => face_count = tokens.count()?,
                "numweights" => weight_count = tokens.count()?,
                "vert" => _ = (surface.vertices).insert(tokens.index()?, Vertex::parse(tokens)?),
                "weight" => _ = (surface.weights).insert(tokens.index()?, Weight::parse(tokens)?),
                "tri" if *triangles == MAX_TRIANGLES => {
                    return Err(tokens.error(too_many_triangles()));
                }
                "tri" => {
                    let mut index = || tokens.index();
                    let [_number, a, b, c] = [index()?, index()?, index()?, index()?];
                    surface.faces.push(([a, c, b], tokens.line));
                    *triangles += 1;
                }
                other => return Err(tokens.unknown(other, "a mesh")),
            }
            Ok(())
        })?;
        tokens.check(vertex_count, surface.vertices.len(), "vertices")?;
        tokens.check(face_count, surface.faces.len(), "triangles")?;
        tokens.check(weight_count, surface.weights.len(), "weights")?;
        Ok(surface)
    }

    fn add_material(&self, tokens: &Tokens, draft: &mut Draft) -> usize {
        let image = (!self.shader.is_empty()).then(|| {
            let mut names = IMAGE_ENDINGS.iter().map(|end| [self.shader, end].concat());
            if let Some(path) = names.find_map(|name| draft.files.find(tokens.file, &name)) {
                return draft.image(ImageSource::File(path));
            }
            draft.files.miss(tokens.file);
            let name = excerpt(self.shader);
            let cause =
                format!("no image is named after shader `{name}`: its faces are untextured");
            draft.missing_image(name, &tokens.error_at(self.shader_line, cause))
        });
        draft.scene.materials.push(Material {
            texture: image.map(|image| TextureUse {
                image,
                wrap: [Wrap::Repeat; 2],
                alpha: AlphaUse::Blend,
            }),
            ..Material::plain(self.shader)
        });
        draft.scene.materials.len() - 1
    }

    /// In the bind pose. Faces are smooth where they share a vertex.
    fn triangles(
        &self,
        tokens: &Tokens,
        bind_pose: &[Affine],
        material: usize,
        draft: &mut Draft,
    ) -> Result<Vec<Triangle>, Error> {
        let (mut corners, mut repairs) = (HashMap::new(), Warnings::default());
        for &(indices, line) in &self.faces {
            for index in indices {
                let Some(vertex) = self.vertices.get(&index) else {
                    let count = self.vertices.len();
                    let cause =
                        format!("vertex index {index} is out of range: the mesh has {count}");
                    return Err(tokens.error_at(line, cause));
                };
                if let Entry::Vacant(entry) = corners.entry(index) {
                    let known = repairs.as_slice().len();
                    entry.insert(self.corner(tokens, vertex, bind_pose, &mut repairs)?);
                    for repair in &repairs.as_slice()[known..] {
                        draft.warn(tokens.error_at(vertex.line, repair));
                    }
                }
            }
            let normal = area_normal(indices.map(|index| corners[&index].position));
            for index in indices {
                let corner = corners.entry(index);
                corner.and_modify(|corner| corner.normal = corner.normal + normal);
            }
        }
        let mut faces = Faces::default();
        for (indices, _) in &self.faces {
            let mut face = indices.map(|index| Corner {
                normal: corners[&index].normal.normalized().unwrap_or_default(),
                ..corners[&index]
            });
            faces.push(&mut face, material, None);
        }
        Ok(faces.finish())
    }

    /// Without a normal.
    fn corner(
        &self,
        tokens: &Tokens,
        vertex: &Vertex,
        bind_pose: &[Affine],
        repairs: &mut Warnings,
    ) -> Result<Corner, Error> {
        let (mut shares, mut positions) = (Vec::new(), HashMap::new());
        for index in vertex.first_weight..vertex.first_weight + vertex.weight_count {
            let Some(weight) = self.weights.get(&index) else {
                let count = self.weights.len();
                let cause = format!("weight index {index} is out of range: the mesh has {count}");
                return Err(tokens.error_at(vertex.line, cause));
            };
            // Without its joint, a weight does not even say where the vertex is.
            let Some(bind) = bind_pose.get(weight.joint) else {
                let (joint, count) = (weight.joint, bind_pose.len());
                let cause = format!("joint index {joint} is out of range: there are {count}");
                return Err(tokens.error_at(weight.line, cause));
            };
            shares.push((weight.joint as f64, weight.share));
            positions.insert(weight.joint, bind.point(weight.position));
        }
        let influences = weights::influences(shares, bind_pose.len(), repairs);
        let terms = influences.iter();
        let terms = terms.map(|(joint, share)| positions[&usize::from(joint)] * share);
        Ok(Corner {
            position: terms.fold(Vector::ZERO, |sum, term| sum + term),
            normal: Vector::ZERO,
            uv: Some(vertex.uv),
            color: Vector::ONE,
            influences,
        })
    }
}

impl Vertex {
    fn parse(tokens: &mut Tokens) -> Result<Self, Error> {
        let vertex = Self {
            uv: tokens.tuple()?,
            first_weight: tokens.index()?,
            weight_count: tokens.index()?,
            line: tokens.line,
        };
        match vertex.weight_count {
            1..=MAX_VERTEX_WEIGHTS => Ok(vertex),
            count => Err(tokens.error(format!(
                "a vertex has from 1 to {MAX_VERTEX_WEIGHTS} weights, not {count}"
            ))),
        }
    }
}

impl Weight {
    fn parse(tokens: &mut Tokens) -> Result<Self, Error> {
        Ok(Self {
            joint: tokens.index()?,
            share: tokens.number()?,
            position: Vector(tokens.tuple()?),
            line: tokens.line,
        })
    }
}

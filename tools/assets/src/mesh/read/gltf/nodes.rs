//! glTF's tree of nodes, with their skins and cameras.

use std::collections::{HashMap, HashSet};

use gltf::accessor::Dimensions;
use gltf::{Semantic, json, scene};

use super::extras;
use super::meshes::Meshes;
use super::reader::{Reader, name_or};
use crate::mesh::error::Error;
use crate::mesh::scene::{Affine, Camera, Joint, Node, Skin, Transform, Trs, unit_quaternion};

/// For each node of the document that was read, its index in the scene.
pub(super) type Places = HashMap<usize, usize>;

/// Reads the default scene, and any joints that it needs from outside.
pub(super) fn read(reader: &mut Reader) -> Result<Places, Error> {
    let gltf = &reader.document.gltf;
    let mut tree = Tree::new(gltf);
    let scene = gltf.default_scene().or_else(|| gltf.scenes().next());
    let roots: Vec<_> = match &scene {
        Some(scene) => (0..)
            .zip(scene.nodes())
            .map(|(at, node)| (node, format!("scenes[{}].nodes[{at}]", scene.index())))
            .collect(),
        None => gltf
            .nodes()
            .filter(|node| !tree.parents.contains_key(&node.index()))
            .map(|node| (node, String::new()))
            .collect(),
    };
    for (root, place) in roots {
        tree.add(reader, root, place)?;
    }
    let (mut meshes, mut skins) = (Meshes::default(), HashMap::new());
    for (index, node) in tree.sources.clone().iter().enumerate() {
        let Some(mesh) = node.mesh() else { continue };
        let skin = match usable_skin(reader, node, &mesh) {
            Some(skin) if !skins.contains_key(&skin.index()) => {
                let read = tree.skin(reader, &skin)?;
                skins.insert(skin.index(), reader.draft.scene.skins.len());
                reader.draft.scene.skins.push(read);
                Some(skins[&skin.index()])
            }
            skin => skin.map(|skin| skins[&skin.index()]),
        };
        let joints = skin.map(|skin| reader.draft.scene.skins[skin].joints.len());
        let mesh = Some(meshes.index_of(reader, &mesh, joints)?);
        let node = &mut reader.draft.scene.nodes[index];
        (node.mesh, node.skin) = (mesh, skin);
    }
    if scene.is_none() {
        // A library of meshes, with nothing to place them.
        let shown = tree.sources.iter().filter_map(gltf::Node::mesh);
        let shown: HashSet<_> = shown.map(|mesh| mesh.index()).collect();
        for mesh in gltf.meshes().filter(|mesh| !shown.contains(&mesh.index())) {
            let mesh = meshes.index_of(reader, &mesh, None)?;
            reader.draft.show(mesh);
        }
    }
    Ok(tree.places)
}

struct Tree<'a> {
    parents: HashMap<usize, gltf::Node<'a>>,
    places: Places,
    /// What each node of the scene was read from.
    sources: Vec<gltf::Node<'a>>,
}

impl<'a> Tree<'a> {
    fn new(gltf: &'a gltf::Document) -> Self {
        let families = gltf.nodes().flat_map(|parent| {
            let children = parent.children();
            children.map(move |child| (child.index(), parent.clone()))
        });
        Self {
            parents: families.collect(),
            places: Places::new(),
            sources: Vec::new(),
        }
    }

    /// Adds a node and all below it, without their meshes. `place` is where it is referred to.
    fn add(
        &mut self,
        reader: &mut Reader,
        root: gltf::Node<'a>,
        place: String,
    ) -> Result<(), Error> {
        let document = reader.document;
        let mut pending = vec![(root, None, place)];
        while let Some((node, parent, place)) = pending.pop() {
            let (source, index) = (node.index(), self.sources.len());
            if self.places.insert(source, index).is_some() {
                let cause = "this node is reached twice: nodes must form a tree";
                return Err(document.error(place, cause));
            }
            let cameras = &document.gltf.as_json().cameras;
            reader.draft.scene.nodes.push(Node {
                name: name_or(node.name(), format_args!("nodes[{source}]")),
                parent,
                transform: transform(&node),
                camera: node.camera().and_then(|it| camera(&cameras[it.index()])),
                properties: extras::properties(&document.json["nodes"][source]),
                ..Node::default()
            });
            let first = pending.len();
            pending.extend((0..).zip(node.children()).map(|(at, child)| {
                (
                    child,
                    Some(index),
                    format!("nodes[{source}].children[{at}]"),
                )
            }));
            pending[first..].reverse();
            self.sources.push(node);
        }
        Ok(())
    }

    fn skin(&mut self, reader: &mut Reader, skin: &gltf::Skin<'a>) -> Result<Skin, Error> {
        let matrices = skin.inverse_bind_matrices();
        let matrices = matrices.map(|accessor| reader.array(&accessor, &[Dimensions::Mat4]));
        let (matrices, mut joints) = (matrices.transpose()?, Vec::new());
        for (at, joint) in skin.joints().enumerate() {
            if !self.places.contains_key(&joint.index()) {
                let place = format!("skins[{}].joints[{at}]", skin.index());
                let lineage =
                    std::iter::successors(Some(&joint), |node| self.parents.get(&node.index()));
                // In a cycle, this stops at one of its nodes, which is then reached twice.
                let root = lineage.take(self.parents.len() + 1).last();
                self.add(reader, root.unwrap_or(&joint).clone(), place)?;
            }
            let columns = matrices.as_ref().map(|matrices| matrices.get(at));
            joints.push(Joint {
                node: self.places[&joint.index()],
                inverse_bind: columns
                    .transpose()?
                    .map_or(Affine::IDENTITY, Affine::from_columns),
            });
        }
        Ok(Skin { joints })
    }
}

fn usable_skin<'a>(
    reader: &mut Reader,
    node: &gltf::Node<'a>,
    mesh: &gltf::Mesh,
) -> Option<gltf::Skin<'a>> {
    let skin = node.skin()?;
    let mut primitives = mesh.primitives();
    let cause = if skin.joints().next().is_none() {
        "the skin has no joints: the mesh is rigid"
    } else if primitives.all(|primitive| primitive.get(&Semantic::Joints(0)).is_none()) {
        "the mesh has no joint weights: it is rigid"
    } else {
        return Some(skin);
    };
    reader.warn(format_args!("nodes[{}].skin", node.index()), cause);
    None
}

fn transform(node: &gltf::Node) -> Transform {
    match node.transform() {
        scene::Transform::Matrix { matrix } => {
            let elements = std::array::from_fn(|at| matrix[at / 4][at % 4].into());
            Transform::Matrix(Affine::from_columns(elements))
        }
        scene::Transform::Decomposed {
            translation,
            rotation,
            scale,
        } => Transform::Trs(Trs {
            translation: translation.into(),
            rotation: unit_quaternion(rotation.map(f64::from)).unwrap_or(Trs::IDENTITY.rotation),
            scale: scale.into(),
        }),
    }
}

fn camera(camera: &json::Camera) -> Option<Camera> {
    let perspective = camera.perspective.as_ref().map(|lens| Camera::Perspective {
        fov_y: lens.yfov.into(),
        near: lens.znear.into(),
        far: lens.zfar.map(f64::from),
    });
    perspective.or_else(|| {
        let lens = camera.orthographic.as_ref()?;
        Some(Camera::Orthographic {
            half_size: [lens.xmag.into(), lens.ymag.into()],
            near: lens.znear.into(),
            far: lens.zfar.into(),
        })
    })
}

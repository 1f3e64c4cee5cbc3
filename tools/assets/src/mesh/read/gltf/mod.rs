//! glTF 2.0, as `.gltf` or `.glb`.

mod accessor;
mod container;
mod json;
mod material;
mod scene;

use std::path::Path;

use super::Draft;
use super::faces::too_many_triangles;
use super::text::excerpt;
use crate::mesh::error::Error;
use crate::mesh::model::{Corner, MAX_TRIANGLES};
use crate::mesh::vector::Vector;
use accessor::Accessor;
use container::Buffers;
use json::Json;
use material::{Mapping, Materials};
use scene::Placement;

/// The extensions that a file may require. Lights are the game's business, and change no mesh.
const EXTENSIONS: [&str; 5] = [
    "KHR_lights_punctual",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

pub(super) fn read(path: &Path, bytes: &[u8], draft: &mut Draft) -> Result<(), Error> {
    let (document, binary_chunk) = container::open(path, bytes)?;
    let root = Json::root(path, &document);
    check_support(&root, draft)?;
    let instances = scene::instances(&root)?;
    check_size(&root, &instances)?;
    let buffers = Buffers::new(root.clone(), binary_chunk);
    let mut reader = Reader {
        root,
        buffers,
        materials: Materials::default(),
        draft,
    };
    for (mesh, placement) in &instances {
        for primitive in mesh.list("primitives")? {
            reader.primitive(&primitive, placement)?;
        }
    }
    Ok(())
}

fn check_support(root: &Json, draft: &mut Draft) -> Result<(), Error> {
    let version = root.require("asset")?.require("version")?;
    if !version.text()?.starts_with("2.") {
        return Err(version.error("only glTF 2 is supported: export it as glTF 2.0"));
    }
    for extension in root.list("extensionsRequired")? {
        if !EXTENSIONS.contains(&extension.text()?) {
            let name = excerpt(extension.text()?);
            return Err(extension.error(format!(
                "the required extension {name} is not supported: export without it"
            )));
        }
    }
    for key in ["animations", "skins"] {
        if let Some(first) = root.list(key)?.first() {
            draft
                .warnings
                .push(first.error(format!("{key} are left out: the model keeps its rest pose")));
        }
    }
    Ok(())
}

/// Counts before anything is decoded, since a small file can show a large mesh many times.
fn check_size(root: &Json, instances: &[(Json, Placement)]) -> Result<(), Error> {
    let mut triangles = 0;
    for (mesh, _) in instances {
        for primitive in mesh.list("primitives")? {
            let counted = primitive
                .get("indices")
                .or_else(|| primitive.get("attributes")?.get("POSITION"));
            let corners = counted.map_or(Ok(0), |reference| {
                root.lookup("accessors", &reference)?
                    .require("count")?
                    .index()
            })?;
            // An empty primitive takes time too.
            triangles += Topology::of(&primitive)?
                .map_or(0, |topology| topology.triangles(corners))
                .max(1);
            if triangles > MAX_TRIANGLES {
                return Err(primitive.error(too_many_triangles()));
            }
        }
    }
    Ok(())
}

struct Reader<'a> {
    root: Json<'a>,
    buffers: Buffers<'a>,
    materials: Materials,
    draft: &'a mut Draft,
}

impl<'a> Reader<'a> {
    fn primitive(&mut self, primitive: &Json, placement: &Placement) -> Result<(), Error> {
        let Some(topology) = Topology::of(primitive)? else {
            self.draft
                .warnings
                .push(primitive.error("points and lines are left out: only faces are converted"));
            return Ok(());
        };
        let surface =
            self.materials
                .of_primitive(&self.root, primitive, &mut self.buffers, self.draft)?;
        let vertices = self.vertices(&primitive.require("attributes")?, surface.mapping)?;
        let indices = self.accessor(primitive, "indices", &["SCALAR"])?;
        let count = indices.as_ref().unwrap_or(&vertices.positions).count;
        if matches!(topology, Topology::List) && count % 3 != 0 {
            return Err(primitive.error(format!("its {count} corners are not whole triangles")));
        }
        for triangle in 0..topology.triangles(count) {
            let corner =
                |place| vertices.corner(vertices.index(indices.as_ref(), place)?, placement);
            let [a, b, c] = topology.corners(triangle).map(corner);
            let mut corners = if placement.mirrors() {
                [a?, c?, b?]
            } else {
                [a?, b?, c?]
            };
            if !corners
                .iter()
                .flat_map(|corner| corner.position.0)
                .all(|value| value.abs() <= f32::MAX.into())
            {
                return Err(primitive.error("its nodes' transforms make its positions overflow"));
            }
            self.draft.faces.push(&mut corners, surface.material, None);
        }
        Ok(())
    }

    fn vertices(&mut self, attributes: &Json, mapping: Mapping) -> Result<Vertices<'a>, Error> {
        let positions = self.accessor(attributes, "POSITION", &["VEC3"])?;
        Ok(Vertices {
            positions: positions.ok_or_else(|| attributes.error("`POSITION` is missing"))?,
            normals: self.accessor(attributes, "NORMAL", &["VEC3"])?,
            uvs: self.accessor(attributes, &format!("TEXCOORD_{}", mapping.set), &["VEC2"])?,
            colors: self.accessor(attributes, "COLOR_0", &["VEC3", "VEC4"])?,
            mapping,
        })
    }

    fn accessor(
        &mut self,
        owner: &Json,
        key: &str,
        types: &[&str],
    ) -> Result<Option<Accessor<'a>>, Error> {
        let Some(reference) = owner.get(key) else {
            return Ok(None);
        };
        let json = self.root.lookup("accessors", &reference)?;
        Accessor::new(json, types, &mut self.buffers, &mut self.draft.files).map(Some)
    }
}

struct Vertices<'a> {
    positions: Accessor<'a>,
    normals: Option<Accessor<'a>>,
    uvs: Option<Accessor<'a>>,
    colors: Option<Accessor<'a>>,
    mapping: Mapping,
}

impl Vertices<'_> {
    /// The vertex at a place in the primitive's order.
    fn index(&self, indices: Option<&Accessor>, place: usize) -> Result<usize, Error> {
        let Some(indices) = indices else {
            return Ok(place);
        };
        let ([index], count) = (indices.get(place)?, self.positions.count);
        if index.fract() != 0.0 || !(0.0..count as f64).contains(&index) {
            let cause = format!(
                "element {place}: index {index} is out of range: the primitive has {count} vertices"
            );
            return Err(indices.error(cause));
        }
        Ok(index as usize)
    }

    fn corner(&self, index: usize, placement: &Placement) -> Result<Corner, Error> {
        let triple = |accessor: &Option<Accessor>| {
            accessor
                .as_ref()
                .map(|accessor| accessor.get(index))
                .transpose()
        };
        let uv = self.uvs.as_ref().map(|uvs| uvs.get(index)).transpose()?;
        Ok(Corner {
            position: placement.point(Vector(self.positions.get(index)?)),
            normal: triple(&self.normals)?
                .map_or(Vector::ZERO, |normal| placement.normal(Vector(normal))),
            uv: uv.map(|uv| self.mapping.apply(uv)),
            color: triple(&self.colors)?.map_or(Vector::ONE, material::to_srgb),
        })
    }
}

#[derive(Clone, Copy)]
enum Topology {
    List,
    Strip,
    Fan,
}

impl Topology {
    /// Nothing for points and lines.
    fn of(primitive: &Json) -> Result<Option<Self>, Error> {
        primitive.or("mode", Some(Self::List), |mode| match mode.index()? {
            0..=3 => Ok(None),
            4 => Ok(Some(Self::List)),
            5 => Ok(Some(Self::Strip)),
            6 => Ok(Some(Self::Fan)),
            other => Err(mode.error(format!("{other} is not a primitive mode"))),
        })
    }

    fn triangles(self, corners: usize) -> usize {
        match self {
            Self::List => corners / 3,
            Self::Strip | Self::Fan => corners.saturating_sub(2),
        }
    }

    fn corners(self, k: usize) -> [usize; 3] {
        match self {
            Self::List => [3 * k, 3 * k + 1, 3 * k + 2],
            Self::Strip => [k + k % 2, k + 1 - k % 2, k + 2],
            Self::Fan => [0, k + 1, k + 2],
        }
    }
}

//! Wavefront OBJ.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::Path;

use super::draft::Draft;
use super::faces::{Faces, SmoothingGroup};
use super::map::UvTransform;
use super::mtl::Library;
use super::options::ColorSpace;
use super::text::{self, Statement, excerpt};
use crate::mesh::error::{Error, Place};
use crate::mesh::scene::{
    Corner, Influences, MAX_FACE_CORNERS, MAX_TRIANGLES, Material, Mesh, Node, Scene, Triangle,
    too_many_triangles,
};
use crate::mesh::vector::Vector;

/// What the three indices of a corner count, in the order of `1/2/3`.
const KINDS: [&str; 3] = ["vertex", "texture coordinate", "normal"];

/// Statements that say nothing about how the faces look.
const IRRELEVANT: [&str; 7] = ["mg", "vp", "lod", "bevel", "c_interp", "d_interp", "usemap"];

pub(super) fn read(
    path: &Path,
    bytes: &[u8],
    colors: ColorSpace,
    draft: &mut Draft,
) -> Result<(), Error> {
    let text = text::decode(bytes);
    let mut obj = Obj {
        library: Library::new(colors),
        ..Obj::default()
    };
    for statement in text::statements(path, &text) {
        obj.take(path, &statement, draft)?;
    }
    for (count, fault) in obj.counts().into_iter().zip(&mut obj.bad_indices) {
        fault.take().filter(|_| count > 0).map_or(Ok(()), Err)?;
    }
    let transforms = obj.resolve_materials(draft);
    obj.scale_byte_colors();
    let (mut faces, mut corners) = (Faces::default(), Vec::new());
    for face in &obj.faces {
        corners.clear();
        for &indices in &obj.corners[face.corners.clone()] {
            let corner = obj.corner(indices, &transforms[face.material]);
            corners.push(corner.map_err(|cause| Error::new(path, Place::Line(face.line), cause))?);
        }
        faces.node = face.node;
        faces.push(&mut corners, face.material, face.group);
    }
    distribute(faces.finish(), &mut draft.scene);
    Ok(())
}

/// Gives each node a mesh of the triangles that are marked with it.
fn distribute(triangles: Vec<Triangle>, scene: &mut Scene) {
    for triangle in triangles {
        let node = &mut scene.nodes[triangle.node];
        let mesh = *node.mesh.get_or_insert_with(|| {
            let name = node.name.clone();
            scene.meshes.push(Mesh {
                name,
                ..Mesh::default()
            });
            scene.meshes.len() - 1
        });
        scene.meshes[mesh].triangles.push(Triangle {
            node: 0,
            ..triangle
        });
    }
}

/// Faces are resolved at the end, since they may come before their vertices and materials.
#[derive(Default)]
struct Obj {
    positions: Vec<Vector>,
    colors: Vec<Option<Vector>>,
    uvs: Vec<[f64; 2]>,
    normals: Vec<Vector>,
    corners: Vec<Indices>,
    faces: Vec<Face>,
    triangles: usize,
    group: SmoothingGroup,
    library: Library,
    /// The materials in use, each with the warning to give if no library has it.
    used: Vec<(String, Option<Error>)>,
    used_by_name: HashMap<String, usize>,
    material: Option<usize>,
    ignored: HashSet<String>,
    /// For each of [`KINDS`], the first index that names nothing. It is no fault in a file that has
    /// none of that kind.
    bad_indices: [Option<Error>; 3],
    has_bad_normal: bool,
    object: Option<usize>,
    /// The groups of that object.
    groups: HashMap<String, usize>,
    node: Option<usize>,
}

/// One for each of [`KINDS`], counted from 1; 0 where a corner has none.
type Indices = [usize; 3];

struct Face {
    corners: Range<usize>,
    line: usize,
    material: usize,
    group: SmoothingGroup,
    node: usize,
}

impl Obj {
    fn take(&mut self, path: &Path, statement: &Statement, draft: &mut Draft) -> Result<(), Error> {
        match &*statement.keyword() {
            "v" => self.push_vertex(statement)?,
            "vt" => self.uvs.push(statement.numbers(1)?.0),
            "vn" => self
                .normals
                .push(normal(statement, &mut self.has_bad_normal, draft)?),
            "f" | "fo" => self.push_face(path, statement, draft)?,
            "o" => self.start_object(statement.name(), draft),
            "g" => self.enter_group(statement.name(), draft),
            "s" => self.group = smoothing_group(statement),
            "usemtl" => self.material = Some(self.use_material(statement.name(), statement)),
            "mtllib" => self.library.load(path, statement, draft)?,
            keyword if IRRELEVANT.contains(&keyword) => {}
            keyword => self.ignore(keyword, statement, draft)?,
        }
        Ok(())
    }

    fn start_object(&mut self, name: &str, draft: &mut Draft) {
        self.object = (!name.is_empty()).then(|| add_node(name, None, draft));
        self.node = self.object;
        self.groups.clear();
    }

    fn enter_group(&mut self, name: &str, draft: &mut Draft) {
        let add = || add_node(name, self.object, draft);
        self.node = match name {
            "" => self.object,
            _ => Some(*self.groups.entry(name.to_owned()).or_insert_with(add)),
        };
    }

    fn push_vertex(&mut self, statement: &Statement) -> Result<(), Error> {
        let ([x, y, z, red, green, blue], count) = statement.numbers(3)?;
        if count == 5 {
            return Err(statement.error("`v` has 5 numbers: expected x y z, and perhaps r g b"));
        }
        self.positions.push(Vector([x, y, z]));
        self.colors
            .push((count >= 6).then_some(Vector([red, green, blue])));
        Ok(())
    }

    fn push_face(
        &mut self,
        path: &Path,
        statement: &Statement,
        draft: &mut Draft,
    ) -> Result<(), Error> {
        let start = self.corners.len();
        for word in statement.words().take(MAX_FACE_CORNERS + 1) {
            let indices = self.indices(word, statement)?;
            self.corners.push(indices);
        }
        let corners = start..self.corners.len();
        if !(3..=MAX_FACE_CORNERS).contains(&corners.len()) {
            let count = statement.words().count();
            let cause = format!("a face has from 3 to {MAX_FACE_CORNERS} corners, not {count}");
            return Err(statement.error(cause));
        }
        self.triangles += corners.len() - 2;
        if self.triangles > MAX_TRIANGLES {
            return Err(statement.error(too_many_triangles()));
        }
        let material = self
            .material
            .unwrap_or_else(|| self.use_material("", statement));
        let node = *self.node.get_or_insert_with(|| {
            add_node(
                &path.file_stem().unwrap_or_default().to_string_lossy(),
                None,
                draft,
            )
        });
        self.faces.push(Face {
            corners,
            line: statement.line,
            material,
            group: self.group,
            node,
        });
        Ok(())
    }

    fn counts(&self) -> [usize; 3] {
        [self.positions.len(), self.uvs.len(), self.normals.len()]
    }

    fn indices(&mut self, word: &str, statement: &Statement) -> Result<Indices, Error> {
        let malformed = || {
            let word = excerpt(word);
            statement.error(format!(
                "`{word}` is not a corner such as 1, 1/2, 1//3 or 1/2/3"
            ))
        };
        let mut indices = [0; 3];
        for (kind, field) in word.split('/').enumerate() {
            if field.is_empty() && kind > 0 {
                continue;
            }
            let name = KINDS.get(kind).ok_or_else(malformed)?;
            let count = self.counts()[kind];
            let index = match field.parse::<isize>().map_err(|_| malformed())? {
                0 => Err(format!("{name} index 0 does not exist: they count from 1")),
                index @ 1.. => Ok(index.unsigned_abs()),
                index if index.unsigned_abs() <= count => Ok(count + 1 - index.unsigned_abs()),
                index => Err(format!(
                    "{name} index {index} is out of range: {count} come before it"
                )),
            };
            match index.map_err(|cause| statement.error(cause)) {
                Ok(index) => indices[kind] = index,
                Err(error) if kind == 0 => return Err(error),
                Err(error) => _ = self.bad_indices[kind].get_or_insert(error),
            }
        }
        Ok(indices)
    }

    fn corner(&self, mut indices: Indices, transform: &UvTransform) -> Result<Corner, String> {
        // picoCAD writes the indices of normals, but no normals.
        for (index, count) in indices.iter_mut().zip(self.counts()).skip(1) {
            if count == 0 {
                *index = 0;
            }
        }
        for ((index, count), name) in indices.into_iter().zip(self.counts()).zip(KINDS) {
            if index > count {
                return Err(format!(
                    "{name} index {index} is out of range: the file has {count}"
                ));
            }
        }
        let [vertex, uv, normal] = indices;
        Ok(Corner {
            position: self.positions[vertex - 1],
            normal: normal
                .checked_sub(1)
                .map_or(Vector::ZERO, |index| self.normals[index]),
            uv: uv
                .checked_sub(1)
                .map(|index| transform.apply(self.uvs[index])),
            color: self.colors[vertex - 1].unwrap_or(Vector::ONE),
            influences: Influences::NONE,
        })
    }

    fn use_material(&mut self, name: &str, statement: &Statement) -> usize {
        if let Some(&index) = self.used_by_name.get(name) {
            return index;
        }
        // Blender's names for "no material".
        let is_named = !matches!(text::before_hash(name), "" | "(null)" | "None");
        let warning = format!(
            "material `{}` is in no MTL file: its faces are white",
            excerpt(name)
        );
        self.used
            .push((name.to_owned(), is_named.then(|| statement.error(warning))));
        self.used_by_name
            .insert(name.to_owned(), self.used.len() - 1);
        self.used.len() - 1
    }

    fn resolve_materials(&mut self, draft: &mut Draft) -> Vec<UvTransform> {
        let mut transforms = Vec::new();
        for (name, warning) in &self.used {
            let found = self.library.material(name, draft);
            if let (None, Some(warning), true) = (&found, warning, self.library.is_complete()) {
                draft.warn(warning);
            }
            let (material, transform) =
                found.unwrap_or_else(|| (Material::plain(name), UvTransform::IDENTITY));
            draft.scene.materials.push(material);
            transforms.push(transform);
        }
        transforms
    }

    /// Scanners write colours as bytes, where modellers write them from 0 to 1.
    fn scale_byte_colors(&mut self) {
        let channels = || self.colors.iter().flatten().flat_map(|color| color.0);
        if channels().any(|channel| channel > 1.0)
            && channels().all(|channel| channel.fract() == 0.0)
        {
            for color in self.colors.iter_mut().flatten() {
                *color = color.map(|channel| channel / 255.0);
            }
        }
    }

    fn ignore(
        &mut self,
        keyword: &str,
        statement: &Statement,
        draft: &mut Draft,
    ) -> Result<(), Error> {
        let name = excerpt(keyword);
        // Skipping a mangled vertex would shift every index after it.
        if !keyword
            .chars()
            .all(|letter| letter.is_ascii_alphabetic() || letter == '_')
            && keyword != "curv2"
        {
            return Err(statement.error(format!("`{name}` is not an OBJ statement")));
        }
        if self.ignored.insert(keyword.to_owned()) {
            draft.warn(statement.error(format!(
                "`{name}` statements are left out: only faces are converted"
            )));
        }
        Ok(())
    }
}

fn add_node(name: &str, parent: Option<usize>, draft: &mut Draft) -> usize {
    let name = name.to_owned();
    draft.scene.nodes.push(Node {
        name,
        parent,
        ..Node::default()
    });
    draft.scene.nodes.len() - 1
}

/// Zero for one that is not finite, as exporters write for a face without area.
fn normal(
    statement: &Statement,
    has_warned: &mut bool,
    draft: &mut Draft,
) -> Result<Vector, Error> {
    if statement.words().any(text::is_not_finite) {
        if !std::mem::replace(has_warned, true) {
            let cause = "this normal is not a finite number: all such count as missing";
            draft.warn(statement.error(cause));
        }
        return Ok(Vector::ZERO);
    }
    Ok(Vector(statement.numbers(3)?.0)
        .normalized()
        .unwrap_or_default())
}

fn smoothing_group(statement: &Statement) -> SmoothingGroup {
    let word = statement.words().next()?;
    let group = word
        .parse()
        .unwrap_or_else(|_| word.eq_ignore_ascii_case("on").into());
    (group != 0).then_some(group)
}

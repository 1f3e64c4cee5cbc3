//! The checks that let drawing trust a level file.
//!
//! Drawing looks every index up with a check of its own. These are for what it cannot see: commands
//! that would hang a console, counts that would overflow its RAM, and trees that never end.

use super::grid::{Grid, GridBox};
use super::layout::*;
use super::record::Record;
use super::{LevelData, LevelError};
use crate::gx::{BalancedList, Command, DisplayList, Opcode, Primitive};
use crate::texture::TextureData;

impl<'a> LevelData<'a> {
    /// Checks a level file, down to each command: no file that passes can hang the console.
    ///
    /// [`include_words!`](crate::include_words) gives the words of a file in the source tree.
    pub fn parse(words: &'a [u32]) -> Result<Self, LevelError> {
        let data = Self::with_header(words)?;
        let Header { grid, sections, .. } = data.header;
        let has_sections = sections.iter().all(|span| span.of(words).is_some());
        let textures = data.table::<Span>(Section::Textures).len();
        if !has_sections || textures > MAX_TEXTURES || grid.shift > Grid::MAX_SHIFT {
            return Err(LevelError::Damaged { word: 0 });
        }
        data.check_geometry()?;
        data.check_objects()?;
        Ok(data)
    }

    fn check_geometry(&self) -> Result<(), LevelError> {
        let files = self.table(Section::TextureFiles);
        self.check_each(Section::Textures, |span: &Span| {
            span.of(files)
                .is_some_and(|file| TextureData::parse(file).is_ok())
        })?;
        let (commands, mut end) = (self.table(Section::Commands), 0);
        let materials = self.table::<Material>(Section::Materials).len();
        self.check_each(Section::Clusters, |cluster: &Cluster| {
            let counts = [cluster.polygons, cluster.corners].map(usize::from);
            core::mem::replace(&mut end, cluster.commands.end) == cluster.commands.start
                && usize::from(cluster.material) < materials
                && cluster.commands.of(commands).and_then(count_polygons) == Some(counts)
        })?;
        let (clusters, mut end) = (self.table::<Cluster>(Section::Clusters), 0);
        self.check_each(Section::Details, |detail: &Detail| {
            let start = end;
            end += usize::from(detail.clusters);
            let own = clusters.get(start..end);
            let sum = |count: fn(&Cluster) -> u16| {
                Some(own?.iter().map(|cluster| u32::from(count(cluster))).sum())
            };
            detail.first_cluster as usize == start
                && sum(|cluster| cluster.polygons) == Some(u32::from(detail.polygons))
                && sum(|cluster| cluster.corners) == Some(detail.corners)
        })?;
        let details = self.table::<Detail>(Section::Details).len();
        let steps = self.table::<Step>(Section::Steps).len();
        self.check_each(Section::Meshes, |mesh: &Mesh| {
            (1..=MAX_DETAILS).contains(&mesh.details.into())
                && (mesh.first_detail as usize).saturating_add(mesh.details.into()) <= details
                && (mesh.first_step as usize)
                    .saturating_add(DIRECTIONS * usize::from(mesh.details - 1))
                    <= steps
                && u32::from(mesh.shift) <= Grid::MAX_SHIFT
        })
    }

    fn check_objects(&self) -> Result<(), LevelError> {
        let meshes = self.table::<Mesh>(Section::Meshes).len();
        let orientations = self.table::<Orientation>(Section::Orientations).len();
        self.check_each(Section::Orientations, |orientation: &Orientation| {
            let is_unit = |element: &i32| element.unsigned_abs() <= 1 << 12;
            orientation.rotation.iter().all(is_unit)
                && orientation.scale.iter().all(|&scale| scale > 0)
        })?;
        self.check_each(Section::Objects, |object: &Object| {
            usize::from(object.orientation) < orientations
                && usize::from(object.first_mesh) + usize::from(object.meshes) <= meshes
        })?;
        self.check_each(Section::Occluders, |occluder: &Occluder| {
            usize::from(occluder.orientation) < orientations && is_on_grid(&occluder.bounds)
        })?;
        let objects = self.table::<Object>(Section::Objects).len();
        self.check_tree(Section::Pieces, [objects, meshes])?;
        let occluders = self.table::<Occluder>(Section::Occluders).len();
        self.check_tree(Section::OccluderTree, [occluders, 1])
    }

    /// Each generation follows the one before, so no node has two parents.
    fn check_tree(&self, section: Section, link_limits: [usize; 2]) -> Result<(), LevelError> {
        let count = self.table::<Node>(section).len();
        let (mut index, mut next_child, mut generation_end, mut depth) = (0, 1, 1, 1);
        self.check_each(section, |node: &Node| {
            if index == generation_end {
                (generation_end, depth) = (next_child, depth + 1);
            }
            index += 1;
            let is_linked = match node.children() {
                Some(children) => {
                    core::mem::replace(&mut next_child, children.end) == children.start
                        && children.len() <= BRANCHES
                        && children.end <= count.min(1 << 16)
                }
                None => (0..2).all(|link| usize::from(node.links[link]) < link_limits[link]),
            };
            is_linked && index <= generation_end && depth <= TREE_DEPTH && is_on_grid(&node.bounds)
        })
    }

    fn check_each<T: Record>(
        &self,
        section: Section,
        mut is_sound: impl FnMut(&T) -> bool,
    ) -> Result<(), LevelError> {
        let start = self.header.sections[section as usize].start as usize;
        match self
            .table(section)
            .iter()
            .position(|record| !is_sound(record))
        {
            Some(index) => Err(LevelError::Damaged {
                word: start + index * size_of::<T>() / 4,
            }),
            None => Ok(()),
        }
    }
}

fn is_on_grid(bounds: &GridBox) -> bool {
    let (low, high) = (bounds.low(), bounds.high());
    (0..3).all(|axis| {
        i32::from(i16::MIN) <= low[axis] && low[axis] <= high[axis] && high[axis] <= i16::MAX.into()
    })
}

/// The polygons and their corners, if `words` are whole polygons and nothing else.
fn count_polygons(words: &[u32]) -> Option<[usize; 2]> {
    let list = DisplayList::from_packed(words).ok()?;
    BalancedList::new(list).ok()?;
    let (mut primitive, mut vertices, mut counts) = (Primitive::Triangles, 0, [0; 2]);
    for command in list.commands() {
        match (command, command.opcode()) {
            (Command::Begin(next), _) => (primitive, vertices) = (next, 0),
            (_, Opcode::Color | Opcode::Normal | Opcode::TexCoord | Opcode::DiffuseAmbient) => {}
            (_, opcode) if opcode.is_vertex() => {
                vertices += 1;
                if primitive.is_whole(vertices) {
                    counts = [counts[0] + 1, counts[1] + primitive.corners()];
                }
            }
            _ => return None,
        }
    }
    Some(counts)
}

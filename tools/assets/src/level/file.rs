//! Level files, for `nds_gx::level`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;
use std::mem::offset_of;

use nds_gx::level::LevelData;
use nds_gx::level::write::{
    self as layout, Grid, GridBox, Header, Node, Record, SECTIONS, Section, Span,
};
use nds_gx::math::{Mat3, Transform, Vec3};

use super::bvh::Aabb;
use super::kit::{Kit, Object};
use super::names::{self, Names, axes_of, bits, rotation_bits};
use super::palette::Palette;
use super::shapes::{Chunk, Shape};
use super::{Options, Report, collision, occluders, tree};
use crate::mesh::CollisionReport;
use crate::mesh::error::Warnings;
use crate::mesh::scene::Scene;
use crate::mesh::vector::Vector;

/// With the branches of their tree, this many pieces can still be counted in 16 bits.
const MAX_PIECES: usize = 40_000;

/// The least that a distinct triangle takes in a file, with its levels of detail.
const LEAST_TRIANGLE_BYTES: usize = 12;

const FEWER_TRIANGLES: &str =
    "reuse meshes (linked duplicates in Blender), decimate the largest, or split the level";

/// A level file, and its report.
#[derive(Clone)]
pub struct Converted {
    words: Vec<u32>,
    report: Report,
}

impl Converted {
    /// The level, ready to load.
    pub fn data(&self) -> LevelData<'_> {
        LevelData::__from_build_script(&self.words)
    }

    /// The file, as [`LevelData::parse`] takes it.
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// The file, as it is stored.
    pub fn to_bytes(&self) -> Vec<u8> {
        layout::bytes_of(&self.words).to_vec()
    }

    /// The sizes and the warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

impl fmt::Debug for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Converted")
            .field("report", &self.report)
            .finish_non_exhaustive()
    }
}

/// Refuses a level that is bound to be too large, before any time is spent on it.
pub(super) fn check_forecast(kit: &Kit, options: &Options) -> Result<(), String> {
    if kit.objects.len() > MAX_PIECES {
        let count = kit.objects.len();
        return Err(format!(
            "it has {count} objects, and {MAX_PIECES} is the most: join small ones, or split the level"
        ));
    }
    let triangles: usize = kit
        .originals
        .iter()
        .map(|original| original.triangles.len())
        .sum();
    let largest = kit
        .originals
        .iter()
        .max_by_key(|original| original.triangles.len());
    match largest.filter(|_| triangles * LEAST_TRIANGLE_BYTES > options.max_bytes) {
        Some(largest) => Err(format!(
            "its {triangles} distinct triangles cannot fit in {} bytes, and `{}` has {} of them: {FEWER_TRIANGLES}",
            options.max_bytes,
            largest.name,
            largest.triangles.len()
        )),
        None => Ok(()),
    }
}

/// FNV-1a, carried on from `seed`.
pub(super) fn hash(seed: u64, bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
    bytes.iter().fold(seed ^ 0xCBF2_9CE4_8422_2325, step)
}

/// The hash of the sources and then of the sections, so that a damaged file is made again too.
fn seal(fingerprint: u64, sections: &[u32]) -> [u32; 2] {
    let hash = hash(fingerprint, layout::bytes_of(sections));
    [hash as u32, (hash >> 32) as u32]
}

/// `words` are a level file.
pub(super) fn was_made_from(words: &[u32], fingerprint: u64) -> bool {
    words[offset_of!(Header, fingerprint) / 4..]
        .starts_with(&seal(fingerprint, &words[size_of::<Header>() / 4..]))
}

/// A table in which equal records are one.
pub(super) struct Distinct<T> {
    records: Vec<T>,
    indices: HashMap<T, usize>,
}

impl<T: Record + Eq + Hash> Distinct<T> {
    fn new() -> Self {
        Self {
            records: Vec::new(),
            indices: HashMap::new(),
        }
    }

    /// If the index does not fit, neither does the table, and the file is refused.
    pub fn index_of(&mut self, record: T) -> u16 {
        *self.indices.entry(record).or_insert_with(|| {
            self.records.push(record);
            self.records.len() - 1
        }) as u16
    }
}

pub(super) fn orientation(axes: [Vector; 3], scale: Vector) -> layout::Orientation {
    layout::Orientation::new(rotation_bits(axes), bits(scale).map(|bits| bits.max(1)))
}

/// The level's grid, in floating point.
pub(super) struct Ruler {
    pub grid: Grid,
    pub step: f64,
}

impl Ruler {
    fn new(bounds: &Aabb) -> Self {
        let reach = (bounds.size().reach() / 2.0 + 1.0) * 1.01;
        let shift = (reach * 4096.0 / f64::from(Grid::REACH)).log2().ceil() as u32;
        Self {
            grid: Grid {
                origin: bits(bounds.centre().map(f64::round)),
                shift,
            },
            step: f64::from(1 << shift) / 4096.0,
        }
    }

    pub fn measure(&self, point: Vector) -> Vector {
        (point - Vector::from(self.grid.origin) * (1.0 / 4096.0)) * self.step.recip()
    }

    /// With a step to spare, for the rounding of matrices.
    pub fn enclose(&self, bounds: &Aabb) -> GridBox {
        let low = self
            .measure(bounds.low)
            .0
            .map(|value| value.floor() as i32 - 1);
        GridBox::between(
            low,
            self.measure(bounds.high)
                .0
                .map(|value| value.ceil() as i32 + 1),
        )
    }
}

#[derive(Default)]
struct Sections([Vec<u32>; SECTIONS]);

impl Sections {
    /// Returns where the records went, in words. Only the last may leave part of a word.
    fn add<T: Record>(&mut self, section: Section, records: &[T]) -> Span {
        let words = &mut self.0[section as usize];
        let start = words.len() as u32;
        let word = |bytes: &[u8]| {
            bytes
                .iter()
                .rev()
                .fold(0, |word, &byte| word << 8 | u32::from(byte))
        };
        words.extend(layout::bytes_of(records).chunks(4).map(word));
        Span {
            start,
            end: words.len() as u32,
        }
    }

    fn count<T>(&self, section: Section) -> usize {
        4 * self.0[section as usize].len() / size_of::<T>()
    }

    fn bytes(&self, sections: &[Section]) -> usize {
        sections
            .iter()
            .map(|&section| self.count::<u8>(section))
            .sum()
    }

    fn into_words(self, grid: Grid, widest_occluder: u32, fingerprint: u64) -> Vec<u32> {
        let mut end = size_of::<Header>() as u32 / 4;
        let sections = self.0.each_ref().map(|words| {
            end += words.len() as u32;
            Span {
                start: end - words.len() as u32,
                end,
            }
        });
        let body = self.0.concat();
        let (magic, version, fingerprint) =
            (layout::MAGIC, layout::VERSION, seal(fingerprint, &body));
        let header = [Header {
            magic,
            version,
            words: end,
            fingerprint,
            grid,
            widest_occluder,
            sections,
        }];
        let header = layout::bytes_of(&header)
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(u32::from_le_bytes);
        header.chain(body).collect()
    }
}

pub(super) struct Contents<'a> {
    pub scene: &'a Scene,
    pub options: &'a Options,
    pub kit: &'a Kit,
    pub palette: &'a Palette,
    pub shapes: &'a [Shape],
}

impl Contents<'_> {
    pub fn write(&self, fingerprint: u64, mut warnings: Warnings) -> Result<Converted, String> {
        let (mut sections, ruler) = (Sections::default(), Ruler::new(&self.kit.bounds));
        let (mut materials, mut orientations) = (Distinct::new(), Distinct::new());
        for texture in self
            .palette
            .textures
            .slots
            .iter()
            .filter_map(|slot| slot.converted.as_ref())
        {
            let span = sections.add(Section::TextureFiles, texture.words());
            sections.add(Section::Textures, &[span]);
        }
        let mut first_meshes = Vec::new();
        for shape in self.shapes {
            first_meshes.push(sections.count::<layout::Mesh>(Section::Meshes));
            shape
                .chunks
                .iter()
                .for_each(|chunk| self.add_chunk(&mut sections, chunk, &mut materials));
        }
        let pieces = self.add_objects(
            &mut sections,
            &first_meshes,
            &ruler,
            &mut orientations,
            &mut warnings,
        );
        let (leaves, records) = occluders::place(self.kit, self.shapes, &ruler, &mut orientations);
        let counts = [
            ("pieces", pieces.len()),
            ("occluders", leaves.len()),
            ("materials", materials.records.len()),
            ("distinct rotations and scales", orientations.records.len()),
        ];
        if let Some((what, count)) = counts.into_iter().find(|&(_, count)| count > MAX_PIECES) {
            return Err(format!(
                "it comes to {count} {what}, and {MAX_PIECES} is the most: join small objects, or split the level"
            ));
        }
        sections.add(Section::Pieces, &tree::tree(pieces));
        sections.add(Section::OccluderTree, &tree::tree(leaves));
        sections.add(Section::Occluders, &records);
        sections.add(Section::Materials, &materials.records);
        sections.add(Section::Orientations, &orientations.records);

        let collision = self.add_collision(&mut sections, &mut warnings)?;

        let report = Report {
            collision,
            ..self.report(&sections, &warnings)
        };
        self.check_size(&report)?;
        let words = sections.into_words(ruler.grid, occluders::widest(&records), fingerprint);
        // `include_level!` relies on this check.
        LevelData::parse(&words).map_err(|error| error.to_string())?;
        Ok(Converted { words, report })
    }

    fn add_chunk(
        &self,
        sections: &mut Sections,
        chunk: &Chunk,
        materials: &mut Distinct<layout::Material>,
    ) {
        let (pivot, shift) = (bits(chunk.space.pivot), chunk.space.shift);
        let mesh = layout::Mesh {
            pivot,
            bounds: chunk.space.enclose(&chunk.bounds),
            first_detail: sections.count::<layout::Detail>(Section::Details) as u32,
            first_step: sections.count::<layout::Step>(Section::Steps) as u32,
            least: chunk.steps.least,
            details: chunk.details.len() as u8,
            shift,
            flags: u32::from(pivot != [0; 3] || shift != 0) * layout::Mesh::DISPLACED,
        };
        sections.add(Section::Meshes, &[mesh]);
        sections.add(Section::Steps, &chunk.steps.by_direction);
        for detail in &chunk.details {
            let records = || detail.clusters.iter().map(|cluster| cluster.record);
            let record = layout::Detail {
                first_cluster: sections.count::<layout::Cluster>(Section::Clusters) as u32,
                clusters: detail.clusters.len() as u16,
                polygons: records().fold(0, |sum, record| record.polygons.saturating_add(sum)),
                corners: records().map(|record| u32::from(record.corners)).sum(),
            };
            sections.add(Section::Details, &[record]);
            for cluster in &detail.clusters {
                let commands = sections.add(Section::Commands, &cluster.commands);
                let material = materials.index_of(self.palette.record(cluster.material));
                sections.add(
                    Section::Clusters,
                    &[layout::Cluster {
                        commands,
                        material,
                        ..cluster.record
                    }],
                );
            }
        }
    }

    /// Returns the leaves of the tree of pieces.
    fn add_objects(
        &self,
        sections: &mut Sections,
        first_meshes: &[usize],
        ruler: &Ruler,
        orientations: &mut Distinct<layout::Orientation>,
        warnings: &mut Warnings,
    ) -> Vec<Node> {
        let (mut names, mut pieces) = (Names::default(), Vec::new());
        for (index, (object, node)) in self.kit.objects.iter().zip(&self.scene.nodes).enumerate() {
            let (first_mesh, chunks) = object.original.map_or((0, &[][..]), |at| {
                (first_meshes[at], &self.shapes[at].chunks)
            });
            pieces.extend((first_mesh..).zip(chunks).map(|(mesh, chunk)| Node {
                bounds: ruler.enclose(&chunk.bounds.transformed(&object.place.affine())),
                links: [index as u16, mesh as u16],
            }));
            let occludes =
                object.mover.is_none() && chunks.iter().any(|chunk| !chunk.blocks.is_empty());
            let record = layout::Object {
                position: bits(object.place.translation),
                orientation: orientations
                    .index_of(orientation(axes_of(&object.place), object.place.scale)),
                flags: u16::from(object.mover == Some(index)) * layout::Object::MOVING
                    + u16::from(occludes) * layout::Object::OCCLUDES,
                first_mesh: first_mesh as u16,
                meshes: chunks.len() as u16,
                name: names.offset_of(&node.name),
            };
            sections.add(Section::Objects, &[record]);
            names.add_properties(self.scene, index, warnings);
            if let Some(camera) = node.camera {
                let everything = Aabb::around([
                    self.kit.bounds.low,
                    self.kit.bounds.high,
                    object.place.translation,
                ]);
                let camera = names::camera(
                    camera,
                    &object.place,
                    self.options.mesh.scale,
                    everything.size().length(),
                );
                let (projection, view) = (camera.projection.to_bits(), camera.view.to_bits());
                sections.add(
                    Section::Cameras,
                    &[layout::Camera {
                        object: index as u32,
                        projection,
                        view,
                    }],
                );
            }
        }
        sections.add(Section::NameOrder, &names::name_order(self.scene));
        sections.add(Section::Properties, &names.properties);
        sections.add(Section::Numbers, &names.numbers);
        sections.add(Section::Text, &names.text);
        pieces
    }

    fn add_collision(
        &self,
        sections: &mut Sections,
        warnings: &mut Warnings,
    ) -> Result<Option<CollisionReport>, String> {
        let Some(options) = &self.options.mesh.collision else {
            return Ok(None);
        };
        let object_of = |node: usize| {
            let index = self.kit.objects[node].mover.unwrap_or(node);
            let Object { place, mover, .. } = &self.kit.objects[index];
            let layout::Orientation {
                rotation, scale, ..
            } = orientation(axes_of(place), place.scale);
            let transform = Transform::at(Vec3::from_bits(bits(place.translation)))
                .with_rotation(Mat3::from_bits(rotation))
                .with_scale(Vec3::from_bits(scale));
            Some(collision::Object {
                index: index as u16,
                moving: mover.is_some(),
                transform,
            })
        };
        // An artist's coarser levels are not solid.
        let mut scene = Cow::Borrowed(self.scene);
        for node in (0..self.kit.objects.len()).filter(|&node| self.kit.is_coarser[node]) {
            scene.to_mut().nodes[node].mesh = None;
        }
        let section = collision::section(&scene, self.options.mesh.scale, &object_of, options)?;
        sections.add(Section::Collision, &section.words);
        section
            .warnings
            .iter()
            .for_each(|warning| warnings.push(warning));
        Ok(Some(section.report))
    }

    fn report(&self, sections: &Sections, warnings: &Warnings) -> Report {
        use Section::*;
        let Kit {
            objects, originals, ..
        } = self.kit;
        let shown = objects.iter().filter_map(|object| object.original);
        let mut sizes = vec![
            (
                "meshes",
                sections.bytes(&[Materials, Meshes, Details, Steps, Clusters, Commands]),
            ),
            ("textures", sections.bytes(&[Textures, TextureFiles])),
            ("occluders", sections.bytes(&[OccluderTree, Occluders])),
            ("collision", sections.bytes(&[Collision])),
        ];
        let all = size_of::<Header>()
            + sections
                .0
                .iter()
                .map(|words| 4 * words.len())
                .sum::<usize>();
        sizes.push((
            "objects",
            all - sizes.iter().map(|(_, bytes)| bytes).sum::<usize>(),
        ));
        Report {
            objects: objects.len(),
            moving: objects
                .iter()
                .enumerate()
                .filter(|&(index, object)| object.mover == Some(index))
                .count(),
            cameras: sections.count::<layout::Camera>(Cameras),
            triangles: shown.map(|index| originals[index].triangles.len()).sum(),
            distinct_triangles: originals
                .iter()
                .map(|original| original.triangles.len())
                .sum(),
            dropped_triangles: self
                .shapes
                .iter()
                .map(|shape| shape.dropped_triangles)
                .sum(),
            meshes: originals.len(),
            chunks: sections.count::<layout::Mesh>(Meshes),
            details: sections.count::<layout::Detail>(Details),
            occluders: sections.count::<layout::Occluder>(Occluders),
            textures: self
                .palette
                .textures
                .slots
                .iter()
                .map(ToString::to_string)
                .collect(),
            collision: None,
            sizes,
            warnings: warnings.as_slice().to_vec(),
        }
    }

    fn check_size(&self, report: &Report) -> Result<(), String> {
        let (bytes, limit) = (report.bytes(), self.options.max_bytes);
        if bytes <= limit {
            return Ok(());
        }
        let words = |shape: &Shape| {
            let clusters = shape
                .chunks
                .iter()
                .flat_map(|chunk| &chunk.details)
                .flat_map(|detail| &detail.clusters);
            clusters
                .map(|cluster| cluster.commands.len())
                .sum::<usize>()
        };
        let largest = self
            .shapes
            .iter()
            .map(words)
            .zip(&self.kit.originals)
            .max_by_key(|&(words, _)| words);
        let remedy = match (report.sizes.iter().max_by_key(|(_, bytes)| bytes), largest) {
            (Some(("meshes", _)), Some((words, mesh))) => {
                format!(
                    "The mesh of `{}` alone takes {}: {FEWER_TRIANGLES}",
                    mesh.name,
                    4 * words
                )
            }
            (Some(("textures", _)), _) => {
                "Give the textures fewer bytes (`--texture-bytes`)".into()
            }
            (Some(("collision", _)), _) => {
                "Allow collision a larger error (`--collision-error`)".into()
            }
            _ => "Join small objects, or split the level".into(),
        };
        Err(format!(
            "it takes {bytes} bytes, and {limit} are allowed: {}. {remedy}",
            report.breakdown()
        ))
    }
}

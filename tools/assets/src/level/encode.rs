//! Turns one level of detail into clusters of commands.

use nds_gx::gx::{Commands, Recorder};
use nds_gx::level::write::{self as layout, FACING_ONE, FACING_SHIFT, GridBox};

use super::bvh::Aabb;
use super::palette::Palette;
use crate::mesh::Options;
use crate::mesh::optimize::grid::{Grid, Point};
use crate::mesh::optimize::strips::Run;
use crate::mesh::optimize::{self, Geometry, Plan, encode, subdivide};
use crate::mesh::scene::Triangle;
use crate::mesh::textures::atlas;
use crate::mesh::vector::{Vector, area_normal};

const ONE: f64 = 4096.0;

/// How far a vertex may be from its pivot, in list units.
const REACH: f64 = 7.99;

/// A cluster must fit the RAM even if every polygon is clipped, so it is small.
const CLUSTER_POLYGONS: usize = 64;

/// Where a mesh's lists lie in its object's space.
///
/// The pivot is whole and the scale is a power of two, so that the DS need round neither, and
/// tiles meet exactly.
#[derive(Clone, Copy)]
pub(super) struct ListSpace {
    pub pivot: Vector,
    pub shift: u8,
}

impl ListSpace {
    pub fn new(bounds: &Aabb, least_shift: u8) -> Self {
        let reach = |pivot: Vector| {
            (bounds.low - pivot)
                .reach()
                .max((bounds.high - pivot).reach())
        };
        let pivot = if reach(Vector::ZERO) <= REACH {
            Vector::ZERO
        } else {
            bounds.centre().map(f64::round)
        };
        let shift = (reach(pivot) / REACH).log2().ceil() as u8;
        Self {
            pivot,
            shift: shift.max(least_shift),
        }
    }

    pub fn step(&self) -> f64 {
        f64::from(1 << self.shift) / ONE
    }

    /// Halves go the same way on both sides of the pivot, as they must for tiles to meet.
    fn point(&self, position: Vector) -> Point {
        (position - self.pivot)
            .0
            .map(|value| (value / self.step() + 0.501).floor() as i16)
    }

    pub fn enclose(&self, bounds: &Aabb) -> GridBox {
        let [low, high] = [bounds.low, bounds.high].map(|corner| self.point(corner).map(i32::from));
        GridBox::between(low, high)
    }
}

pub(super) struct Cluster {
    pub material: usize,
    pub commands: Vec<u32>,
    /// Without its place in the file, or its material.
    pub record: layout::Cluster,
    pub runs: Vec<Vec<Polygon>>,
}

/// What decides whether a polygon is stored, and what it then takes.
pub(super) struct Polygon {
    pub normal: Vector,
    pub corners: usize,
}

pub(super) struct Encoder<'a> {
    pub palette: &'a Palette,
    pub options: &'a Options,
    pub space: ListSpace,
    pub bounds: Aabb,
}

impl Encoder<'_> {
    pub fn clusters(&self, triangles: &[Triangle]) -> Result<Vec<Cluster>, String> {
        let Self { palette, space, .. } = self;
        let mut triangles = triangles.to_vec();
        atlas::keep_in_cells(&mut triangles, &palette.textures);
        subdivide::fit_textures(&mut triangles, |material| palette.textures.space(material))?;
        triangles.sort_by_key(|triangle| triangle.material);
        let size = self.bounds.size().reach();
        let grid = Grid {
            offset: space.pivot.0.map(|value| (value * ONE) as i32),
            scale: 1 << (12 + space.shift),
            size,
            tolerance: (size * self.options.position_error).max(2.0 * space.step()),
        };
        let mut clusters = Vec::new();
        for members in triangles.chunk_by(|a, b| a.material == b.material) {
            let material = members[0].material;
            let look = &palette.looks[material];
            let plan = Plan {
                attributes: look.attributes(palette.textures.space(material), look.sends_colors()),
                texel_error: self.options.texel_error,
                cluster_polygons: self.options.cluster_polygons.min(CLUSTER_POLYGONS),
                cluster_by_facing: !look.double_sided,
            };
            let snapped = members.iter().map(|triangle| {
                (
                    triangle,
                    triangle.positions().map(|position| space.point(position)),
                )
            });
            let snapped =
                snapped.filter(|(_, points)| area_normal(points.map(Vector::from)) != Vector::ZERO);
            let geometry = optimize::part(snapped, &grid, &plan).map_err(|cause| {
                format!("material `{}`: {cause}", palette.materials[material].name)
            })?;
            let filled = geometry.clusters.iter().filter(|runs| !runs.is_empty());
            clusters.extend(filled.map(|runs| self.cluster(&geometry, runs, material)));
        }
        Ok(clusters)
    }

    fn cluster(&self, geometry: &Geometry, runs: &[Run], material: usize) -> Cluster {
        let mut recorder = Recorder::new(Vec::new());
        encode::commands(&geometry.vertices, runs).for_each(|command| recorder.send(&command));
        let centre = Vector::from(self.space.enclose(&self.bounds).centre);
        let mut planes = Vec::new();
        let mut polygon = |polygon: optimize::Polygon| {
            let points = [0, 1, 2].map(|corner| {
                Vector::from(geometry.vertices[polygon.corner(corner)].point) - centre
            });
            let normal = area_normal(points).normalized().unwrap_or_default();
            planes.push((normal, normal.dot(points[0])));
            Polygon {
                normal,
                corners: polygon.len(),
            }
        };
        let runs: Vec<Vec<_>> = runs
            .iter()
            .map(|run| run.polygons().map(&mut polygon).collect())
            .collect();
        let facing = if self.palette.looks[material].double_sided {
            ANY_FACING
        } else {
            facing(&planes)
        };
        Cluster {
            material,
            commands: recorder.list().expect("a `Vec` grows").packed().to_vec(),
            record: layout::Cluster {
                polygons: planes.len() as u16,
                corners: runs
                    .iter()
                    .flatten()
                    .map(|polygon| polygon.corners as u16)
                    .sum(),
                ..facing
            },
            runs,
        }
    }
}

const ANY_FACING: layout::Cluster = layout::Cluster {
    commands: layout::Span { start: 0, end: 0 },
    axis: [0; 3],
    spread: 0,
    plane: i16::MIN,
    material: 0,
    polygons: 0,
    corners: 0,
};

/// A polygon faces away if normal·eye < offset, and normal·eye ≤ axis·eye + |normal − axis| |eye|.
fn facing(planes: &[(Vector, f64)]) -> layout::Cluster {
    /// For the rounding of the eye, in its own steps.
    const SLACK: f64 = 4.0;
    let one = f64::from(FACING_ONE);
    let middle = Aabb::around(planes.iter().map(|&(normal, _)| normal)).centre();
    let axis = (middle * one).map(f64::round);
    let spread = planes
        .iter()
        .map(|&(normal, _)| (normal * one - axis).length())
        .fold(0.0, f64::max)
        .ceil();
    let plane = planes
        .iter()
        .map(|&(_, offset)| offset)
        .fold(f64::MAX, f64::min);
    layout::Cluster {
        axis: axis.0.map(|value| value as i8),
        spread: spread as u8,
        plane: (plane / f64::from(1 << FACING_SHIFT) - SLACK).floor() as i16,
        ..ANY_FACING
    }
}

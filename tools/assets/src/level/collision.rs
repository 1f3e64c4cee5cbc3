//! A level's collision: one mesh for each distinct piece, and a tree over where they stand.

use std::collections::{BTreeMap, HashMap};

use nds_gx::collide::MAX_SIZE;
use nds_gx::collide::write::{self, AXIS_BITS, AXIS_LIMIT, Grid};
use nds_gx::math::{Fixed, Transform, Vec3};
use rayon::prelude::*;

pub(crate) use crate::mesh::collision::Section;
use crate::mesh::collision::tree::{Bounds, Tree};
use crate::mesh::collision::{Face, Role, Shape, finest_grid, roles, stated, step_of, tag_names};
use crate::mesh::scene::{Affine, Scene};
use crate::mesh::vector::{Vector, area_normal, bounds};
use crate::mesh::{CollisionOptions, CollisionReport};

/// Copies of a piece may differ by this share of its size, as an exporter's rounding makes them.
const COPY_TOLERANCE: f64 = 1e-4;

/// How many pieces with the same materials a new one is compared with.
const MAX_COMPARISONS: usize = 64;

/// What the game knows a node as.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Object {
    pub index: u16,
    pub moving: bool,
    /// Where the game finds it at rest.
    pub transform: Transform,
}

/// Faces that several objects may share.
struct Piece {
    faces: Vec<Face>,
    /// The first node that shows it.
    node: usize,
    /// The most that any of them enlarges it.
    scale: f64,
    /// A moving object's transform places it as it is. Others are stored at their largest size.
    moves: bool,
    /// The most that a copy differs from it.
    mismatch: f64,
}

/// Whether a piece moves, and each face's material and whether it is exact: what copies share.
type Likeness = (bool, Vec<(usize, bool)>);

#[derive(Default)]
struct Pieces {
    all: Vec<Piece>,
    by_likeness: HashMap<Likeness, Vec<usize>>,
}

/// The collision section of a level whose coordinates are the scene's times `scale`.
pub(crate) fn section(
    scene: &Scene,
    scale: f64,
    object_of: &dyn Fn(usize) -> Option<Object>,
    options: &CollisionOptions,
) -> Result<Section, String> {
    options.check()?;
    let tags = tag_names(&scene.materials)?;
    let Layout {
        pieces,
        fixed,
        moving,
    } = Layout::of(scene, scale, object_of);
    let blame = |node: usize, cause: String| {
        format!(
            "object `{}` cannot be made solid: {cause}",
            scene.nodes[node].name
        )
    };
    let shapes: Vec<_> = pieces
        .all
        .par_iter()
        .map(|piece| {
            piece
                .shape(options)
                .map_err(|cause| blame(piece.node, cause))
        })
        .collect();
    let shapes: Vec<Shape> = shapes.into_iter().collect::<Result<_, _>>()?;

    let mut instances = Vec::new();
    for Fixture {
        node,
        object,
        piece,
        place,
    } in fixed
    {
        let place = scaling(pieces.all[piece].scale.recip()).then(&place);
        let too_large = || {
            blame(
                node,
                format!("it is over {MAX_SIZE} units across, or too far from the origin"),
            )
        };
        instances.push(instance(&shapes[piece], piece, object, &place).ok_or_else(too_large)?);
    }
    if instances.len() > 1 << 16 {
        return Err(format!(
            "collision can hold 65,536 objects, and the level has {}",
            instances.len()
        ));
    }
    let movers = moving.into_iter().map(|(object, mesh)| {
        let radius = shapes[mesh]
            .points()
            .map(Vector::length)
            .fold(0.0, f64::max);
        // A rounded rotation can lengthen a little.
        write::Mover {
            mesh,
            object,
            radius: stated(radius * 1.01 + 0.01),
        }
    });
    let meshes = shapes.iter().map(|shape| shape.mesh.clone()).collect();
    let level = arranged(&instances, movers.collect(), meshes)?;

    let error = shapes.iter().map(|shape| shape.error).fold(0.0, f64::max);
    let words = level.to_section(stated(error), &tags);
    let report = CollisionReport::new(&shapes, level.instances.len() + level.movers.len(), &words);
    Ok(Section {
        warnings: report.warnings(options),
        words,
        report,
    })
}

/// A piece that stays where it is.
struct Fixture {
    node: usize,
    object: u16,
    piece: usize,
    place: Affine,
}

struct Layout {
    pieces: Pieces,
    fixed: Vec<Fixture>,
    /// Objects, and their pieces.
    moving: Vec<(u16, usize)>,
}

impl Layout {
    fn of(scene: &Scene, scale: f64, object_of: &dyn Fn(usize) -> Option<Object>) -> Self {
        let (roles, pose) = (
            roles(scene, |node| scene.nodes[node].mesh.is_some()),
            scene.rest_pose(),
        );
        let (mut pieces, mut fixed) = (Pieces::default(), Vec::new());
        let mut shared = HashMap::new();
        let mut moving_faces: BTreeMap<u16, (usize, f64, Vec<Face>)> = BTreeMap::new();
        for (node, &role) in roles.iter().enumerate() {
            let owner = match role {
                Role::None => continue,
                Role::Own => node,
                Role::ShapeOf(subject) => subject,
            };
            let Some(object) = scene.lineage(owner).find_map(object_of) else {
                continue;
            };
            let (source, is_exact) = (&scene.nodes[node], role != Role::Own);
            let faces = || faces_of(scene, node, &pose, is_exact);
            let place = if source.skin.is_some() {
                Affine::IDENTITY
            } else {
                pose[node]
            }
            .then(&scaling(scale));
            if object.moving {
                let rest = affine(&object.transform);
                let (.., all) =
                    moving_faces
                        .entry(object.index)
                        .or_insert((node, stretch(&rest), Vec::new()));
                let inwards = rest.inverse().map(|inverse| place.then(&inverse));
                all.extend(
                    inwards
                        .iter()
                        .flat_map(|inwards| faces().into_iter().map(|face| moved(face, inwards))),
                );
            } else if stretch(&place) > 0.0 {
                let key = (source.mesh, source.skin, is_exact);
                if let Some((piece, onto_copy)) = *shared
                    .entry(key)
                    .or_insert_with(|| pieces.add(faces(), node, false))
                {
                    let place = onto_copy.then(&place);
                    pieces.all[piece].scale = pieces.all[piece].scale.max(stretch(&place));
                    fixed.push(Fixture {
                        node,
                        object: object.index,
                        piece,
                        place,
                    });
                }
            }
        }
        let moving = moving_faces
            .into_iter()
            .filter_map(|(object, (node, scale, faces))| {
                let (piece, _) = pieces.add(faces, node, true)?;
                pieces.all[piece].scale = pieces.all[piece].scale.max(scale);
                Some((object, piece))
            });
        Self {
            moving: moving.collect(),
            pieces,
            fixed,
        }
    }
}

impl Pieces {
    /// The piece that has these faces, and how to move it onto them.
    fn add(&mut self, faces: Vec<Face>, node: usize, moves: bool) -> Option<(usize, Affine)> {
        faces.first()?;
        let materials = faces
            .iter()
            .map(|face| (face.material, face.is_exact))
            .collect();
        let alike = self.by_likeness.entry((moves, materials)).or_default();
        for &index in alike.iter().rev().take(MAX_COMPARISONS) {
            let piece = &mut self.all[index];
            if let Some((motion, mismatch)) = piece.motion_onto(&faces) {
                piece.mismatch = piece.mismatch.max(mismatch);
                return Some((index, motion));
            }
        }
        alike.push(self.all.len());
        self.all.push(Piece {
            faces,
            node,
            scale: 0.0,
            moves,
            mismatch: 0.0,
        });
        Some((self.all.len() - 1, Affine::IDENTITY))
    }
}

impl Piece {
    /// The rigid motion that makes it into `copy`, and how well, if there is one.
    fn motion_onto(&self, copy: &[Face]) -> Option<(Affine, f64)> {
        let (low, high) = bounds(self.faces.iter().flat_map(|face| face.corners));
        let fit = |motion: Affine| {
            let corners = self
                .faces
                .iter()
                .zip(copy)
                .flat_map(|(own, other)| own.corners.into_iter().zip(other.corners));
            let mut distances = corners.map(|(own, other)| (motion.point(own) - other).length());
            let limit = (high - low).reach() * COPY_TOLERANCE;
            Some((
                motion,
                distances.try_fold(0.0, |worst, distance| {
                    (distance <= limit).then(|| distance.max(worst))
                })?,
            ))
        };
        fit(Affine::IDENTITY).or_else(|| {
            let area = |index: &usize| area_normal(self.faces[*index].corners).length();
            let largest = (0..copy.len())
                .max_by(|a, b| area(a).total_cmp(&area(b)))
                .filter(|_| !self.moves)?;
            fit(frame(&self.faces[largest])?
                .inverse()?
                .then(&frame(&copy[largest])?))
        })
    }

    fn shape(&self, options: &CollisionOptions) -> Result<Shape, String> {
        let (stored, left) = if self.moves {
            (1.0, self.scale)
        } else {
            (self.scale, 1.0)
        };
        let faces: Vec<_> = self
            .faces
            .iter()
            .map(|&face| moved(face, &scaling(stored)))
            .collect();
        Shape::new(&faces, options, left, self.mismatch * self.scale)
    }
}

/// A node's faces in its mesh's space, or with a skin in the scene's.
fn faces_of(scene: &Scene, node: usize, pose: &[Affine], is_exact: bool) -> Vec<Face> {
    let node = &scene.nodes[node];
    let joints = node.skin.map(|skin| scene.skins[skin].matrices(pose));
    let triangles = node
        .mesh
        .iter()
        .flat_map(|&mesh| &scene.meshes[mesh].triangles);
    let posed = triangles.map(|&triangle| match &joints {
        Some(joints) => triangle.transformed(|corner| corner.influences.blend(joints)),
        None => triangle,
    });
    posed
        .map(|triangle| Face {
            corners: triangle.positions(),
            material: triangle.material,
            is_exact,
        })
        .collect()
}

/// A placed mesh and its box, unless it is out of range.
fn instance(
    shape: &Shape,
    mesh: usize,
    object: u16,
    place: &Affine,
) -> Option<(write::Instance, Bounds)> {
    let Grid { origin, exponent } = shape.mesh.grid;
    let [x, y, z] = place.point(vector(origin)).0.map(Fixed::checked_from_f64);
    let axes = place
        .axes
        .map(|axis| (axis * 2f64.powi(exponent + AXIS_BITS as i32)).map(f64::round));
    let (low, high) = bounds(shape.points().map(|point| place.point(point)));
    // The DS rounds the origin, the axes and each corner.
    let margin = Vector::ONE * (3.0 * Fixed::EPSILON.to_f64());
    let (low, high) = (low - margin, high + margin);
    let fits = (high - low).reach() <= MAX_SIZE.to_f64()
        && axes.iter().all(|axis| axis.reach() < AXIS_LIMIT as f64);
    let axes = axes.map(|axis| axis.0.map(|part| part as i32));
    fits.then_some((
        write::Instance {
            mesh,
            object,
            origin: Vec3::new(x?, y?, z?),
            axes,
        },
        (low, high),
    ))
}

fn arranged(
    instances: &[(write::Instance, Bounds)],
    movers: Vec<write::Mover>,
    meshes: Vec<write::Mesh>,
) -> Result<write::Level, String> {
    let corners = instances.iter().flat_map(|&(_, (low, high))| [low, high]);
    let (low, high) = if instances.is_empty() {
        Default::default()
    } else {
        bounds(corners)
    };
    let grid = finest_grid(low, high, Grid::LEVEL_EXPONENTS)
        .ok_or("the level is too large for collision: scale it down")?;
    let on_grid = |point: Vector| (point - vector(grid.origin)) * step_of(grid.exponent).recip();
    let boxes: Vec<_> = instances
        .iter()
        .map(|&(_, (low, high))| (on_grid(low), on_grid(high)))
        .collect();
    let tree = Tree::new(&boxes, 1);
    let instances = tree.order.iter().map(|&index| instances[index].0).collect();
    Ok(write::Level {
        grid,
        nodes: tree.stored_nodes(),
        instances,
        movers,
        meshes,
    })
}

fn moved(face: Face, place: &Affine) -> Face {
    let [a, b, c] = face.corners.map(|corner| place.point(corner));
    Face {
        corners: if place.mirrors() {
            [a, c, b]
        } else {
            [a, b, c]
        },
        ..face
    }
}

/// Axes at right angles that turn with a face.
fn frame(
    &Face {
        corners: [a, b, c], ..
    }: &Face,
) -> Option<Affine> {
    let (x, z) = ((b - a).normalized()?, area_normal([a, b, c]).normalized()?);
    Some(Affine {
        axes: [x, z.cross(x), z],
        origin: a,
    })
}

/// The most that a transform lengthens anything; a little more, if it shears.
fn stretch(place: &Affine) -> f64 {
    let row_sum = |axis: &Vector| {
        place
            .axes
            .iter()
            .map(|other| axis.dot(*other).abs())
            .sum::<f64>()
    };
    place.axes.iter().map(row_sum).fold(0.0, f64::max).sqrt()
}

fn scaling(scale: f64) -> Affine {
    Affine::IDENTITY * scale
}

fn affine(transform: &Transform) -> Affine {
    let axes = [0, 1, 2].map(|axis| {
        vector(transform.rotation.rows[axis]) * transform.scale.to_array()[axis].to_f64()
    });
    Affine {
        axes,
        origin: vector(transform.position),
    }
}

fn vector(vector: Vec3) -> Vector {
    Vector(vector.to_array().map(Fixed::to_f64))
}

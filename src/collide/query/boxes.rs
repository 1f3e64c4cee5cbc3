//! Overlaps in which one side is a box, by separating axes.

use super::{Shape, Source, Touch, keep_least};
use crate::collide::search::{Label, Piece, Region, Search, Visitor, assert_small, faces};
use crate::collide::unit::{Share, Unit, saturating_add, saturating_sub};
use crate::collide::{Capsule, Contact, MAX_SIZE};
use crate::cull::RangeCube;
use crate::math::{Fixed, Vec3};

const AXES: [Unit; 3] = [Unit::X, Unit::Y, Unit::Z];

struct BoxOverlap<'a> {
    cube: &'a RangeCube,
    deepest: Option<Touch>,
}

impl Visitor for BoxOverlap<'_> {
    fn visit(&mut self, piece: &Piece, _: &mut Region) {
        let touch = if piece.radius == Fixed::ZERO {
            box_in_triangle(self.cube, piece)
        } else {
            box_in_capsule(self.cube, piece)
        };
        if let Some(touch) = touch {
            keep_least(&mut self.deepest, touch);
        }
    }

    fn visit_solid(&mut self, solid: &RangeCube, label: Label) -> bool {
        let (low, high) = (self.cube.min(), self.cube.max());
        if let Some((depth, normal)) =
            shortest_way_out(self.cube, &[solid.min(), solid.max()], AXES)
        {
            let middle = RangeCube::new(low.max(solid.min()), high.min(solid.max())).center();
            keep_least(
                &mut self.deepest,
                touch(depth, normal, onto_face(solid, normal, middle), label),
            );
        }
        true
    }
}

#[track_caller]
pub(in crate::collide) fn overlap_box(source: &dyn Source, cube: &RangeCube) -> Option<Contact> {
    assert_small(cube.min(), cube.max(), Fixed::ZERO);
    let region = Region::new(cube.min(), cube.max(), Fixed::ZERO, Vec3::ZERO);
    let mut overlap = BoxOverlap {
        cube,
        deepest: None,
    };
    source(&mut Search::new(region, &mut overlap));
    overlap.deepest.map(|touch| touch.overlap_contact())
}

fn box_in_triangle(cube: &RangeCube, piece: &Piece) -> Option<Touch> {
    let (depth, normal) = out_of_triangle(cube, &piece.corners)?;
    Some(touch(
        depth,
        normal,
        point_within(cube, &piece.corners),
        piece.label,
    ))
}

fn box_in_capsule(cube: &RangeCube, piece: &Piece) -> Option<Touch> {
    let [start, end, _] = piece.corners;
    let mut touch = capsule_in_box(
        &Shape::new(&Capsule::new(start, end, piece.radius)),
        cube,
        piece.label,
    )?;
    touch.point = saturating_add(touch.point(), touch.normal.times(touch.clearance)).to_bits();
    touch.normal = -touch.normal;
    Some(touch)
}

/// A capsule's contact with a box whose inside counts.
pub(super) fn capsule_in_box(shape: &Shape, cube: &RangeCube, label: Label) -> Option<Touch> {
    let (base, top) = (shape.base, shape.base + shape.axis);
    if let Some((depth, away)) = out_of_triangle(cube, &[base, top, top]) {
        let normal = -away;
        // Once the axis has come out, the point is where it touches the box.
        let moved =
            [base, top, top].map(|end| saturating_add(end, normal.times(depth - Fixed::EPSILON)));
        return Some(touch(
            depth + shape.radius,
            normal,
            point_within(cube, &moved),
            label,
        ));
    }
    let mut nearest = None;
    faces(cube, |corners| {
        keep_least(
            &mut nearest,
            shape.approach(&Piece::triangle(corners, label)),
        );
    });
    nearest.filter(|touch| touch.clearance <= Fixed::ZERO)
}

fn touch(depth: Fixed, normal: Unit, point: Vec3, label: Label) -> Touch {
    Touch {
        clearance: -depth,
        label,
        normal,
        point: point.to_bits(),
    }
}

/// How far, and which way, a box must move to leave a triangle, unless they are apart.
fn out_of_triangle(cube: &RangeCube, corners: &[Vec3; 3]) -> Option<(Fixed, Unit)> {
    let [a, b, c] = *corners;
    let across = [b - a, c - b, a - c].into_iter().flat_map(|edge| {
        AXES.into_iter()
            .filter_map(move |axis| Unit::across(edge.to_bits(), axis.0))
    });
    shortest_way_out(
        cube,
        corners,
        Unit::normal_of(corners)
            .into_iter()
            .chain(AXES)
            .chain(across),
    )
}

/// Of two ways that are as short, the earlier axis wins.
fn shortest_way_out(
    cube: &RangeCube,
    points: &[Vec3],
    axes: impl IntoIterator<Item = Unit>,
) -> Option<(Fixed, Unit)> {
    let size = cube.max() - cube.min();
    let mut best: Option<(Fixed, Unit)> = None;
    for way in axes.into_iter().flat_map(|axis| [axis, -axis]) {
        let rearmost = Unit(way.0.map(|part| part.min(0))).along(size);
        let foremost = points
            .iter()
            .map(|&point| way.along(point - cube.min()))
            .max()?;
        let depth = foremost - rearmost;
        if depth < Fixed::ZERO {
            return None;
        }
        best = best
            .filter(|&(least, _)| least <= depth)
            .or(Some((depth, way)));
    }
    best
}

/// `point`, moved onto the face of the box that looks along the axis `normal`.
fn onto_face(cube: &RangeCube, normal: Unit, point: Vec3) -> Vec3 {
    let moved = saturating_add(point, normal.times(MAX_SIZE));
    moved.max(cube.min()).min(cube.max())
}

/// The middle of the part of a triangle that is in a box.
fn point_within(cube: &RangeCube, corners: &[Vec3; 3]) -> Vec3 {
    let size = cube.max() - cube.min();
    // Six planes add at most six corners.
    let mut polygon: heapless::Vec<Vec3, 9> = corners
        .iter()
        .map(|&corner| saturating_sub(corner, cube.min()))
        .collect();
    for (inwards, offset) in AXES
        .into_iter()
        .flat_map(|axis| [(axis, Fixed::ZERO), (-axis, axis.along(size))])
    {
        let inside = |point: Vec3| (inwards.along(point) + offset).wide();
        let mut kept = heapless::Vec::new();
        for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let (here, there) = (inside(from), inside(to));
            if here >= 0 {
                _ = kept.push(from);
            }
            if here.signum() * there.signum() < 0 {
                _ = kept.push(from + Share::new(here.abs(), (here - there).abs()).of(to - from));
            }
        }
        // Rounding can put a triangle that only touches the box just outside it.
        if !kept.is_empty() {
            polygon = kept;
        } else if let Some(&nearest) = polygon.iter().max_by_key(|&&point| inside(point)) {
            polygon = [nearest].into_iter().collect();
        }
    }
    let sum = polygon.iter().fold(Vec3::ZERO, |sum, &point| {
        sum + point.max(Vec3::ZERO).min(size)
    });
    cube.min() + sum / polygon.len() as i32
}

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
    /// The triangle of the deepest contact, whose point is worked out only at the end.
    triangle: Option<[Vec3; 3]>,
}

impl BoxOverlap<'_> {
    fn keep(&mut self, touch: Touch, triangle: Option<[Vec3; 3]>) {
        let bits = |triangle: Option<[Vec3; 3]>| triangle.map(|corners| corners.map(Vec3::to_bits));
        if keep_least(&mut self.deepest, touch)
            || self.deepest == Some(touch) && bits(triangle) < bits(self.triangle)
        {
            self.triangle = triangle;
        }
    }
}

impl Visitor for BoxOverlap<'_> {
    fn visit(&mut self, piece: &Piece, _: &mut Region) {
        let least = self.deepest.map_or(Fixed::ZERO, |touch| -touch.clearance);
        if piece.radius != Fixed::ZERO {
            if let Some(touch) = box_in_capsule(self.cube, piece) {
                self.keep(touch, None);
            }
        } else if let Some((depth, normal)) = out_of_triangle(self.cube, &piece.corners, least) {
            self.keep(
                touch(depth, normal, Vec3::ZERO, piece.label),
                Some(piece.corners),
            );
        }
    }

    fn visit_solid(&mut self, solid: &RangeCube, label: Label) -> bool {
        let (low, high) = (self.cube.min(), self.cube.max());
        if let Some((depth, normal)) =
            shortest_way_out(self.cube, &[solid.min(), solid.max()], AXES, Fixed::ZERO)
        {
            let middle = RangeCube::new(low.max(solid.min()), high.min(solid.max())).center();
            self.keep(
                touch(depth, normal, onto_face(solid, normal, middle), label),
                None,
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
        triangle: None,
    };
    source(&mut Search::new(region, &mut overlap));
    let mut contact = overlap.deepest?.overlap_contact();
    if let Some(corners) = &overlap.triangle {
        contact.point = point_within(cube, corners, Vec3::ZERO);
    }
    Some(contact)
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
    if let Some((depth, away)) = out_of_triangle(cube, &[base, top, top], Fixed::ZERO) {
        let normal = -away;
        // Once the axis has come out, the point is where it touches the box.
        let shift = normal.times(depth - Fixed::EPSILON);
        return Some(touch(
            depth + shape.radius,
            normal,
            point_within(cube, &[base, top, top], shift),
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

/// How far, and which way, a box must move to leave a triangle, unless that is under `least`.
fn out_of_triangle(cube: &RangeCube, corners: &[Vec3; 3], least: Fixed) -> Option<(Fixed, Unit)> {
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
        least,
    )
}

/// Of two ways that are as short, the earlier axis wins.
fn shortest_way_out(
    cube: &RangeCube,
    points: &[Vec3],
    axes: impl IntoIterator<Item = Unit>,
    least: Fixed,
) -> Option<(Fixed, Unit)> {
    let size = cube.max() - cube.min();
    let mut best = (Fixed::MAX, Unit::Y);
    axes.into_iter().try_for_each(|axis| {
        let (mut low, mut high) = (Fixed::MAX, Fixed::MIN);
        for &point in points {
            let place = axis.along(point - cube.min());
            (low, high) = (low.min(place), high.max(place));
        }
        let [x, y, z] = axis.0;
        let rear = Unit([x.min(0), y.min(0), z.min(0)]).along(size);
        let front = axis.along(size) - rear;
        let way = if high - rear <= front - low {
            (high - rear, axis)
        } else {
            (front - low, -axis)
        };
        if way.0 < best.0 {
            best = way;
        }
        (way.0 >= least).then_some(())
    })?;
    Some(best)
}

/// `point`, moved onto the face of the box that looks along the axis `normal`.
fn onto_face(cube: &RangeCube, normal: Unit, point: Vec3) -> Vec3 {
    let moved = saturating_add(point, normal.times(MAX_SIZE));
    moved.max(cube.min()).min(cube.max())
}

/// The middle of the part of a triangle that is in a box, once moved by `shift`.
fn point_within(cube: &RangeCube, corners: &[Vec3; 3], shift: Vec3) -> Vec3 {
    let size = cube.max() - cube.min();
    // Six planes add at most six corners.
    let mut polygon: heapless::Vec<Vec3, 9> = corners
        .iter()
        .map(|&corner| saturating_sub(corner, cube.min()) + shift)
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

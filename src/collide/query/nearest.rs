//! The gap between a triangle and an upright capsule's axis, which runs from the origin up to a
//! height. Overlaps and sweeps are both built on this.

use crate::collide::unit::{Share, Unit, narrowed, up};
use crate::math::{Fixed, Vec3};

/// The shortest way from a triangle to the axis.
#[derive(Clone, Copy, Debug)]
pub(in crate::collide) struct Gap {
    /// Where the axis passes through the triangle, minus how far it must move to be clear.
    pub distance: Fixed,
    /// Towards the axis. No part of the triangle is further this way than `point`.
    pub normal: Unit,
    /// On the triangle.
    pub point: Vec3,
}

/// `plane` is the triangle's normal, if it has one.
#[inline(never)]
pub(super) fn gap(corners: &[Vec3; 3], plane: Option<Unit>, height: Fixed) -> Gap {
    let Some(plane) = plane else {
        return edge_gap(corners, 0, height).finish(None);
    };
    let foot = -plane.along(corners[0]);
    let head = foot + plane.along(up(height));
    // Seen from the side that holds more of the axis.
    let (normal, foot, head) = if foot + head >= Fixed::ZERO {
        (plane, foot, head)
    } else {
        (-plane, -foot, -head)
    };
    let distance = foot.min(head);
    let point = if distance < Fixed::ZERO {
        Share::new(foot.abs().wide(), (foot - head).abs().wide()).of(up(height))
    } else {
        up(if head < foot { height } else { Fixed::ZERO }) - normal.times(distance)
    };
    let face = Gap {
        distance,
        normal,
        point,
    };
    match edge_beyond(corners, plane, point) {
        None if distance < Fixed::ZERO => shortest_way_out(corners, face),
        None => face,
        Some(edge) => {
            let edge = edge_gap(corners, edge, height).finish(Some(normal));
            // Where the two agree but for rounding, only the face's normal is sure to be right.
            if edge.distance <= distance + Fixed::EPSILON {
                Gap {
                    point: edge.point,
                    ..face
                }
            } else {
                edge
            }
        }
    }
}

/// An edge that a point in the triangle's plane lies outside, by the corner that it starts at.
#[inline(always)]
fn edge_beyond(corners: &[Vec3; 3], Unit(plane): Unit, point: Vec3) -> Option<usize> {
    let [x, y, z] = [plane[0].abs(), plane[1].abs(), plane[2].abs()];
    let (facing, u, v) = if y >= x && y >= z {
        (1, 2, 0)
    } else if x >= z {
        (0, 1, 2)
    } else {
        (2, 0, 1)
    };
    let (u, v) = if plane[facing] > 0 { (u, v) } else { (v, u) };
    let point = point.to_bits();
    let flat = |corner: &Vec3| {
        let corner = corner.to_bits();
        [
            i64::from(corner[u] - point[u]),
            i64::from(corner[v] - point[v]),
        ]
    };
    let (a, b, c) = (flat(&corners[0]), flat(&corners[1]), flat(&corners[2]));
    let is_outside = |from: [i64; 2], to: [i64; 2]| from[0] * to[1] < from[1] * to[0];
    if is_outside(a, b) {
        Some(0)
    } else if is_outside(b, c) {
        Some(1)
    } else {
        is_outside(c, a).then_some(2)
    }
}

/// For an axis that passes through the triangle: back out of its plane, or sideways over an edge.
#[cold]
fn shortest_way_out(&[a, b, c]: &[Vec3; 3], face: Gap) -> Gap {
    let sideways = [[a, b, c], [b, c, a], [c, a, b]]
        .into_iter()
        .filter_map(|[from, to, other]| {
            let across = Unit::across((to - from).to_bits(), Unit::Y.0)?;
            let normal = if across.wide_along(other - from) > 0 {
                -across
            } else {
                across
            };
            let point = from + flat_share(from, to - from).of(to - from);
            Some(Gap {
                distance: -normal.along(from),
                normal,
                point,
            })
        });
    sideways.fold(face, |best, way| {
        if way.distance > best.distance {
            way
        } else {
            best
        }
    })
}

/// The way from an edge to the axis, before the costly step of making its normal.
#[derive(Clone, Copy)]
struct EdgeGap {
    point: Vec3,
    /// The point's height on the axis.
    level: Fixed,
    /// Along the way, with 29 bits whatever its length.
    direction: Vec3,
    edge: Vec3,
}

impl EdgeGap {
    /// `face` is the normal for an axis that touches the edge.
    #[inline]
    fn finish(self, face: Option<Unit>) -> Gap {
        let normal = Unit::of(self.direction)
            .or(face)
            .or_else(|| Unit::across(self.edge.to_bits(), Unit::Y.0))
            .unwrap_or(Unit::X);
        Gap {
            distance: normal.along(self.way()),
            normal,
            point: self.point,
        }
    }

    fn way(&self) -> Vec3 {
        up(self.level) - self.point
    }
}

/// The gap to the nearest edge, which is most likely the one that starts at corner `first`.
#[inline(never)]
fn edge_gap(corners: &[Vec3; 3], first: usize, height: Fixed) -> EdgeGap {
    let next = |index: usize| if index >= 2 { 0 } else { index + 1 };
    let mut best: Option<(i64, EdgeGap)> = None;
    let mut index = first;
    loop {
        let (from, to, other) = (
            corners[index],
            corners[next(index)],
            corners[next(next(index))],
        );
        let (gap, share) = to_edge(from, to, height);
        // Unlike a comparison of rounded distances, this cannot take the wrong edge.
        let anchor = if share == Share::ALL { to } else { from };
        if (other - anchor).wide_dot(gap.direction) <= 0 {
            return gap;
        }
        let squared = gap.way().wide_dot(gap.way());
        let nearest = best
            .filter(|&(least, _)| least <= squared)
            .unwrap_or((squared, gap));
        best = Some(nearest);
        index = next(index);
        if index == first {
            return nearest.1;
        }
    }
}

#[inline(always)]
fn to_edge(from: Vec3, to: Vec3, height: Fixed) -> (EdgeGap, Share) {
    let edge = to - from;
    let mut level = from.y.clamp(Fixed::ZERO, height);
    let mut beside = None;
    if height > Fixed::ZERO && from.y.max(to.y) > Fixed::ZERO && from.y.min(to.y) < height {
        let share = flat_share(from, edge);
        let passing = from.y + share.of(edge).y;
        level = passing.clamp(Fixed::ZERO, height);
        beside = (level == passing).then_some(share);
    }
    let start = from - up(level);
    let share = beside.unwrap_or_else(|| Share::new(-start.wide_dot(edge), edge.wide_dot(edge)));
    let back = |start: Fixed, edge: Fixed| {
        -(start.wide() << Share::BITS) - edge.wide() * i64::from(share.0)
    };
    let rise = if beside.is_some() {
        0
    } else {
        back(start.y, edge.y)
    };
    let direction = Vec3::from_bits(narrowed([
        back(start.x, edge.x),
        rise,
        back(start.z, edge.z),
    ]));
    (
        EdgeGap {
            point: from + share.of(edge),
            level,
            direction,
            edge,
        },
        share,
    )
}

/// Where an edge comes nearest to the axis, seen from above.
#[inline(always)]
fn flat_share(from: Vec3, edge: Vec3) -> Share {
    let dot = |a: Vec3, b: Vec3| a.x.wide() * b.x.wide() + a.z.wide() * b.z.wide();
    Share::new(-dot(from, edge), dot(edge, edge))
}

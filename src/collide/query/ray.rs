//! Where a ray first crosses something.
//!
//! Space is sheared so that the ray becomes an axis, and the test is then exact in two
//! dimensions. Triangles that share a corner round it alike, so no ray slips between them.

use super::{Shape, Source, Sweep, Touch, keep_least, legs, visit};
use crate::collide::Contact;
use crate::collide::search::{Label, Piece, Region};
use crate::collide::unit::{Share, Unit, narrowed};
use crate::cull::Segment;
use crate::math::{Fixed, Vec3, divider};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::collide) struct RayHit {
    pub share: Share,
    /// Whether the ray comes from behind the triangle.
    pub is_back: bool,
    label: Label,
    /// Two vectors whose cross product is the front's normal. Only the first hit needs that made.
    edges: [[i32; 3]; 2],
}

impl RayHit {
    /// On the side that the ray came from.
    pub fn normal(&self) -> Unit {
        let front = Unit::across(self.edges[0], self.edges[1]).unwrap_or(Unit::Y);
        if self.is_back { -front } else { front }
    }
}

pub(in crate::collide) struct Ray {
    start: Vec3,
    motion: Vec3,
    /// The two axes across the ray, and then the one that it mostly runs along.
    axes: [usize; 3],
    /// How far it goes across for each step along, with [`Share::BITS`] fraction bits.
    slopes: [i32; 2],
    pub first: Option<RayHit>,
}

impl Ray {
    /// `None` if it has no length.
    pub fn new(start: Vec3, motion: Vec3) -> Option<Self> {
        let [x, y, z] = motion.abs().to_bits();
        let axes = if y >= x && y >= z {
            [2, 0, 1]
        } else if x >= z {
            [1, 2, 0]
        } else {
            [0, 1, 2]
        };
        let parts = motion.to_bits();
        let length = Some(parts[axes[2]]).filter(|&length| length != 0)?;
        let slope = |axis: usize| match parts[axis] {
            0 => 0,
            part => divider::div64_32_low(i64::from(part) << Share::BITS, length),
        };
        Some(Self {
            start,
            motion,
            axes,
            slopes: [slope(axes[0]), slope(axes[1])],
            first: None,
        })
    }

    /// Tests every piece near the ray.
    pub fn search(mut self, source: &dyn Source) -> Option<RayHit> {
        let region = Region::new(self.start, self.start, Fixed::ZERO, self.motion);
        visit(source, region, |piece, region| {
            if let Some(share) = self.test(piece) {
                region.shorten(share);
            }
        });
        self.first
    }

    /// Tests a piece. If it is the first so far, returns how far along it is.
    #[inline]
    pub fn test(&mut self, piece: &Piece) -> Option<Share> {
        let hit = if piece.radius == Fixed::ZERO {
            self.through_triangle(piece)?
        } else {
            self.onto_capsule(piece)?
        };
        keep_least(&mut self.first, hit).then_some(hit.share)
    }

    #[inline(never)]
    fn through_triangle(&self, piece: &Piece) -> Option<RayHit> {
        let sheared = |corner: Vec3| {
            let parts = (corner - self.start).to_bits();
            let part = |axis: usize| parts[self.axes[axis].min(2)];
            let drift = |slope: i32| {
                ((i64::from(part(2)) * i64::from(slope) + (1 << (Share::BITS - 1))) >> Share::BITS)
                    as i32
            };
            [
                part(0) - drift(self.slopes[0]),
                part(1) - drift(self.slopes[1]),
                part(2),
            ]
        };
        let [first, second, third] = piece.corners;
        let (a, b, c) = (sheared(first), sheared(second), sheared(third));
        let area = |p: [i32; 3], q: [i32; 3]| {
            i64::from(p[0]) * i64::from(q[1]) - i64::from(p[1]) * i64::from(q[0])
        };
        let areas @ [u, v, w] = [area(b, c), area(c, a), area(a, b)];
        let is_anticlockwise = u > 0 || v > 0 || w > 0;
        if is_anticlockwise == (u < 0 || v < 0 || w < 0) {
            return None;
        }
        let weights = Vec3::from_bits(narrowed(areas)).abs();
        let length = self.motion.to_bits()[self.axes[2].min(2)];
        let depth = weights.wide_dot(Vec3::from_bits([a[2], b[2], c[2]]));
        let part = if length < 0 { -depth } else { depth };
        let whole = (weights.x + weights.y + weights.z).wide() * i64::from(length.abs());
        (0..=whole).contains(&part).then(|| RayHit {
            share: Share::new(part, whole),
            is_back: is_anticlockwise == (length > 0),
            label: piece.label,
            edges: [(second - first).to_bits(), (third - first).to_bits()],
        })
    }

    #[cold]
    fn onto_capsule(&self, piece: &Piece) -> Option<RayHit> {
        let point = Shape::upright(self.start, Fixed::ZERO, Fixed::ZERO);
        let mut sweep = Sweep::new(&point, self.motion);
        sweep.test(piece, None);
        // From inside, a ray meets nothing.
        let impact = sweep
            .first
            .filter(|impact| impact.share > Share::NONE || impact.touch.clearance >= Fixed::ZERO)?;
        let normal = impact.touch.normal;
        let side = Unit::across(normal.0, Unit::Y.0).unwrap_or(Unit::X);
        let edges = [side.0, Unit::across(normal.0, side.0)?.0];
        Some(RayHit {
            share: impact.share,
            is_back: false,
            label: piece.label,
            edges,
        })
    }
}

pub(in crate::collide) fn cast_ray(
    source: &dyn Source,
    &Segment { start, end }: &Segment,
) -> Option<Contact> {
    let motion = [
        end.x.wide() - start.x.wide(),
        end.y.wide() - start.y.wide(),
        end.z.wide() - start.z.wide(),
    ];
    legs::first_contact(start, motion, &|start, motion| {
        let hit = Ray::new(start, motion)?.search(source)?;
        let offset = hit.share.of(motion);
        let touch = Touch {
            clearance: Fixed::ZERO,
            label: hit.label,
            normal: hit.normal(),
            point: (start + offset).to_bits(),
        };
        Some(touch.contact(offset, Fixed::ZERO))
    })
}

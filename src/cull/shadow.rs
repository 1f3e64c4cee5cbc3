//! A volume seen along an axis: the outline that the exact and two-projection tests check.
//!
//! A sum of two half-spaces with positive weights holds all that both hold. Weights that cancel
//! one axis give the plane through their common edge and along that axis, and all such planes
//! together are exactly the volume's outline (Fourier–Motzkin elimination). As only sums are
//! taken, it needs no corners, and holds for volumes that are open or flat.

use super::RangeCube;
use super::plane::Plane;
use crate::math::{Vec3, divider};

/// The outline of six planes along one axis: at most three facing each way, so nine pairs.
pub(super) type Outline = heapless::Vec<Plane, 9>;

/// The outline of `planes` along `axis`.
pub(super) fn outline(planes: &[Plane; 6], axis: usize) -> Outline {
    eliminate(planes, axis).collect()
}

/// Planes that ignore `axis`, and admit a point just if `planes` admit one in line with it.
fn eliminate(planes: &[Plane], axis: usize) -> impl Iterator<Item = Plane> {
    let facing = move |sign: i32| {
        let planes = planes.iter();
        planes.filter(move |plane| plane.normal[axis].signum() == sign)
    };
    let edges = facing(1).flat_map(move |up| facing(-1).map(move |down| cancel(up, down, axis)));
    facing(0).copied().chain(edges)
}

fn cancel(up: &Plane, down: &Plane, axis: usize) -> Plane {
    let (up_weight, down_weight) = (-i64::from(down.normal[axis]), i64::from(up.normal[axis]));
    let normal = [0, 1, 2]
        .map(|n| up_weight * i64::from(up.normal[n]) + down_weight * i64::from(down.normal[n]));
    let offset = i128::from(up_weight) * i128::from(up.offset)
        + i128::from(down_weight) * i128::from(down.offset);
    Plane::new(normal, offset)
}

/// The cube round a volume, from its outlines along x and y. `None` if the volume is empty.
pub(super) fn bounds(along_x: &Outline, along_y: &Outline) -> Option<RangeCube> {
    let x = extent(eliminate(along_y, 2), 0)?;
    let y = extent(eliminate(along_x, 2), 1)?;
    let z = extent(eliminate(along_x, 1), 2)?;
    Some(RangeCube::new(
        Vec3::from_bits([x.0, y.0, z.0]),
        Vec3::from_bits([x.1, y.1, z.1]),
    ))
}

/// The range, rounded outwards, that planes across `axis` leave open.
fn extent(planes: impl Iterator<Item = Plane>, axis: usize) -> Option<(i32, i32)> {
    let (mut low, mut high) = (i64::from(i32::MIN), i64::from(i32::MAX));
    for plane in planes {
        match plane.normal[axis] {
            0 if plane.offset < 0 => return None,
            0 => {}
            up @ 1.. => low = low.max(divider::div64_32(-plane.offset, up) - 1),
            down => high = high.min(divider::div64_32(-plane.offset, down) + 1),
        }
    }
    (low <= high).then_some((low as i32, high as i32))
}

/// Whether `cube` meets a volume's `bounds` and each of its `outlines`.
pub(super) fn meets(cube: &RangeCube, bounds: Option<&RangeCube>, outlines: &[Outline]) -> bool {
    let meets_outline = |outline: &Outline| outline.iter().all(|edge| edge.touches(cube));
    bounds.is_some_and(|bounds| bounds.intersects(cube)) && outlines.iter().all(meets_outline)
}

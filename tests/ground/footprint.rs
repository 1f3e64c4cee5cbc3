//! The footprint, against the clip matrix in floating point.

use nds_gx::cull::CLIP_MARGIN;
use nds_gx::ground::{AxisPlane, Footprint};
use nds_gx::math::Bounds;
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenario::{cases, degrees, floats, vector};

const PLANES: [AxisPlane; 3] = [AxisPlane::Xy, AxisPlane::Xz, AxisPlane::Yz];

/// Whether some level of the slab at `point` is within `margin` clip units of the view.
fn is_seen(
    clip: &Mat4,
    plane: AxisPlane,
    point: [Fixed; 2],
    slab: [Fixed; 2],
    margin: f64,
) -> bool {
    let rows = clip.rows.map(|row| row.to_bits().map(f64::from));
    let side = |level: Fixed, axis: usize, sign: f64| {
        let [x, y, z] = floats(plane.point(point, level));
        let terms = [x, y, z, 1.0].into_iter().zip(rows);
        let is_far_margin = (axis, sign, margin) == (2, -1.0, CLIP_MARGIN.into());
        let margin = if is_far_margin { 1.0 } else { margin };
        margin
            + terms
                .map(|(factor, row)| factor * (row[3] + sign * row[axis]))
                .sum::<f64>()
    };
    let (mut from, mut to) = (0.0f64, 1.0f64);
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        match slab.map(|level| side(level, axis, sign)) {
            [..0.0, ..0.0] => return false,
            [low @ ..0.0, high] => from = from.max(low / (low - high)),
            [low, high @ ..0.0] => to = to.min(low / (low - high)),
            _ => {}
        }
    }
    from <= to
}

fn random_clip(rng: &mut Rng) -> Mat4 {
    let (near, far) = (
        Fixed::new(rng.float(0.5, 2.0)),
        Fixed::new(rng.float(5.0, 40.0)),
    );
    let [left, bottom] = [0; 2].map(|_| Fixed::new(rng.float(-3.0, 1.0)));
    let [right, top] = [left, bottom].map(|side| side + Fixed::new(rng.float(0.5, 4.0)));
    let bounds = Bounds {
        left,
        right,
        bottom,
        top,
        near,
        far,
    };
    let projection = match rng.below(4) {
        0 => Mat4::orthographic(&bounds),
        1 => Mat4::frustum(&bounds),
        _ => Camera::perspective(degrees(rng, 20.0, 110.0), near, far).projection,
    };
    let mut angle = || match rng.one_in(3) {
        true => Angle::from_degrees(90 * rng.range(0..=3)),
        false => degrees(rng, 0.0, 360.0),
    };
    let turned = Mat3::from_rotation_z(angle())
        * Mat3::from_rotation_x(angle())
        * Mat3::from_rotation_y(angle());
    Mat4x3::view_from(vector([0; 3].map(|_| rng.float(-6.0, 6.0))), &turned) * projection
}

#[test]
fn it_holds_what_is_seen_and_little_more() {
    let (mut inside, mut outside) = (0, 0);
    for seed in cases(3000) {
        let mut rng = Rng::new(seed);
        let (clip, plane) = (random_clip(&mut rng), rng.pick(&PLANES));
        let low = Fixed::new(rng.float(-3.0, 3.0));
        let slab = [
            low,
            low + rng.pick(&[Fixed::ZERO, Fixed::ZERO, fx!(0.01), fx!(4)]),
        ];
        let footprint = Footprint::of_slab(&clip, plane, slab[0]..=slab[1]);
        let corners: Vec<_> = footprint.corners().collect();
        for _ in 0..60 {
            // Mostly a hair from the outline, where rounding decides.
            let mut point = [0; 2].map(|_| Fixed::new(rng.float(-30.0, 30.0)));
            if !corners.is_empty() && !rng.one_in(4) {
                let first = rng.below(corners.len());
                let (from, to) = (corners[first], corners[(first + 1) % corners.len()]);
                let along = Fixed::new(rng.float(-0.3, 1.0).max(0.0));
                let spread = rng.pick(&[8, 60, 900]);
                let mut nudge = || Fixed::from_bits(rng.range(-spread..=spread));
                point = [0, 1].map(|i| from[i].lerp(to[i], along) + nudge());
            }
            if is_seen(&clip, plane, point, slab, CLIP_MARGIN.into()) {
                assert!(footprint.contains(point), "seed {seed}: {point:?} is seen");
                inside += 1;
            } else if !is_seen(&clip, plane, point, slab, 400.0) {
                assert!(
                    !footprint.contains(point),
                    "seed {seed}: {point:?} is not seen"
                );
                outside += 1;
            }
        }
    }
    assert!(
        inside > 10_000 && outside > 10_000,
        "{inside} and {outside}"
    );
}

#[test]
fn rows_hold_every_cell_that_is_seen_and_cover_only_whole_ones() {
    let mut covered = 0;
    for seed in cases(300) {
        let mut rng = Rng::new(seed);
        let (clip, plane, size) = (random_clip(&mut rng), rng.pick(&PLANES), fx!(1.7));
        let rows: Vec<_> = Footprint::new(&clip, plane, fx!(1)).rows(size).collect();
        assert!(
            rows.is_sorted_by(|a, b| a.index + 1 == b.index),
            "seed {seed}"
        );
        for (column, index) in (-20..20).flat_map(|column| (-20..20).map(move |row| (column, row)))
        {
            let corners = |margin| {
                let points = [[0, 0], [0, 1], [1, 0], [1, 1]];
                let points = points.map(|[u, v]| [size * (column + u), size * (index + v)]);
                points.map(|point| is_seen(&clip, plane, point, [fx!(1); 2], margin))
            };
            let row = rows.iter().find(|row| row.index == index);
            if corners(0.0).contains(&true) {
                assert!(
                    row.is_some_and(|row| row.cells.contains(&column)),
                    "seed {seed}"
                );
            }
            if row.is_some_and(|row| row.covered.contains(&column)) {
                assert_eq!(corners(400.0), [true; 4], "seed {seed}");
                covered += 1;
            } else {
                assert_ne!(corners(-400.0), [true; 4], "seed {seed}");
            }
        }
    }
    assert!(covered > 1000);
}

#[test]
fn looking_straight_down_gives_the_screen() {
    let down = Mat3::from_rotation_x(-Angle::QUARTER_TURN);
    let lens = Camera::perspective(Angle::QUARTER_TURN, fx!(1), fx!(20)).projection;
    let clip = Mat4x3::view_from(vec3!(10, 3, 20), &down) * lens;
    let corners = Footprint::new(&clip, AxisPlane::Xz, Fixed::ZERO);
    let mut corners: Vec<_> = corners.corners().map(|at| at.map(Fixed::round)).collect();
    corners.sort();
    assert_eq!(corners, [[6, 17], [6, 23], [14, 17], [14, 23]]);
    assert!(Footprint::new(&clip, AxisPlane::Xz, fx!(4)).is_empty());
    assert!(Footprint::of_slab(&clip, AxisPlane::Xz, fx!(1)..=fx!(0)).is_empty());
}

#[test]
fn any_matrix_gives_ordered_rows() {
    let mut rng = Rng::new(3);
    for _ in cases(20_000) {
        let mut number = || match rng.below(6) {
            0 => rng.pick(&[0, 0, i32::MIN, i32::MAX]),
            _ => rng.u32() as i32 >> rng.below(28),
        };
        let clip = Mat4::from_bits([0; 16].map(|_| number()));
        let [low, high, size] = [0; 3].map(|_| Fixed::from_bits(number()));
        let footprint = Footprint::of_slab(&clip, AxisPlane::Xz, low..=high);
        for row in footprint.rows(size.max(Fixed::EPSILON)).take(3) {
            assert!(row.cells.start <= row.covered.start && row.covered.end <= row.cells.end);
        }
    }
}

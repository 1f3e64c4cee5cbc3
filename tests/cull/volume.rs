//! Each test of the view volume, against exact geometry.

use nds_gx::cull::ModelBounds;
use nds_gx::cull::{ExactVolume, Sphere, TwoProjections};
use nds_gx::math::Bounds;
use nds_gx::prelude::*;

use crate::cases;
use crate::common::Rng;
use crate::oracle::{self, Oracle, point};

fn plain_camera() -> Camera {
    let projection = Mat4::perspective(Angle::QUARTER_TURN, Fixed::ONE, fx!(1), fx!(9));
    Camera::new(projection, Mat4x3::IDENTITY)
}

/// The verdicts of the plane, batch, exact, two-projection, sphere and oriented tests.
fn verdicts(camera: &Camera, cube: &RangeCube) -> [bool; 6] {
    let view = ViewVolume::from_camera(camera);
    [
        view.is_visible(cube),
        view.cull(&[*cube], &mut [0]) == Ok(&[0]),
        ExactVolume::new(&view).is_visible(cube),
        TwoProjections::new(camera).is_visible(cube),
        view.classify_sphere(&Sphere::from(*cube)).is_visible(),
        view.classify_oriented(cube, &Transform::IDENTITY)
            .is_visible(),
    ]
}

#[test]
fn a_cube_is_outside_crossing_or_inside() {
    let view = ViewVolume::from_camera(&plain_camera());
    let at = |center| view.classify(&RangeCube::around(center, vec3!(0.5, 0.5, 0.5)));
    assert_eq!(at(vec3!(0, 0, -5)), Containment::Inside);
    for (crossing, outside) in [
        (vec3!(-5, 0, -5), vec3!(-6.1, 0, -5)),
        (vec3!(5, 0, -5), vec3!(6.1, 0, -5)),
        (vec3!(0, -5, -5), vec3!(0, -6.1, -5)),
        (vec3!(0, 5, -5), vec3!(0, 6.1, -5)),
        (vec3!(0, 0, -1), vec3!(0, 0, -0.4)),
        (vec3!(0, 0, -9), vec3!(0, 0, -9.6)),
    ] {
        assert_eq!(at(crossing), Containment::Crossing, "{crossing:?}");
        assert_eq!(at(outside), Containment::Outside, "{outside:?}");
    }
}

#[test]
fn the_margins_are_the_derived_ones_to_the_bit() {
    let at = |x: i32| RangeCube::point(Vec3::from_bits([4096 + x, 0, 0]));
    let model = ViewVolume::from_clip_matrix(&Mat4::IDENTITY);
    assert!(model.is_visible(&at(11)) && !model.is_visible(&at(12)));
    let world = ViewVolume::from_camera(&Camera::default());
    assert!(world.is_visible(&at(86)) && !world.is_visible(&at(87)));
    assert!(world.is_visible(&at(-8192 - 111)) && !world.is_visible(&at(-8192 - 112)));
}

#[test]
fn a_cube_that_holds_the_whole_volume_is_visible() {
    let mut rng = Rng::new(1);
    for _ in 0..200 {
        let (camera, corners) = cases::closed_camera(&mut rng, 100_000.0);
        let around = RangeCube::from_points(corners).unwrap().grown(fx!(5));
        assert_eq!(verdicts(&camera, &around), [true; 6]);
        assert_eq!(verdicts(&camera, &RangeCube::EVERYTHING), [true; 6]);
    }
}

#[test]
fn the_ends_of_the_range_are_like_the_origin() {
    let projection = plain_camera().projection;
    for end in RangeCube::EVERYTHING.corners() {
        // Five units from the very last point, looking straight at it.
        let sign = if end.z > Fixed::ZERO { -1 } else { 1 };
        let inward = |value: Fixed| if value > Fixed::ZERO { fx!(-1) } else { fx!(1) };
        let eye = end + Vec3::new(inward(end.x), inward(end.y), fx!(5) * sign);
        let facing = Mat3::from_scale(Vec3::new(fx!(1) * sign, fx!(1), fx!(1) * sign));
        let camera = Camera::new(projection, Mat4x3::view_from(eye, &facing));
        for other in RangeCube::EVERYTHING.corners() {
            assert_eq!(
                verdicts(&camera, &RangeCube::point(other)),
                [other == end; 6]
            );
        }
        let beside = RangeCube::point(end + Vec3::X * (inward(end.x) * 7));
        assert_eq!(verdicts(&camera, &beside)[..4], [false; 4]);
    }
}

/// Debug builds panic on overflow, and 128-bit sums give the true side of each plane.
#[test]
fn no_matrix_or_cube_overflows_or_loses_a_point() {
    let mut rng = Rng::new(2);
    let mut kept = 0;
    for _ in 0..20_000 {
        let bits = rng.range(0..=20);
        let mut wild = || match rng.below(8) {
            0 => rng.pick(&[i32::MIN, i32::MAX, 0]) >> bits,
            _ => rng.u32() as i32 >> rng.range(bits..=31),
        };
        let projection = Mat4::from_bits([(); 16].map(|()| wild()));
        let view = Mat4x3::from_bits([(); 12].map(|()| wild()));
        let [at, other, scale] = [(); 3].map(|()| Vec3::from_bits([(); 3].map(|()| wild())));
        let (camera, cube) = (Camera::new(projection, view), RangeCube::new(at, other));

        let volume = ViewVolume::from_camera(&camera);
        let transform = Transform::at(other)
            .with_rotation(view.linear())
            .with_scale(scale);
        volume.corners();
        volume.classify_oriented(&cube, &transform);
        volume.classify_sphere(&Sphere::from(cube).transformed(&transform));
        let [plane, batch, exact, _, sphere, oriented] = verdicts(&camera, &cube);
        if is_exactly_in_view(&camera, at) {
            assert_eq!(
                [plane, batch, exact, sphere, oriented],
                [true; 5],
                "{camera:?} {cube:?}"
            );
            kept += 1;
        }
        if is_exactly_in_view(&Camera::new(projection, Mat4x3::IDENTITY), at) {
            assert!(ViewVolume::from_clip_matrix(&projection).is_visible(&cube));
        }
    }
    assert!(kept > 300, "only {kept} points were in view");
}

fn is_exactly_in_view(camera: &Camera, at: Vec3) -> bool {
    let times = |vector: [i128; 4], matrix: &Mat4| {
        let term = |row: usize, column: usize| {
            vector[row] * i128::from(matrix.rows[row].to_bits()[column])
        };
        [0, 1, 2, 3].map(|column| (0..4).map(|row| term(row, column)).sum::<i128>())
    };
    let in_view = times(
        at.extend(Fixed::ONE).to_bits().map(i128::from),
        &camera.view.to_mat4(),
    );
    let [x, y, z, w] = times(in_view, &camera.projection);
    x.abs().max(y.abs()).max(z.abs()) <= w
}

#[test]
fn the_exact_test_keeps_what_meets_the_volume_and_nothing_else() {
    let mut rng = Rng::new(3);
    let mut beyond_planes = 0;
    for _ in 0..300 {
        let (camera, corners) = cases::closed_camera(&mut rng, 1000.0);
        let (view, oracle) = (ViewVolume::from_camera(&camera), Oracle::new(&camera));
        let exact = ExactVolume::new(&view);
        let margin = oracle::stated_margin(&camera);
        for _ in 0..100 {
            let cube = cases::cube_near(&mut rng, &corners);
            if exact.is_visible(&cube) {
                // Rounding the planes through the edges outwards costs a little more.
                assert!(
                    oracle.meets(&cube.grown(fx!(0.03)), margin),
                    "{camera:?} {cube:?}"
                );
            } else {
                assert!(!oracle.meets(&cube, 36.0), "{camera:?} {cube:?}");
                beyond_planes += u32::from(view.is_visible(&cube));
            }
        }
        let bounds = exact.bounds().unwrap();
        assert!(corners.iter().all(|&corner| bounds.contains(corner)));
    }
    assert!(beyond_planes > 200, "only {beyond_planes} cubes needed it");
}

#[test]
fn every_test_keeps_a_cube_that_meets_the_volume() {
    let mut rng = Rng::new(4);
    let mut rejected = [0; 6];
    for _ in 0..5000 {
        let (camera, corners) = cases::closed_camera(&mut rng, 1000.0);
        let cube = cases::cube_near(&mut rng, &corners);
        let verdicts = verdicts(&camera, &cube);
        assert!(verdicts == [true; 6] || !Oracle::new(&camera).meets(&cube, 0.0));
        for (count, kept) in rejected.iter_mut().zip(verdicts) {
            *count += u32::from(!kept);
        }
    }
    assert!(rejected.iter().all(|&count| count > 3000), "{rejected:?}");
}

#[test]
fn two_projections_reject_a_cube_beside_the_far_corner() {
    let wall = RangeCube::new(vec3!(10, -1, -30), vec3!(11, 1, 0));
    assert_eq!(
        verdicts(&plain_camera(), &wall),
        [true, true, false, false, true, true]
    );

    let mut shadows = TwoProjections::new(&plain_camera());
    shadows.set_view(&Mat4x3::from_translation(vec3!(-10, 0, 0)));
    assert!(shadows.is_visible(&wall));
}

#[test]
fn a_sphere_is_measured_along_the_planes_normal() {
    let view = ViewVolume::from_camera(&plain_camera());
    // The centres are √2 outside and inside the right side.
    let at = |x, radius| view.classify_sphere(&Sphere::new(Vec3::new(x, fx!(0), fx!(-5)), radius));
    assert_eq!(at(fx!(7), fx!(1.35)), Containment::Outside);
    assert_eq!(at(fx!(7), fx!(1.42)), Containment::Crossing);
    assert_eq!(at(fx!(3), fx!(1.41)), Containment::Inside);
    assert_eq!(at(fx!(3), fx!(1.48)), Containment::Crossing);
}

#[test]
fn the_oriented_test_rejects_a_pole_along_the_side() {
    let view = ViewVolume::from_camera(&plain_camera());
    let pole = RangeCube::around(Vec3::ZERO, vec3!(0.1, 0.1, 3));
    let turned = Mat3::from_rotation_y(Angle::from_degrees(-45));
    let at = |position| Transform::at(position).with_rotation(turned);
    assert!(view.is_visible(&pole.transformed(&at(vec3!(6, 0, -5)))));
    assert_eq!(
        view.classify_oriented(&pole, &at(vec3!(6, 0, -5))),
        Containment::Outside
    );
    assert_eq!(
        view.classify_oriented(&pole, &at(vec3!(5, 0, -5))),
        Containment::Crossing
    );
    assert_eq!(
        view.classify_oriented(&pole, &at(vec3!(4, 0, -5))),
        Containment::Inside
    );
}

#[test]
fn the_corners_are_those_of_the_projection() {
    let [left, right, bottom, top, near, far] = [-1.0, 3.0, -2.0, 2.0, 2.0, 6.0].map(Fixed::new);
    let bounds = Bounds {
        left,
        right,
        bottom,
        top,
        near,
        far,
    };
    let view = Mat4x3::from_translation(vec3!(-300_000, 0, 0));
    for (projection, spread) in [
        (Mat4::frustum(&bounds), 3.0),
        (Mat4::orthographic(&bounds), 1.0),
    ] {
        let corners = ViewVolume::from_camera(&Camera::new(projection, view)).corners();
        for (index, corner) in corners.unwrap().into_iter().enumerate() {
            let (spread, z) = [(1.0, -2.0), (spread, -6.0)][index >> 2];
            let x = 300_000.0 + spread * [-1.0, 3.0][index & 1];
            let expected = [x, spread * [-2.0, 2.0][index >> 1 & 1], z];
            assert!(
                oracle::distance(point(corner), expected) < 0.002,
                "{index}: {corner:?}"
            );
        }
    }
}

#[test]
fn a_volume_from_a_pose_is_that_of_its_camera() {
    let (fov_y, eye) = (Angle::from_degrees(50), vec3!(3, 4, 5));
    let camera = Camera::perspective(fov_y, fx!(1), fx!(30)).looking_at(eye, Vec3::ZERO);
    let pose = Mat4x3::look_at(eye, Vec3::ZERO, Vec3::Y);
    let view = ViewVolume::perspective(fov_y, Camera::SCREEN_ASPECT, fx!(1), fx!(30), &pose);
    assert_eq!(view, ViewVolume::from(&camera));
}

#[test]
fn a_volume_without_a_far_side_has_no_corners_but_still_culls() {
    let mut camera = plain_camera();
    for depth_scale in [fx!(-1), fx!(-0.99)] {
        camera.projection.rows[2].z = depth_scale;
        assert_eq!(ViewVolume::from_camera(&camera).corners(), None);
        let at = |x| RangeCube::point(Vec3::new(x, fx!(0), fx!(-400_000)));
        assert_eq!(verdicts(&camera, &at(fx!(399_999))), [true; 6]);
        assert_eq!(verdicts(&camera, &at(fx!(400_001)))[..5], [false; 5]);
    }
}

#[test]
fn a_spheres_verdict_changes_at_the_very_bit_that_exact_arithmetic_gives() {
    let mut rng = Rng::new(11);
    for _ in 0..2000 {
        // The left plane is 3x + 4y + 5000 ≥ −margin, so a radius of r reaches 5r.
        let mut projection = Mat4::from_bits([0; 16]);
        (projection.rows[0].x, projection.rows[1].x) = (fx!(3), fx!(4));
        projection.rows[3].w = fx!(5000);
        let view = ViewVolume::from_camera(&Camera::new(projection, Mat4x3::IDENTITY));
        let (y, radius) = (rng.range(-99_999..=99_999), rng.range(0..=1 << 20));
        let (margin, sphere) = (61 + 50 * 7, |x| {
            Sphere::new(Vec3::from_bits([x, y, 0]), Fixed::from_bits(radius))
        });
        let distance = |x: i32| 3 * x + 4 * y + 5000 * 4096 + margin;
        for side in [-1, 1] {
            let edge = (side * 5 * radius - distance(0)) / 3;
            for x in edge - 12..edge + 12 {
                let expected = match distance(x) {
                    distance if distance.abs() <= 5 * radius => Containment::Crossing,
                    ..0 => Containment::Outside,
                    _ => Containment::Inside,
                };
                assert_eq!(view.classify_sphere(&sphere(x)), expected);
            }
        }
    }
}

#[test]
fn rigid_bounds_keep_whatever_any_corner_of_the_box_reaches() {
    let (mut rng, mut kept) = (Rng::new(12), 0);
    for _ in 0..1000 {
        let (camera, corners) = cases::closed_camera(&mut rng, 200_000.0);
        let view = ViewVolume::from_camera(&camera);
        for _ in 0..30 {
            // A point is at the very end of its radius, and a rotation may have drifted.
            let point = cases::vector(&mut rng, 8.0);
            let rows = cases::rotation(&mut rng).rows.map(|row| row * fx!(1.025));
            let turned = Transform::IDENTITY.with_rotation(Mat3 { rows });
            let amounts = [(); 3].map(|()| rng.pick(&[Fixed::ZERO, Fixed::HALF, Fixed::ONE]));
            let position = cases::within(&corners, amounts) - turned.transform_point(point);
            let (placed, cube) = (Transform { position, ..turned }, RangeCube::point(point));
            if view.is_visible_at(&ModelBounds::new(cube), &placed) {
                assert!(view.is_visible_at(&ModelBounds::rigid(cube), &placed));
                kept += 1;
            }
        }
    }
    assert!(kept > 20_000, "{kept}");
}

#[test]
#[should_panic(expected = "this rotation enlarges the model")]
fn rigid_bounds_refuse_a_rotation_that_enlarges() {
    let view = ViewVolume::from_camera(&Camera::SCREEN);
    let rows = Mat3::IDENTITY.rows.map(|row| row * fx!(1.04));
    let enlarged = Transform::IDENTITY.with_rotation(Mat3 { rows });
    view.is_visible_at(&ModelBounds::rigid(RangeCube::default()), &enlarged);
}

use nds_gx::math::{Angle, Bounds, Camera, Fixed, Mat3, Mat4, Mat4x3, Vec3, Vec4};
use nds_gx::{fx, vec3};

use crate::common::Rng;
use crate::{assert_near, cross, floats, random_vector, unit};

#[test]
fn look_at_matches_floating_point_and_gives_the_eye_back() {
    let mut rng = Rng::new(6);
    for _ in 0..20_000 {
        let [eye, target, up] = [30, 30, 32].map(|bits| random_vector(&mut rng, bits));
        let back = unit(floats(eye - target));
        let side = cross(unit(floats(up)), back);
        if !side.iter().any(|value| value.abs() > 0.001) {
            continue;
        }
        let view = Mat4x3::look_at(eye, target, up);
        let expected = [unit(side), cross(back, unit(side)), back];
        for (axis, expected) in view.linear().transpose().rows.into_iter().zip(expected) {
            for (actual, expected) in axis.to_array().into_iter().zip(expected) {
                assert_near(actual, expected, 0.8);
            }
        }
        assert_eq!(view.transform_point(eye), Vec3::ZERO);
        assert!((Camera::new(Mat4::IDENTITY, view).eye() - eye).length() <= Fixed::from_bits(6));
    }
}

#[test]
fn look_at_always_gives_a_rotation() {
    let tiny = Vec3::from_bits([1, 0, 0]);
    for (eye, up) in [
        (Vec3::ZERO, Vec3::Y),
        (Vec3::Y, Vec3::Y),
        (-Vec3::Y, Vec3::Y),
        (Vec3::Z, Vec3::Z),
        (Vec3::ONE, Vec3::ONE),
        (Vec3::X, Vec3::ZERO),
        (Vec3::Z + tiny, Vec3::Z),
    ] {
        let linear = Mat4x3::look_at(eye, Vec3::ZERO, up).linear();
        let product = (linear * linear.transpose()).to_bits();
        for (actual, expected) in product.into_iter().zip(Mat3::IDENTITY.to_bits()) {
            assert!(
                (actual - expected).abs() <= 2,
                "{eye:?} with {up:?} up: {linear:?}"
            );
        }
    }
    let far_apart = Mat4x3::look_at(vec3!(0, 0, 400_000), vec3!(0, 0, -400_000), Vec3::Y);
    assert_eq!(far_apart.linear(), Mat3::IDENTITY);
}

#[test]
fn perspective_places_both_depth_planes() {
    let mut rng = Rng::new(7);
    for _ in 0..20_000 {
        let degrees = rng.range(10..=150);
        let near = Fixed::new(rng.float(0.03f64.ln(), 4f64.ln()).exp());
        let far = near + Fixed::new(rng.float(4.0, 950.0));
        let camera = Camera::perspective(Angle::from_degrees(degrees), near, far);
        let (projection, scale) = (camera.projection, camera.w_scale().to_f64());

        let cotangent = scale / (f64::from(degrees).to_radians() / 2.0).tan();
        let slack = scale.max(1.0) + cotangent * 5.0;
        assert_near(projection.rows[1].y, cotangent, slack);
        assert_near(projection.rows[0].x, cotangent * 0.75, 2.0 * slack);
        let at = |distance: Fixed| projection.transform_point(Vec3::Z * -distance);
        assert_near(at(near).z, -near.to_f64() * scale, 2.0);
        assert_near(camera.near_plane().unwrap(), near.to_f64(), 2.0);
        assert!(at(far).z <= at(far).w + Fixed::EPSILON);
        let placed = camera.far_plane().unwrap().to_f64() / far.to_f64();
        assert!((0.998..=1.051).contains(&placed), "{near}, {far}: {placed}");
    }
}

#[test]
fn far_planes_at_the_limits() {
    let camera = |near, far| Camera::perspective(Angle::from_degrees(60), near, far);
    for (near, far) in [(fx!(0.1), fx!(1000)), (fx!(0.01), fx!(100))] {
        let placed = camera(near, far).far_plane().unwrap();
        assert!(far <= placed && placed <= far + fx!(1), "{placed}");
    }
    assert_eq!(camera(fx!(0.01), fx!(1000)).far_plane(), None);
    // An everyday camera is not rescaled.
    assert_eq!(camera(fx!(0.1), fx!(100)).w_scale(), Fixed::ONE);
}

#[test]
fn a_deep_parallel_view_ends_at_its_far_plane() {
    for far in (100..8000).step_by(37).map(Fixed::from_int) {
        let projection = Mat4::orthographic(&Bounds { far, ..BOUNDS });
        let placed = Camera::new(projection, Mat4x3::IDENTITY)
            .far_plane()
            .unwrap();
        let share = placed.to_f64() / far.to_f64();
        assert!((0.99..=1.051).contains(&share), "{far}: {placed}");
    }
}

const BOUNDS: Bounds = Bounds {
    left: fx!(-1),
    right: fx!(3),
    bottom: fx!(2),
    top: fx!(4),
    near: fx!(1),
    far: fx!(9),
};

#[test]
fn the_corners_of_the_bounds_go_to_the_corners_of_clip_space() {
    let corner = |w: Fixed, sign: i32| Vec4::new(w * sign, w * sign, w * sign, w);
    let (frustum, parallel) = (Mat4::frustum(&BOUNDS), Mat4::orthographic(&BOUNDS));
    assert_eq!(
        frustum.transform_point(vec3!(-1, 2, -1)),
        corner(fx!(1), -1)
    );
    assert_eq!(
        frustum.transform_point(vec3!(27, 36, -9)),
        corner(fx!(9), 1)
    );
    assert_eq!(
        parallel.transform_point(vec3!(-1, 2, -1)),
        corner(fx!(1), -1)
    );
    assert_eq!(parallel.transform_point(vec3!(3, 4, -9)), corner(fx!(1), 1));
    assert_eq!(
        Mat4::SCREEN.transform_point(vec3!(4, 0, -8)),
        corner(fx!(6), 1)
    );
    assert_eq!(
        Mat4::SCREEN.transform_point(vec3!(0, 3, 8)),
        corner(fx!(6), -1)
    );
}

#[test]
#[should_panic(expected = "0 < near < far")]
fn a_near_plane_at_the_eye_is_refused() {
    Camera::perspective(Angle::from_degrees(60), Fixed::ZERO, fx!(10));
}

#[test]
#[should_panic(expected = "between 0 and 180 degrees")]
fn a_flat_field_of_view_is_refused() {
    Camera::perspective(Angle::HALF_TURN, fx!(1), fx!(10));
}

#[test]
#[should_panic(expected = "at most 8192 units across")]
fn a_parallel_view_that_would_collapse_is_refused() {
    Mat4::orthographic(&Bounds {
        right: fx!(9000),
        ..BOUNDS
    });
}

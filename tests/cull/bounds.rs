//! Making and moving cubes and spheres.

use nds_gx::cull::{ListBoundsError, Sphere};
use nds_gx::display_list;
use nds_gx::gx::Command::*;
use nds_gx::gx::{
    Command, Commands, DisplayList, MatrixMode as Mode, PopCount, PositionDelta, Recorder,
};
use nds_gx::math::Coord;
use nds_gx::prelude::{Fixed, Mat4x3, Position, RangeCube, Transform, Vec3, fx, position, vec3};

use crate::cases;
use crate::common::Rng;
use crate::oracle::{self, point};

#[test]
fn a_cube_takes_its_corners_in_any_order() {
    let cube = RangeCube::new(vec3!(1, -2, 3), vec3!(-1, 2, 5));
    assert_eq!((cube.min(), cube.max()), (vec3!(-1, -2, 3), vec3!(1, 2, 5)));
    assert_eq!(cube.center(), vec3!(0, 0, 4));
    assert_eq!(cube.corners()[0b101], vec3!(1, -2, 5));
    assert_eq!(RangeCube::from_points(cube.corners()), Some(cube));
    assert_eq!(RangeCube::from_points([]), None);
    assert!(cube.contains(cube.max()) && !cube.contains(vec3!(1.001, 0, 4)));
    assert_eq!(cube.distance_to(vec3!(4, 6, 4)), fx!(5));
    assert_eq!(cube.distance_to(cube.center()), Fixed::ZERO);
}

#[test]
fn a_cube_stops_at_the_end_of_the_range() {
    let cube = RangeCube::new(vec3!(-9, 0, 0), vec3!(9, 1, 1));
    assert_eq!(
        cube.translated(Vec3::splat(Fixed::MAX)).max(),
        Vec3::splat(Fixed::MAX)
    );
    assert_eq!(
        RangeCube::EVERYTHING.grown(Fixed::MAX),
        RangeCube::EVERYTHING
    );
    let huge = Transform::IDENTITY.with_scale(Vec3::splat(Fixed::MIN));
    assert_eq!(cube.grown(fx!(2)).transformed(&huge), RangeCube::EVERYTHING);
    let far = RangeCube::point(Vec3::splat(Fixed::MIN));
    assert_eq!(far.distance_to(Vec3::splat(Fixed::MAX)), Fixed::MAX);
}

#[test]
fn a_transformed_cube_fits_closely_round_the_corners() {
    let mut rng = Rng::new(1);
    for _ in 0..5000 {
        let cube = RangeCube::new(cases::vector(&mut rng, 8.0), cases::vector(&mut rng, 8.0));
        let mut transform = cases::transform(&mut rng);
        transform.position = cases::vector(&mut rng, 100_000.0);
        let fitted = cube.transformed(&transform);
        let corners = cube
            .corners()
            .map(|corner| oracle::place(point(corner), &transform));
        let reach = 14.0 * (1.0 + transform.scale.length().to_f64());
        for axis in 0..3 {
            let values = corners.map(|corner| corner[axis]).into_iter();
            let below = values.clone().fold(f64::MAX, f64::min) - point(fitted.min())[axis];
            let above = point(fitted.max())[axis] - values.fold(f64::MIN, f64::max);
            assert!(
                [below, above]
                    .iter()
                    .all(|gap| (0.0..reach / 1000.0).contains(gap))
            );
        }
    }
}

#[test]
fn a_sphere_holds_its_points_wherever_they_go() {
    let mut rng = Rng::new(2);
    for _ in 0..5000 {
        let points = [(); 6].map(|()| cases::vector(&mut rng, 8.0));
        let sphere = Sphere::from_points(points).unwrap();
        let mut transform = cases::transform(&mut rng);
        transform.position = cases::vector(&mut rng, 1000.0);
        let moved = sphere.transformed(&transform);
        for at in points {
            assert!(sphere.range_cube().contains(at));
            let distance =
                oracle::distance(oracle::place(point(at), &transform), point(moved.center()));
            assert!(distance <= moved.radius().to_f64());
        }
        let scale = point(transform.scale.abs()).into_iter().fold(1.0, f64::max);
        assert!(moved.radius().to_f64() < sphere.radius().to_f64() * scale * 1.02);
    }
    assert_eq!(Sphere::from_points([]), None);
    assert_eq!(
        Sphere::from(RangeCube::EVERYTHING).range_cube(),
        RangeCube::EVERYTHING
    );
    let ball = Sphere::new(Vec3::X, fx!(2));
    assert_eq!(
        ball.translated(Vec3::Y),
        Sphere::new(vec3!(1, 1, 0), fx!(2))
    );
}

fn bounds_of(commands: &[Command]) -> Result<RangeCube, ListBoundsError> {
    let mut recorder = Recorder::new([0; 256]);
    commands.iter().for_each(|command| recorder.send(command));
    RangeCube::from_list(recorder.list().unwrap())
}

#[test]
fn a_list_is_bounded_through_every_vertex_format() {
    const LIST: DisplayList = display_list!([
        PositionTest(position!(7, 7, 1)),
        VertexXy(Coord::new(1.0), Coord::new(1.0)),
        VertexXz(Coord::new(-2.0), Coord::new(3.0)),
        VertexYz(Coord::new(4.0), Coord::new(-1.0)),
        VertexDelta(PositionDelta::saturating_from_vec3(vec3!(-0.125, 0, 0))),
    ]);
    const CUBE: Result<RangeCube, ListBoundsError> = RangeCube::from_list(LIST);
    assert_eq!(
        CUBE,
        Ok(RangeCube::new(vec3!(-2.125, 1, -1), vec3!(1, 4, 3)))
    );

    let step = VertexDelta(PositionDelta::saturating_from_vec3(vec3!(0.0625, 0, 0)));
    let wrapped = bounds_of(&[Vertex(position!(7.9375, 0, 0)), step]).unwrap();
    assert_eq!(wrapped.min().x, fx!(-8));
}

#[test]
fn a_lists_own_matrices_are_followed() {
    let cube = bounds_of(&[
        PushMatrix,
        Translate(vec3!(100, 0, 0)),
        PushMatrix,
        Scale(vec3!(10, 10, 10)),
        MatrixMode(Mode::Texture),
        LoadIdentity,
        MatrixMode(Mode::Position),
        Vertex(position!(1, 2, 3)),
        PopMatrix(PopCount::new(2)),
        Vertex(position!(-1, -1, -1)),
    ]);
    let (cube, exact) = (
        cube.unwrap(),
        RangeCube::new(vec3!(-1, -1, -1), vec3!(110, 20, 30)),
    );
    assert_eq!(cube.min(), exact.min());
    assert!(cube.contains(exact.max()) && exact.grown(fx!(0.05)).contains(cube.max()));
}

#[test]
fn a_list_that_cannot_be_bounded_says_where() {
    let origin = Vertex(Position::ZERO);
    assert_eq!(bounds_of(&[PushMatrix]), Err(ListBoundsError::NoVertices));
    for (commands, word) in [
        ([VertexDelta(PositionDelta::ZERO), origin], 2),
        ([origin, Load4x3(Mat4x3::IDENTITY)], 4),
        ([origin, PopMatrix(PopCount::ONE)], 4),
        ([MatrixMode(Mode::Projection), Scale(Vec3::ONE)], 3),
    ] {
        assert_eq!(
            bounds_of(&commands),
            Err(ListBoundsError::DependsOnState { word })
        );
    }
    let error = bounds_of(&[Scale(Vec3::ONE); 33]).unwrap_err();
    assert!(error.to_string().contains("more than 32 matrix commands"));
}

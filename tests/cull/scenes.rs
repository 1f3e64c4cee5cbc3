//! The hierarchy, the order of distance, and the budget.

use nds_gx::cull::{DetailLevels, Hierarchy, Node, PolygonBudget, VisibleSet};
use nds_gx::prelude::*;

use crate::cases;
use crate::common::Rng;

fn nodes_for(cubes: &[RangeCube]) -> Vec<Node> {
    vec![Node::EMPTY; Hierarchy::nodes_needed(cubes.len())]
}

fn sorted(indices: &[u16]) -> Vec<usize> {
    let mut indices: Vec<_> = indices.iter().map(|&index| index.into()).collect();
    indices.sort();
    indices
}

fn one_by_one(world: &Hierarchy, view: &ViewVolume) -> Vec<usize> {
    (0..world.len())
        .filter(|&index| view.is_visible(world.range_cube(index)))
        .collect()
}

/// Calls `check` with worlds of every small size and a few large ones, some objects moving.
fn for_each_world(seed: u64, check: impl Fn(&Hierarchy, &Camera)) {
    let mut rng = Rng::new(seed);
    for count in (0..150).chain([1000, 4097, 9999]) {
        let (camera, corners) = cases::closed_camera(&mut rng, 100_000.0);
        let mut cubes: Vec<_> = (0..count)
            .map(|_| cases::cube_near(&mut rng, &corners))
            .collect();
        if rng.one_in(4) {
            let twin = RangeCube::point(cases::within(&corners, [Fixed::HALF; 3]));
            cubes.iter_mut().step_by(2).for_each(|cube| *cube = twin);
        }
        let (moving, fixed) = cubes.split_at(rng.below(count / 4 + 1));
        let mut nodes = nodes_for(fixed);
        check(
            &Hierarchy::build(fixed, &mut nodes)
                .unwrap()
                .with_moving(moving),
            &camera,
        );
    }
}

#[test]
fn a_world_may_have_only_moving_objects() {
    let view = ViewVolume::from_camera(&Camera::default());
    let cubes = [Vec3::X * 9, Vec3::ZERO].map(RangeCube::point);
    let world = Hierarchy::EMPTY.with_moving(&cubes);
    assert_eq!(world.cull(&view, &mut [0; 2]), Ok(&[1][..]));
}

#[test]
fn the_hierarchy_finds_what_testing_each_object_finds() {
    for_each_world(1, |world, camera| {
        let view = ViewVolume::from_camera(camera);
        let expected = one_by_one(world, &view);
        let mut buffer = vec![0; expected.len()];
        assert_eq!(sorted(world.cull(&view, &mut buffer).unwrap()), expected);
        if let Some((_, short)) = buffer.split_first_mut() {
            let message = world.cull(&view, short).unwrap_err().to_string();
            assert!(message.contains(&format!("than the {}", expected.len() - 1)));
        }
    });
}

#[test]
fn visible_objects_come_near_to_far_then_by_index() {
    for_each_world(2, |world, camera| {
        let (view, eye) = (ViewVolume::from_camera(camera), camera.eye());
        let visible = one_by_one(world, &view).into_iter();
        let mut expected: Vec<_> = visible
            .map(|n| (world.range_cube(n).distance_to(eye), n))
            .collect();
        expected.sort();

        let mut set = VisibleSet::<10_000>::new();
        let found = set.cull(world, &view, eye).unwrap().iter();
        assert!(
            found
                .map(|object| (object.distance(), object.index()))
                .eq(expected.clone())
        );
        let is_visible = |index| view.is_visible(world.range_cube(index));
        let chosen = set.select(world, is_visible, eye).unwrap().iter();
        assert!(
            chosen
                .map(|object| (object.distance(), object.index()))
                .eq(expected)
        );
    });
}

#[test]
fn the_search_finds_the_nearest_and_looks_at_few() {
    for_each_world(3, |world, camera| {
        let distance = |cube: &RangeCube| Some(cube.distance_to(camera.eye()));
        let score =
            |index: usize| distance(world.range_cube(index)).filter(|_| !index.is_multiple_of(3));
        let expected = (0..world.len())
            .filter_map(|index| Some((score(index)?, index)))
            .min();
        let found = world.nearest(distance, score);
        assert_eq!(found.map(|(index, score)| (score, index)), expected);
    });

    let mut looks = 0;
    let bound = |cube: &RangeCube| {
        looks += 1;
        Some(cube.distance_to(vec3!(20, 0, 20)))
    };
    let found = TOWN.nearest(bound, |index| {
        Some(GRID[index].distance_to(vec3!(20, 0, 20)))
    });
    assert_eq!(found, Some((20 * 32 + 20, Fixed::ZERO)));
    assert!(looks < 40, "{looks} cubes were looked at");
}

const fn grid_cube(index: usize, row: usize) -> RangeCube {
    let [x, z] = [
        Fixed::from_int((index % row) as i32),
        Fixed::from_int((index / row) as i32),
    ];
    RangeCube::around(Vec3::new(x, Fixed::ZERO, z), vec3!(0.25, 1, 0.25))
}

static GRID: [RangeCube; 1024] = {
    let mut cubes = [grid_cube(0, 32); 1024];
    let mut index = 0;
    while index < cubes.len() {
        cubes[index] = grid_cube(index, 32);
        index += 1;
    }
    cubes
};
static TOWN: Hierarchy = nds_gx::hierarchy!(GRID);

fn over_the_grid() -> ViewVolume {
    let camera = Camera::perspective(Angle::from_degrees(50), fx!(1), fx!(20));
    ViewVolume::from_camera(&camera.looking_at(vec3!(3, 2, 3), vec3!(9, 0, 12)))
}

#[test]
fn the_compiler_builds_a_working_hierarchy() {
    let expected = one_by_one(&TOWN, &over_the_grid());
    assert!(expected.len() > 100);
    assert_eq!(
        sorted(TOWN.cull(&over_the_grid(), &mut [0; 1024]).unwrap()),
        expected
    );
}

#[test]
fn the_limits_are_errors_that_give_the_numbers() {
    let cubes: Vec<_> = (0..65_537)
        .rev()
        .map(|index| grid_cube(index, 256))
        .collect();
    let (view, mut nodes, mut buffer) = (over_the_grid(), nodes_for(&cubes), [0; 1024]);
    let too_many = "65537 objects are more than the limit of 65536";
    assert_eq!(
        Hierarchy::build(&cubes, &mut nodes)
            .unwrap_err()
            .to_string(),
        too_many
    );
    assert_eq!(
        view.cull(&cubes, &mut buffer).unwrap_err().to_string(),
        too_many
    );
    assert_eq!(
        Hierarchy::build(&cubes[..8], &mut nodes[..2])
            .unwrap_err()
            .to_string(),
        "the hierarchy needs 3 nodes, but its buffer has 2"
    );

    let world = Hierarchy::build(&cubes[1..], &mut nodes).unwrap();
    assert_eq!(
        sorted(world.cull(&view, &mut buffer).unwrap()),
        one_by_one(&world, &view)
    );
    let crowded = world.with_moving(&cubes[..1]);
    assert_eq!(
        crowded.cull(&view, &mut buffer).unwrap_err().to_string(),
        too_many
    );
    assert!(
        VisibleSet::<8>::new()
            .select(&world, |index| index < 9, Vec3::ZERO)
            .is_err()
    );
}

#[test]
fn a_budget_drops_the_farthest() {
    let mut set = VisibleSet::<1024>::new();
    let visible = set.cull(&TOWN, &over_the_grid(), vec3!(3, 2, 3)).unwrap();
    let mut budget = PolygonBudget::new(1000, 2000);
    let drawn: Vec<_> = visible
        .iter()
        .map(|object| budget.spend(6, 24 - object.index() as u32 % 2))
        .collect();
    let count = drawn.iter().take_while(|&&drawn| drawn).count();
    assert!((83..=86).contains(&count) && !drawn[count..].contains(&true));
    assert!(budget.is_exhausted() && budget.vertices() < 24);
    assert_eq!(budget.polygons(), 1000 - 6 * count as u32);
}

#[test]
#[should_panic(expected = "near to far")]
fn levels_of_detail_must_be_in_order() {
    DetailLevels::new([(fx!(9), 'a'), (fx!(3), 'b')]);
}

//! Packed boxes, their hierarchy and the buckets, against the exact boxes taken one by one.

use nds_gx::cull::{
    CubeGrid, DistanceBuckets, Hierarchy, Node, PackedCube, PackedHierarchy, PackedHierarchyBuf,
    PackedHierarchyError, Segment, TooManyObjects,
};
use nds_gx::prelude::*;

use crate::cases;
use crate::common::Rng;

/// Sizes round those at which the tree gains a level.
const SIZES: [usize; 13] = [0, 1, 7, 8, 9, 63, 64, 65, 200, 512, 513, 1000, 4097];

struct World {
    view: ViewVolume,
    eye: Vec3,
    cubes: Vec<RangeCube>,
    grid: CubeGrid,
    packed: Vec<PackedCube>,
    fixed: usize,
    tree: PackedHierarchyBuf<Vec<u32>>,
}

impl World {
    fn random(rng: &mut Rng, fixed: usize) -> Self {
        let (camera, corners) = cases::closed_camera(rng, 200_000.0);
        let count = fixed + rng.pick(&[0, 1, 64, 150]);
        let cubes: Vec<_> = (0..count)
            .map(|_| cases::cube_near(rng, &corners))
            .collect();
        let start = RangeCube::point(corners[0]);
        let grid = CubeGrid::covering(&cubes.iter().fold(start, |all, next| all.union(next)));
        let words = vec![0; PackedHierarchy::words_needed(fixed)];
        Self {
            view: ViewVolume::from_camera(&camera),
            eye: cases::cube_near(rng, &corners).center(),
            packed: cubes.iter().map(|cube| grid.pack(cube).unwrap()).collect(),
            tree: PackedHierarchyBuf::build_on(&grid, &cubes[..fixed], words).unwrap(),
            cubes,
            grid,
            fixed,
        }
    }

    fn hierarchy(&self) -> PackedHierarchy<'_> {
        let moving = &self.packed[self.fixed..];
        self.tree.as_hierarchy().with_moving(moving)
    }

    fn visible(&self) -> Vec<usize> {
        let mut buffer = vec![0; self.cubes.len()];
        let found = self.view.cull_packed(&self.grid, &self.packed, &mut buffer);
        found.unwrap().iter().map(|&index| index.into()).collect()
    }
}

fn worlds(seed: u64) -> impl Iterator<Item = (World, Rng)> {
    let mut rng = Rng::new(seed);
    let sizes = SIZES.into_iter().cycle().take(5 * SIZES.len());
    sizes.map(move |size| (World::random(&mut rng, size), Rng::new(rng.u64())))
}

fn sorted(indices: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut indices: Vec<_> = indices.into_iter().collect();
    indices.sort_unstable();
    indices
}

fn any_cube(rng: &mut Rng) -> RangeCube {
    let shift = rng.below(32);
    let mut coordinate = |_| match rng.below(12) {
        0 => i32::MIN,
        1 => i32::MAX,
        _ => rng.u32() as i32 >> shift,
    };
    let [a, b] = [(); 2].map(|()| Vec3::from_bits([(); 3].map(&mut coordinate)));
    RangeCube::new(a, b)
}

#[test]
fn packing_rounds_outwards_by_less_than_a_step_anywhere_in_the_range() {
    let mut rng = Rng::new(1);
    for _ in 0..20_000 {
        let (cube, other) = (any_cube(&mut rng), any_cube(&mut rng));
        let grid = CubeGrid::covering(&cube);
        let back = grid.unpack(grid.pack(&cube).unwrap());
        assert!(back.contains_cube(&cube), "{cube:?}");
        let slack = grid.step() - Fixed::EPSILON;
        assert!(cube.grown(slack).contains_cube(&back), "{cube:?}");

        let space = grid.range_cube();
        assert_eq!(grid.pack(&other).is_some(), space.contains_cube(&other));
        if let Some(part) = space.intersection(&other) {
            let clipped = grid.unpack(grid.pack_clipped(&other).unwrap());
            assert!(clipped.contains_cube(&part));
        }
    }
}

#[test]
fn a_box_moves_by_whole_steps_as_far_as_the_edge_of_the_grid() {
    let (mut rng, mut moved) = (Rng::new(10), 0);
    let grid = CubeGrid::covering(&RangeCube::around(Vec3::ZERO, vec3!(60, 60, 60)));
    for _ in 0..5000 {
        let cube = RangeCube::new(cases::vector(&mut rng, 60.0), cases::vector(&mut rng, 9.0));
        let steps = [(); 3].map(|()| rng.u32() as i16 >> rng.below(16));
        let offset: Vec3 = steps.map(|steps| grid.step() * i32::from(steps)).into();
        let found = grid.pack(&cube).unwrap().translated(steps);
        assert_eq!(found, grid.pack(&cube.translated(offset)));
        moved += u32::from(found.is_some());
    }
    assert!((2000..4900).contains(&moved), "{moved}");
}

#[test]
fn packed_boxes_are_kept_if_the_exact_ones_are_and_only_if_they_are_close() {
    let mut kept = 0;
    for (world, _) in worlds(2) {
        let visible = world.visible();
        for (index, cube) in world.cubes.iter().enumerate() {
            if visible.binary_search(&index).is_ok() {
                assert!(world.view.is_visible(&cube.grown(world.grid.step() * 12)));
                kept += 1;
            } else {
                assert!(!world.view.is_visible(cube));
            }
        }
    }
    assert!(kept > 2000, "{kept}");
}

#[test]
fn no_matrix_and_no_box_makes_the_packed_test_drop_what_the_exact_one_keeps() {
    let mut rng = Rng::new(3);
    for _ in 0..4000 {
        let shift = rng.below(30);
        let clip = Mat4::from_bits([(); 16].map(|()| rng.u32() as i32 >> shift));
        let view = ViewVolume::from_clip_matrix(&clip);
        let cube = any_cube(&mut rng);
        let grid = CubeGrid::covering(&cube);
        for part in cube.corners().map(RangeCube::point) {
            let (packed, found) = ([grid.pack(&part).unwrap()], &mut [0]);
            let found = view.cull_packed(&grid, &packed, found).unwrap();
            assert!(!found.is_empty() || !view.is_visible(&part));
        }
    }
}

#[test]
fn the_hierarchy_lists_what_the_slice_does() {
    for (world, _) in worlds(4) {
        let (expected, hierarchy) = (world.visible(), world.hierarchy());
        let mut buffer = vec![0; expected.len()];
        let found = hierarchy.cull(&world.view, &mut buffer).unwrap();
        let found: Vec<usize> = found.iter().map(|&index| index.into()).collect();
        let mut visited = Vec::new();
        hierarchy.for_each_visible(&world.view, |index, cube| {
            assert_eq!(cube, world.packed[index]);
            visited.push(index);
        });
        assert_eq!(visited, found);
        assert_eq!(sorted(found), expected);

        if buffer.pop().is_some() {
            let error = hierarchy.cull(&world.view, &mut buffer);
            assert!(matches!(error, Err(TooManyObjects::Visible { .. })));
        }
    }
}

#[test]
fn box_queries_find_what_a_search_of_every_box_finds() {
    let mut met = 0;
    for (world, mut rng) in worlds(5).filter(|(world, _)| !world.cubes.is_empty()) {
        let (fixed, moving) = world.cubes.split_at(world.fixed);
        let mut nodes = vec![Node::EMPTY; Hierarchy::nodes_needed(fixed.len())];
        let exact = Hierarchy::build(fixed, &mut nodes).unwrap();
        for _ in 0..10 {
            let query = match rng.one_in(5) {
                true => any_cube(&mut rng),
                false => rng.pick(&world.cubes),
            };
            let within = |slack: Fixed| -> Vec<usize> {
                let meets = |&index: &usize| world.cubes[index].intersects(&query.grown(slack));
                (0..world.cubes.len()).filter(meets).collect()
            };
            let (mut by_exact, mut by_packed) = (Vec::new(), Vec::new());
            let exact = exact.with_moving(moving);
            exact.overlapping(&query, |index| by_exact.push(index));
            let packed = world.hierarchy();
            packed.overlapping(&query, |index| by_packed.push(index));

            let (least, most) = (within(Fixed::ZERO), within(world.grid.step() * 2));
            let by_packed = sorted(by_packed);
            assert_eq!(sorted(by_exact), least);
            assert!(least.iter().all(|at| by_packed.binary_search(at).is_ok()));
            assert!(by_packed.iter().all(|at| most.binary_search(at).is_ok()));
            met += least.len();
        }
    }
    assert!(met > 1500, "{met}");
}

#[test]
fn picking_and_the_nearest_object_agree_with_a_search_of_every_box() {
    for (world, mut rng) in worlds(6).filter(|(world, _)| !world.cubes.is_empty()) {
        let segment = Segment::new(world.eye, rng.pick(&world.cubes).center());
        let hit = |index: usize| segment.hit(&world.cubes[index]);
        let expected = segment.pick(world.cubes.iter().copied());
        assert!(expected.is_some());
        assert_eq!(world.hierarchy().pick_by(&segment, hit), expected);

        let distance = |cube: &RangeCube| Some(cube.distance_to(world.eye));
        let score = |index: usize| distance(&world.cubes[index]);
        let all = (0..world.cubes.len()).map(|index| (index, score(index).unwrap()));
        let expected = all.min_by_key(|&(_, distance)| distance);
        assert_eq!(world.hierarchy().nearest(distance, score), expected);
    }
}

#[test]
fn buckets_give_the_visible_objects_in_order_and_nearly_at_their_distance() {
    let (mut buckets, mut all) = (
        DistanceBuckets::<4300>::new(),
        DistanceBuckets::<4300>::new(),
    );
    for (world, _) in worlds(7) {
        let (hierarchy, expected) = (world.hierarchy(), world.visible());
        let found = buckets.cull(&hierarchy, &world.view, world.eye).unwrap();
        assert_eq!(found.len(), expected.len());
        assert_eq!(sorted(found.clone().map(|at| at.index())), expected);
        assert!(found.clone().is_sorted_by_key(|at| at.distance()));
        for object in found.clone() {
            let exact = world.cubes[object.index()].distance_to(world.eye).to_f64();
            let (given, slack) = (object.distance().to_f64(), 4.0 * world.grid.step().to_f64());
            assert!(given <= exact + slack && given >= (exact - slack) / 1.032 - 0.017);
        }

        // What else is listed changes nothing.
        let all = all.select(&hierarchy, |_| true, world.eye).unwrap();
        assert_eq!(all.len(), world.cubes.len());
        assert!(found.eq(all.filter(|at| expected.binary_search(&at.index()).is_ok())));
    }
}

#[test]
fn a_bucket_starts_within_3_1_percent_of_any_distance() {
    let (mut rng, mut buckets) = (Rng::new(8), DistanceBuckets::<1>::new());
    let mut rounded = |distance: Fixed| {
        buckets.clear();
        buckets.push(7, distance).unwrap();
        assert!(buckets.push(8, distance).is_err());
        buckets.iter().next().unwrap().distance()
    };
    for _ in 0..20_000 {
        let distance = cases::fixed(cases::magnitude(&mut rng, 0.017, 4096.0));
        let start = rounded(distance);
        assert!(start <= distance && start + Fixed::EPSILON >= distance * fx!(0.969));
    }
    let ends = [fx!(-3), fx!(0), fx!(0.015), fx!(1), fx!(5000), Fixed::MAX];
    let expected = [0, 0, 0, 1, 4096, 4096].map(Fixed::from_int);
    assert_eq!(ends.map(rounded), expected);
}

#[test]
fn a_hierarchy_takes_under_16_bytes_an_object() {
    for objects in [1000, 3584, 4096, 40_960, 65_536] {
        assert!(4 * PackedHierarchy::words_needed(objects) < 16 * objects + 200);
    }
    assert!((128..=65_536).all(|n| 4 * PackedHierarchy::words_needed(n) <= 20 * n));
    assert_eq!(size_of::<PackedCube>(), 12);
}

#[test]
fn the_largest_hierarchy_finds_its_last_object() {
    let at = |n: i32| RangeCube::point(Vec3::from_bits([(n % 256) << 12, 0, (n / 256) << 12]));
    let mut cubes: Vec<_> = (0..65_536).map(at).collect();
    let mut words = vec![0; PackedHierarchy::words_needed(65_537)];
    let world = PackedHierarchy::build(&cubes, &mut words).unwrap();
    let mut found = Vec::new();
    world.overlapping(&cubes[65_535], |index| found.push(index));
    assert_eq!(found, [65_535]);
    assert_eq!(world.range_cube(), Some(cubes[0].union(&cubes[65_535])));

    cubes.push(at(0));
    let error = PackedHierarchy::build(&cubes, &mut words).unwrap_err();
    assert_eq!(
        error.to_string(),
        "65537 objects are more than the limit of 65536"
    );
}

#[test]
fn building_names_what_is_wrong_and_writes_nothing() {
    let cubes = [0, 1, 900].map(|x| RangeCube::point(Vec3::X * x));
    let (grid, mut words) = (CubeGrid::covering(&cubes[0].union(&cubes[1])), [5; 34]);
    let error = PackedHierarchy::build_on(&grid, &cubes, &mut words).unwrap_err();
    assert!(matches!(
        error,
        PackedHierarchyError::OffGrid { index: 2, .. }
    ));
    let error = PackedHierarchy::build(&cubes, &mut words[..33]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the hierarchy takes 34 words, but there are 33"
    );
    assert_eq!(words, [5; 34]);
}

#[test]
fn saved_words_are_used_in_place_and_damage_never_panics() {
    let mut rng = Rng::new(9);
    let world = World::random(&mut rng, 75);
    let words = world.tree.clone().into_words();
    let mut buckets = DistanceBuckets::<75>::new();
    let mut use_up = |hierarchy: PackedHierarchy| -> Vec<usize> {
        hierarchy.overlapping(&RangeCube::EVERYTHING, |index| assert!(index < 75));
        hierarchy.nearest(|cube| Some(cube.distance_to(world.eye)), |_| None);
        let found = buckets.cull(&hierarchy, &world.view, world.eye).unwrap();
        found.map(|object| object.index()).collect()
    };
    let expected = use_up(world.tree.as_hierarchy());
    let read = PackedHierarchy::from_words(&words).unwrap();
    assert_eq!(use_up(read), expected);
    assert!((0..words.len()).all(|end| PackedHierarchy::from_words(&words[..end]).is_err()));

    let mut refused = 0;
    for (place, bit) in (0..words.len()).flat_map(|at| [0, 4, 14, 15, 31].map(|bit| (at, bit))) {
        let mut damaged = words.clone();
        damaged[place] ^= 1 << bit;
        match PackedHierarchy::from_words(&damaged) {
            Ok(hierarchy) => assert!(use_up(hierarchy).iter().all(|&index| index < 75)),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 100, "{refused}");
}

//! Single cubes against BOX_TEST, and the hierarchy.

use core::hint::black_box;

use nds_gx::cull::{
    CubeGrid, DistanceBuckets, ExactVolume, Hierarchy, ModelBounds, Node, PackedCube,
    PackedHierarchy, Sphere, TwoProjections, VisibleSet,
};
use nds_gx::gx::{Commands, Readback, TestBox};
use nds_gx::hw::Hardware;
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::arena::Arena;
use crate::measure::{Bench, report};

const BOXES: usize = 1024;
const LARGE_WORLD: usize = 40_960;
const POSES: u32 = 256;

pub fn run(bench: &mut Bench) {
    Arena::with(|arena| boxes(bench, arena));
    Arena::with(|arena| trees(bench, arena));
}

/// A value in `low..high`, from a linear congruential generator.
fn random(state: &mut u32, low: Fixed, high: Fixed) -> Fixed {
    *state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
    low + Fixed::from_bits(((i64::from(*state) * i64::from((high - low).to_bits())) >> 32) as i32)
}

/// BOX_TEST needs these attributes to be active.
pub fn prepare_box_test(frame: &mut Frame<Hardware>) {
    let attr = PolygonAttr::OPAQUE
        .with_far_clipping(true)
        .with_far_dots(true);
    frame.triangles(attr, |_| {});
}

/// Unit boxes spread over ±7, round a camera with a 70° view.
#[inline(never)]
fn boxes(bench: &mut Bench, mut arena: Arena) {
    static TEST_BOXES: ConstStaticCell<heapless::Vec<TestBox, BOXES>> =
        ConstStaticCell::new(heapless::Vec::new());
    let cubes = arena.take(BOXES, RangeCube::default());
    let (test_boxes, mut found, mut state) = (TEST_BOXES.take(), [0; BOXES], 1);
    for cube in &mut *cubes {
        let corner: Vec3 = [(); 3].map(|()| random(&mut state, fx!(-7), fx!(6))).into();
        *cube = RangeCube::new(corner, corner + Vec3::ONE);
        let test_box = TestBox::new(Position::saturating_from_vec3(corner), position!(1, 1, 1));
        test_boxes.push(test_box).unwrap();
    }
    let cubes = black_box(&*cubes);
    let camera = Camera::perspective(Angle::from_degrees(70), fx!(0.1), fx!(40));
    let camera = &camera.looking_at(vec3!(0.5, 0, -0.7), vec3!(1, 0.5, -7));

    bench.gpu.draw(|frame| {
        frame.set_camera(camera);
        prepare_box_test(frame);
    });
    let mut seen = 0;
    let ticks = bench.time(|gpu| {
        for &test_box in &*test_boxes {
            gpu.box_test(test_box);
            seen += usize::from(gpu.box_result());
        }
    });
    report("box_test_hardware", ticks, BOXES as u32);
    assert!(
        (135..=152).contains(&seen),
        "{seen} boxes are not about 14%"
    );

    // Each figure includes making the volume.
    let view = || ViewVolume::from_camera(black_box(camera));
    let mut per_box = |name, kept: &mut dyn FnMut() -> usize| {
        let mut count = 0;
        report(name, bench.time(|_| count = kept()), BOXES as u32);
        assert!((seen * 9 / 10..seen * 3 / 2).contains(&count));
    };
    per_box("cull_box", &mut || {
        view().cull(cubes, &mut found).unwrap().len()
    });
    let grid = CubeGrid::covering(&RangeCube::around(Vec3::ZERO, Vec3::ONE * 7));
    let packed = arena.take(BOXES, PackedCube::ZERO);
    for (packed, cube) in packed.iter_mut().zip(cubes) {
        *packed = grid.pack(cube).unwrap();
    }
    let (grid, packed) = black_box((&grid, &*packed));
    per_box("cull_box_packed", &mut || {
        view().cull_packed(grid, packed, &mut found).unwrap().len()
    });
    per_box("cull_box_plain_loop", &mut || {
        plain_loop(&plain_planes(black_box(camera)), cubes)
    });
    per_box("cull_box_single", &mut || {
        count_kept(cubes, view(), ViewVolume::is_visible)
    });
    per_box("cull_box_exact", &mut || {
        count_kept(cubes, ExactVolume::new(&view()), ExactVolume::is_visible)
    });
    per_box("cull_box_two_projections", &mut || {
        count_kept(
            cubes,
            TwoProjections::new(black_box(camera)),
            TwoProjections::is_visible,
        )
    });
    let turned = black_box(Mat3::from_rotation_y(Angle::from_degrees(30)));
    let unit = black_box(RangeCube::around(Vec3::ZERO, vec3!(0.5, 0.5, 0.5)));
    let place = |cube: &RangeCube| Transform::at(cube.center()).with_rotation(turned);
    let bounds = black_box(ModelBounds::rigid(unit));
    per_box("cull_object", &mut || {
        count_kept(cubes, view(), |view, cube| {
            view.is_visible_at(&bounds, &place(cube))
        })
    });
    let transforms = arena.take(BOXES, Transform::IDENTITY);
    for (transform, cube) in transforms.iter_mut().zip(cubes) {
        *transform = place(cube);
    }
    per_box("cull_object_stored", &mut || {
        count_kept(black_box(&*transforms), view(), |view, transform| {
            view.is_visible_at(&bounds, transform)
        })
    });
    let for_any_matrix = black_box(ModelBounds::new(unit));
    per_box("cull_object_any_matrix", &mut || {
        count_kept(cubes, view(), |view, cube| {
            view.is_visible_at(&for_any_matrix, &place(cube))
        })
    });
    let scale = black_box(vec3!(1.1, 0.9, 1));
    per_box("cull_object_scaled", &mut || {
        count_kept(cubes, view(), |view, cube| {
            view.is_visible_at(&bounds, &place(cube).with_scale(scale))
        })
    });
    per_box("cull_box_refitted", &mut || {
        count_kept(cubes, view(), |view, cube| {
            view.is_visible(&unit.transformed(&place(cube)))
        })
    });
    per_box("cull_box_oriented", &mut || {
        count_kept(cubes, view(), |view, cube| {
            view.classify_oriented(&unit, &place(cube)).is_visible()
        })
    });
    per_box("cull_sphere", &mut || {
        count_kept(cubes, view(), |view, cube| {
            view.classify_sphere(&Sphere::new(cube.center(), black_box(fx!(0.87))))
                .is_visible()
        })
    });
    volumes(bench, camera);
}

#[inline(never)]
fn count_kept<T, V>(objects: &[T], view: V, test: impl Fn(&V, &T) -> bool) -> usize {
    objects.iter().filter(|object| test(&view, object)).count()
}

/// The six planes `w ± x`, `w ± y` and `w ± z` of the clip matrix, with no margin.
fn plain_planes(camera: &Camera) -> [[i32; 4]; 6] {
    let rows = camera.clip_matrix().rows.map(|row| row.to_bits());
    core::array::from_fn(|side| rows.map(|row| row[3] + [1, -1][side % 2] * row[side / 2]))
}

/// The textbook test, as a baseline: each plane against the corner that lies farthest along it.
#[inline(never)]
#[unsafe(link_section = ".itcm.plain_loop")]
fn plain_loop(planes: &[[i32; 4]; 6], cubes: &[RangeCube]) -> usize {
    let is_visible = |cube: &&RangeCube| {
        let (min, max) = (cube.min().to_bits(), cube.max().to_bits());
        planes.iter().all(|plane| {
            let term = |axis: usize| {
                let corner = if plane[axis] < 0 { min } else { max };
                i64::from(plane[axis]) * i64::from(corner[axis])
            };
            term(0) + term(1) + term(2) + (i64::from(plane[3]) << 12) >= 0
        })
    };
    cubes.iter().filter(is_visible).count()
}

fn volumes(bench: &mut Bench, camera: &Camera) {
    let (clip, view) = (camera.clip_matrix(), ViewVolume::from_camera(camera));
    bench.measure("volume_from_camera", 256, |_, _| {
        black_box(&ViewVolume::from_camera(black_box(camera)));
    });
    bench.measure("volume_from_clip_matrix", 256, |_, _| {
        black_box(&ViewVolume::from_clip_matrix(black_box(&clip)));
    });
    bench.measure("volume_exact", 256, |_, _| {
        black_box(&ExactVolume::new(black_box(&view)));
    });
}

/// Boxes of several sizes, scattered over the ground at one to every four square units.
#[inline(never)]
fn trees(bench: &mut Bench, mut arena: Arena) {
    let cubes = arena.take(LARGE_WORLD, RangeCube::default());
    for objects in [4096, LARGE_WORLD] {
        let (half_width, mut state) = (Fixed::from_int(objects as i32).sqrt(), 2);
        for cube in &mut cubes[..objects] {
            let [x, z] = [(); 2].map(|()| random(&mut state, -half_width, half_width));
            let [width, height, depth] =
                [1, 4, 1].map(|most| random(&mut state, fx!(0.5), fx!(1.5) * most));
            let corner = Vec3::new(x, Fixed::ZERO, z);
            *cube = RangeCube::new(corner, corner + Vec3::new(width, height, depth));
        }
        packed_tree(bench, arena.rest(), &cubes[..objects]);
        exact_tree(bench, arena.rest(), &cubes[..objects]);
    }
}

#[inline(never)]
fn packed_tree(bench: &mut Bench, mut arena: Arena, cubes: &[RangeCube]) {
    let (objects, mut found) = (cubes.len(), [0; BOXES]);
    let words = arena.take(PackedHierarchy::words_needed(objects), 0);
    let start = bench.clock.ticks();
    let world = PackedHierarchy::build(cubes, words).unwrap();
    let ticks = bench.clock.ticks().wrapping_sub(start);
    if objects < LARGE_WORLD {
        report("packed_hierarchy_build_4096", ticks, 1);
    }

    let visible = passes(
        bench,
        format_args!("cull_tree_{objects}"),
        objects,
        |view| world.cull(view, &mut found).unwrap().len(),
    );
    if objects < LARGE_WORLD {
        let mut buckets = DistanceBuckets::<BOXES>::new();
        let ticks = along_the_path(bench, |camera| {
            let view = ViewVolume::from_camera(camera);
            for object in buckets.cull(&world, &view, camera.eye()).unwrap() {
                black_box(object);
            }
        });
        report("cull_tree_4096_ordered_pass", ticks, POSES);
        report("cull_tree_4096_visible", visible, POSES);
    }
}

#[inline(never)]
fn exact_tree(bench: &mut Bench, mut arena: Arena, cubes: &[RangeCube]) {
    static SET: ConstStaticCell<VisibleSet<BOXES>> = ConstStaticCell::new(VisibleSet::new());
    let (objects, mut found) = (cubes.len(), [0; BOXES]);
    let nodes = arena.take(Hierarchy::nodes_needed(objects), Node::EMPTY);
    let start = bench.clock.ticks();
    let world = Hierarchy::build(cubes, nodes).unwrap();
    let ticks = bench.clock.ticks().wrapping_sub(start);
    if objects < LARGE_WORLD {
        report("hierarchy_build_4096", ticks, 1);
    }

    let name = format_args!("cull_exact_tree_{objects}");
    passes(bench, name, objects, |view| {
        world.cull(view, &mut found).unwrap().len()
    });
    if objects < LARGE_WORLD {
        let set = SET.take();
        let ticks = along_the_path(bench, |camera| {
            let view = ViewVolume::from_camera(camera);
            black_box(set.cull(&world, &view, camera.eye()).unwrap());
        });
        report("cull_tree_4096_sorted_pass", ticks, POSES);
    }
}

/// Reports what `cull` takes for an object and for a pass. Gives the objects that it kept in all.
fn passes(
    bench: &mut Bench,
    name: core::fmt::Arguments,
    objects: usize,
    mut cull: impl FnMut(&ViewVolume) -> usize,
) -> u32 {
    let mut visible = 0;
    let ticks = along_the_path(bench, |camera| {
        visible += cull(&ViewVolume::from_camera(camera)) as u32;
    });
    assert!(
        (410..=614).contains(&(visible / POSES)),
        "not 10 to 15% of 4,096"
    );
    for (suffix, count) in [("", POSES * objects as u32), ("_pass", POSES)] {
        let name = heapless::format!(32; "{name}{suffix}").unwrap();
        report(&name, ticks, count);
    }
    visible
}

/// The ticks that `pass` takes in all, as the camera circles, turns twice as fast, and nods.
fn along_the_path(bench: &mut Bench, mut pass: impl FnMut(&Camera)) -> u32 {
    let mut ticks = 0;
    for pose in 0..POSES {
        let turn =
            |times: u32| Angle::from_bits((pose * times * 0x1_0000 / POSES) as u16).sin_cos();
        let eye = Vec3::new(turn(1).0 * 10, fx!(5) + turn(3).0 * 2, turn(1).1 * 10);
        let ahead = Vec3::new(turn(2).0, turn(5).0 / 8 - fx!(0.15), turn(2).1);
        let camera = Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(50));
        let camera = camera.looking_at(eye, eye + ahead);
        let start = bench.clock.ticks();
        pass(black_box(&camera));
        ticks += bench.clock.ticks().wrapping_sub(start);
    }
    ticks
}

//! Nothing that the reference stores is culled.
//!
//! The quick tests are a share of the full run, which prints the figures in `docs/notes/culling.md`:
//! `cargo test --test cull promise -- --ignored --nocapture`.

use nds_gx::cull::{
    CLIP_MARGIN, CubeGrid, DistanceBuckets, ExactVolume, ModelBounds, PackedHierarchy, Sphere,
    TwoProjections,
};
use nds_gx::gx::{Commands, Primitive, Readback};
use nds_gx::prelude::*;
use nds_gx::reference::{Model, Reference};

use crate::cases;
use crate::common::Rng;
use crate::oracle::{self, Oracle, Point, point};

const TESTS: [&str; 11] = [
    "planes",
    "exact",
    "two projections",
    "sphere",
    "oriented",
    "placed model",
    "rigid model",
    "packed",
    "packed hierarchy",
    "planes, model space",
    "exact, model space",
];

/// A mesh under a transform, perhaps with a further one inside it.
#[derive(Debug)]
struct Object {
    vertices: Vec<Position>,
    primitive: Primitive,
    inner: Option<Transform>,
    transform: Transform,
}

fn is_sheared(transform: &Transform) -> bool {
    transform
        .rotation
        .rows
        .iter()
        .any(|row| row.length() > fx!(1.1))
}

impl Object {
    /// Specks and slivers, whose cubes are tight, often far from their own origin, where the
    /// matrices' rounding counts most.
    fn random(rng: &mut Rng) -> Self {
        let size = cases::magnitude(rng, 0.0003, 8.0);
        let center = match rng.below(3) {
            0 => Vec3::ZERO,
            1 => cases::vector(rng, 8.0),
            _ => [(); 3].map(|()| rng.pick(&[fx!(-8), fx!(8)])).into(),
        };
        let (primitive, count) = rng.pick(&[
            (Primitive::Triangles, 3),
            (Primitive::Triangles, 9),
            (Primitive::Quads, 4),
            (Primitive::TriangleStrip, 6),
            (Primitive::QuadStrip, 6),
        ]);
        let mut vertex = || Position::saturating_from_vec3(center + cases::vector(rng, size));
        let vertices = (0..count).map(|_| vertex()).collect();
        let mut transform = cases::transform(rng);
        if rng.one_in(8) {
            // The field can hold any matrix: this one shears and enlarges.
            transform.rotation.rows[rng.below(3)] = cases::vector(rng, 1.0) + Vec3::ONE * 2;
        }
        let inner = (!is_sheared(&transform) && rng.one_in(4)).then(|| {
            // The promise for nested transforms asks that the outer one does not shrink.
            transform.scale = Vec3::splat(cases::fixed(rng.float(1.0, 3.0)));
            cases::transform(rng)
        });
        Self {
            vertices,
            primitive,
            inner,
            transform,
        }
    }

    /// The six faces of a box round the origin, which comes out `size` across or so.
    fn solid_box(rng: &mut Rng, size: f64) -> Self {
        let corners = RangeCube::around(Vec3::ZERO, cases::vector(rng, 4.0)).corners();
        let faces = [
            [0, 1, 3, 2],
            [4, 5, 7, 6],
            [0, 1, 5, 4],
            [2, 3, 7, 6],
            [0, 2, 6, 4],
            [1, 3, 7, 5],
        ];
        let corners = faces.as_flattened().iter().map(|&corner| corners[corner]);
        let scale = Vec3::splat(cases::fixed(size / 4.0));
        Self {
            vertices: corners.map(Position::saturating_from_vec3).collect(),
            primitive: Primitive::Quads,
            inner: None,
            transform: Transform::IDENTITY.with_scale(scale),
        }
    }

    fn points(&self) -> impl Iterator<Item = Vec3> + Clone {
        self.vertices.iter().map(|vertex| vertex.to_vec3())
    }

    fn exact_points(&self) -> Vec<Point> {
        let transforms = || self.inner.iter().chain([&self.transform]);
        let place = |vertex| transforms().fold(point(vertex), oracle::place);
        self.points().map(place).collect()
    }

    /// Whether the hardware stores any of it, and the clip matrix that it was drawn under.
    fn draw(&self, gpu: &mut Reference, camera: &Camera) -> (bool, Mat4) {
        let mesh = |frame: &mut Frame<Reference>| {
            let attr = PolygonAttr::OPAQUE.with_faces(Faces::Both);
            frame.set_polygon_attr(attr.with_far_clipping(true).with_far_dots(true));
            let gpu = frame.unchecked();
            gpu.begin(self.primitive);
            self.vertices.iter().for_each(|&vertex| gpu.vertex(vertex));
            gpu.end();
            (gpu.ram_count().polygons > 0, gpu.clip_matrix())
        };
        gpu.clear_findings();
        gpu.draw(|frame| {
            frame.set_camera(camera);
            frame.with_transform(&self.transform, |frame| match &self.inner {
                Some(inner) => frame.with_transform(inner, mesh),
                None => mesh(frame),
            })
        })
    }
}

struct Views {
    camera: Camera,
    corners: [Vec3; 8],
    planes: ViewVolume,
    exact: ExactVolume,
    shadows: TwoProjections,
}

impl Views {
    fn random(rng: &mut Rng) -> Self {
        let (camera, corners) = cases::closed_camera(rng, 200_000.0);
        let planes = ViewVolume::from_camera(&camera);
        Self {
            camera,
            corners,
            exact: ExactVolume::new(&planes),
            planes,
            shadows: TwoProjections::new(&camera),
        }
    }

    /// Whether the hardware stores any of `object`, and each test's verdict. They must agree.
    fn judge(&self, gpu: &mut Reference, object: &Object) -> (bool, [bool; TESTS.len()], Mat4) {
        let (is_stored, clip) = object.draw(gpu, &self.camera);
        let own = RangeCube::from_points(object.points()).unwrap();
        let (mut local, mut sphere) = (own, Sphere::from_points(object.points()).unwrap());
        if let Some(inner) = &object.inner {
            (local, sphere) = (local.transformed(inner), sphere.transformed(inner));
        }
        let (cube, sphere) = (
            local.transformed(&object.transform),
            sphere.transformed(&object.transform),
        );
        let in_model = ViewVolume::from_clip_matrix(&clip);
        let [packed, in_hierarchy] = self.packed_verdicts(&cube);
        let rigid = match is_sheared(&object.transform) {
            true => ModelBounds::new(local),
            false => ModelBounds::rigid(local),
        };
        let kept = [
            self.planes.is_visible(&cube),
            self.exact.is_visible(&cube),
            self.shadows.is_visible(&cube),
            self.planes.classify_sphere(&sphere).is_visible(),
            self.planes
                .classify_oriented(&local, &object.transform)
                .is_visible(),
            self.planes
                .is_visible_at(&ModelBounds::new(local), &object.transform),
            self.planes.is_visible_at(&rigid, &object.transform),
            packed,
            in_hierarchy,
            in_model.is_visible(&own),
            in_model.is_visible(&own) && ExactVolume::new(&in_model).is_visible(&own),
        ];
        assert!(
            !is_stored || kept == [true; _],
            "{TESTS:?} gave {kept:?} for {object:?} under {:?}",
            self.camera
        );
        (is_stored, kept, clip)
    }

    /// Whether `cube` is kept once it is packed: alone, and through a hierarchy into buckets.
    fn packed_verdicts(&self, cube: &RangeCube) -> [bool; 2] {
        // The grid is often far finer than the view, which then starts well off it.
        let neighbor = match cube.min().x.to_bits() % 2 {
            0 => RangeCube::point(self.corners[7]),
            _ => *cube,
        };
        let grid = CubeGrid::covering(&cube.union(&neighbor));
        let (packed, found) = ([grid.pack(cube).unwrap()], &mut [0]);
        let alone = self.planes.cull_packed(&grid, &packed, found).unwrap();

        // The ninth object has a branch to itself.
        let cubes: [_; 9] = std::array::from_fn(|n| if n == 0 { *cube } else { neighbor });
        let mut words = [0; PackedHierarchy::words_needed(9)];
        let world = PackedHierarchy::build(&cubes, &mut words).unwrap();
        let mut buckets = DistanceBuckets::<9>::new();
        let mut visible = buckets.cull(&world, &self.planes, Vec3::ZERO).unwrap();
        [!alone.is_empty(), visible.any(|object| object.index() == 0)]
    }
}

#[derive(Debug, Default)]
struct EdgeTally {
    cases: u32,
    stored: u32,
    /// Cases within four bits of where the hardware changes its mind.
    within_four_bits: u32,
    /// Stored although exactly outside: a test without a margin would have dropped these.
    saved_in_world: u32,
    saved_in_model_space: u32,
    /// The most that a stored mesh was outside under the real clip matrix, in 4096ths.
    widest_gap: f64,
}

/// Slides objects out of the view, and bisects for the last place at which they are stored.
fn search_the_edges(seed: u64, cases: u32) -> EdgeTally {
    let (mut rng, mut tally) = (Rng::new(seed), EdgeTally::default());
    let mut engines = [Model::Console, Model::MelonDs].map(Reference::with_model);
    while tally.cases < cases {
        let (views, mut object) = (Views::random(&mut rng), Object::random(&mut rng));
        let gpu = &mut engines[rng.below(2)];
        let [mut inside, mut outside] = way_out(&mut rng, &views.corners, &object);
        while inside != outside {
            let is_close = (outside - inside).length() <= Fixed::EPSILON * 8;
            let middle = inside.lerp(outside, Fixed::HALF);
            object.transform.position = middle;
            let (is_stored, _, clip) = views.judge(gpu, &object);
            tally.cases += 1;
            tally.within_four_bits += u32::from(is_close);
            if is_stored {
                tally.count_stored(&views.camera, &clip, &object);
            }
            (inside, outside) = match is_stored {
                _ if middle == inside || middle == outside => break,
                true => (middle, outside),
                false => (inside, middle),
            };
        }
    }
    tally
}

/// Two positions for `object`: in view, and far out past a side, an edge or a corner.
fn way_out(rng: &mut Rng, corners: &[Vec3; 8], object: &Object) -> [Vec3; 2] {
    let mut amounts = [(); 3].map(|()| cases::fixed(rng.float(0.0, 1.0)));
    for _ in 0..rng.pick(&[1, 1, 2, 4]) {
        amounts[rng.below(3)] = rng.pick(&[Fixed::ZERO, Fixed::ONE]);
    }
    let (middle, exit) = (
        cases::within(corners, [Fixed::HALF; 3]),
        cases::within(corners, amounts),
    );
    let points: Vec<Vec3> = object
        .exact_points()
        .into_iter()
        .map(|at| at.map(cases::fixed).into())
        .collect();
    let cube = RangeCube::from_points(points.iter().copied()).unwrap();
    let size = (cube.max() - cube.min()).length() + Fixed::ONE;
    let beyond = exit + (exit - middle) + (exit - middle).normalize() * size * 4;
    [middle - points[0], beyond - points[0]]
}

impl EdgeTally {
    fn count_stored(&mut self, camera: &Camera, clip: &Mat4, object: &Object) {
        self.stored += 1;
        self.saved_in_world += u32::from(Oracle::new(camera).gap(&object.exact_points()) > 0.0);
        let points: Vec<_> = object.points().map(point).collect();
        let gap = Oracle::new(&Camera::new(*clip, Mat4x3::IDENTITY)).gap(&points);
        self.saved_in_model_space += u32::from(gap > 0.0);
        self.widest_gap = self.widest_gap.max(gap);
    }

    /// The search is worth something only if it reaches cases that need the margin.
    fn assert_searching(&self) {
        assert!(self.within_four_bits > self.cases / 10, "{self:?}");
        assert!(self.saved_in_world > self.cases / 20, "{self:?}");
        assert!(self.saved_in_model_space > self.cases / 500, "{self:?}");
        assert!(self.widest_gap < CLIP_MARGIN.into(), "{self:?}");
    }
}

/// The percentage of invisible boxes, scattered round the view, that each test keeps.
fn invisible_kept(seed: u64, cases: u32, are_turned: bool) -> [f64; TESTS.len()] {
    let (mut rng, mut gpu) = (Rng::new(seed), Reference::new());
    let (mut invisible, mut wrongly_kept) = (0, [0; TESTS.len()]);
    for _ in 0..cases / 20 {
        let views = Views::random(&mut rng);
        let extent = cases::extent(&views.corners);
        for _ in 0..20 {
            let size = extent * cases::magnitude(&mut rng, 0.01, 0.3);
            let mut object = Object::solid_box(&mut rng, size);
            object.transform.position = cases::cube_near(&mut rng, &views.corners).center();
            if are_turned {
                object.transform.rotation = cases::rotation(&mut rng);
            }
            if let (false, kept, _) = views.judge(&mut gpu, &object) {
                invisible += 1;
                for (count, is_kept) in wrongly_kept.iter_mut().zip(kept) {
                    *count += u32::from(is_kept);
                }
            }
        }
    }
    wrongly_kept.map(|count| 100.0 * f64::from(count) / f64::from(invisible))
}

#[test]
fn nothing_stored_at_the_edge_of_the_view_is_culled() {
    search_the_edges(1, 40_000).assert_searching();
}

#[test]
fn few_invisible_boxes_are_kept() {
    let [planes, exact, .., packed, _, _, exact_in_model] = invisible_kept(2, 5000, false);
    assert!(packed < planes * 1.1);
    assert!(planes < 4.0 && exact < planes / 1.4 && exact_in_model < 0.3);
    let [planes, _, _, _, oriented, placed, rigid, ..] = invisible_kept(3, 5000, true);
    assert!(rigid <= placed);
    assert!(oriented < planes / 1.5 && placed < planes / 1.5);
}

#[test]
#[ignore = "the full run; a share of it is in the tests above"]
fn the_promise_holds_over_two_million_cases() {
    let tally = search_the_edges(4, 1_500_000);
    println!("{tally:#?}");
    tally.assert_searching();
    let rates = [false, true].map(|are_turned| invisible_kept(5, 250_000, are_turned));
    println!("Invisible boxes kept, upright and turned:");
    for (index, test) in TESTS.into_iter().enumerate() {
        println!(
            "{test:20} {:6.2}% {:6.2}%",
            rates[0][index], rates[1][index]
        );
    }
}

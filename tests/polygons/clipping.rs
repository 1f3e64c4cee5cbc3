use nds_gx::cull::{Clipper, Containment, Facing, RamCounter, ScreenPoint, Segment};
use nds_gx::gx::{Commands, Depth, Primitive, RamCount, Recorder, SwapMode, Viewport};
use nds_gx::input::Touch;
use nds_gx::math::Texels;
use nds_gx::prelude::*;
use nds_gx::reference::{Model, Reference, Scene};

use crate::cases::{View, count, vector};
use crate::common::{Rng, shared};

type Corner = (Rgb15, TexCoord, Position);

/// Corners round a point; in half the cases, some or all of them graze one plane.
fn corners<const N: usize>(rng: &mut Rng, view: &View) -> [Corner; N] {
    let (centre, size) = (vector(rng, 4.0), rng.pick(&[0.002, 0.3, 4.0]));
    let (plane, grazing) = (rng.below(6), rng.pick(&[0, 0, 1, N]));
    std::array::from_fn(|index| {
        let position = Position::saturating_from_vec3(centre + vector(rng, size));
        let position = if index < grazing {
            view.near_plane(rng, position, plane)
        } else {
            position
        };
        (
            Rgb15::from_bits(rng.u32() as u16),
            TexCoord::from_bits(rng.u32()),
            position,
        )
    })
}

fn random_attr(rng: &mut Rng) -> PolygonAttr {
    PolygonAttr::OPAQUE
        .with_faces(rng.pick(&[Faces::Both, Faces::Both, Faces::Front, Faces::Back]))
        .with_far_clipping(!rng.one_in(3))
}

fn random_viewport(rng: &mut Rng) -> Viewport {
    let [left, top, width, height] =
        [0..=100, 0..=90, 1..=156, 1..=102].map(|range| rng.range(range) as u16);
    if rng.one_in(2) {
        Viewport::FULL
    } else {
        Viewport::new(left, top, width, height)
    }
}

fn check_polygon<const N: usize>(
    rng: &mut Rng,
    gpu: &mut Reference,
    primitive: Primitive,
) -> Containment {
    let (view, attr, viewport) = (View::random(rng), random_attr(rng), random_viewport(rng));
    let corners = corners::<N>(rng, &view);
    gpu.draw(|frame| {
        frame.set_viewport(viewport);
        view.draw(frame, |frame| {
            let sink = frame.unchecked();
            sink.polygon_attr(attr);
            sink.begin(primitive);
            for (color, tex_coord, position) in corners {
                sink.color(color);
                sink.tex_coord(tex_coord);
                sink.vertex(position);
            }
        });
    });
    gpu.clear_findings();
    let (stored, budget) = (
        gpu.last_frame().polygons().first(),
        gpu.last_frame().budget(),
    );

    let clipper = Clipper::new(&view.clip_matrix())
        .with_attr(attr)
        .with_viewport(viewport);
    let predicted = clipper.clip(corners).map(|polygon| {
        let vertices = polygon.vertices().iter();
        let vertices = vertices.map(|v| {
            (
                v.screen.x,
                v.screen.y,
                v.color.channels(),
                v.tex_coord.components().map(Texels::to_bits),
            )
        });
        (
            polygon.facing() != Facing::Back,
            vertices.collect::<Vec<_>>(),
        )
    });
    let actual = stored.map(|polygon| {
        (
            polygon.is_front(),
            polygon
                .vertices()
                .iter()
                .map(|v| (v.x, v.y, v.color, v.tex_coord))
                .collect(),
        )
    });
    assert_eq!(predicted, actual, "{corners:?}");

    let positions = corners.map(|(_, _, position)| position);
    let verdict = clipper.classify(positions);
    let hidden = [(Faces::Front, Facing::Back), (Faces::Back, Facing::Front)];
    assert_eq!(
        hidden.contains(&(attr.faces(), clipper.facing(positions))),
        budget.dropped_by_facing == 1
    );
    if budget.dropped_by_facing == 0 {
        assert_eq!(verdict.is_visible(), stored.is_some(), "{corners:?}");
    }
    if let (Containment::Inside, Some(polygon)) = (verdict, stored) {
        let points = polygon
            .vertices()
            .iter()
            .map(|v| Some(ScreenPoint { x: v.x, y: v.y }));
        assert!(points.eq(positions.map(|position| clipper.project(position))));
    }
    verdict
}

#[test]
fn the_clipper_gives_what_the_reference_stores() {
    let (mut rng, mut gpu) = (Rng::new(1), Reference::new());
    let (cases, mut verdicts) = (count(30_000), [0; 3]);
    for case in 0..cases {
        let verdict = match case % 2 {
            0 => check_polygon::<3>(&mut rng, &mut gpu, Primitive::Triangles),
            _ => check_polygon::<4>(&mut rng, &mut gpu, Primitive::Quads),
        };
        verdicts[verdict as usize] += 1;
    }
    println!("outside, crossing, inside: {verdicts:?}");
    assert!(verdicts.iter().all(|&count| count > cases / 10));
}

#[test]
fn predicted_counts_are_exact_for_every_primitive() {
    let (mut rng, mut gpu, mut counter) = (Rng::new(2), Reference::new(), RamCounter::new());
    let one_dot_depth = Depth::new(40);
    gpu.set_settings(&RenderSettings::DEFAULT.with_one_dot_depth(one_dot_depth));
    counter.set_one_dot_depth(one_dot_depth);
    let mut shared_vertices = false;
    for _ in 0..count(5_000) {
        let view = View::random(&mut rng);
        let mut recorder = Recorder::new([0; 256]);
        view.draw(&mut Frame::new(&mut recorder), |frame| {
            frame.set_viewport(random_viewport(&mut rng));
            frame.set_polygon_attr(random_attr(&mut rng));
            frame.unchecked().begin(rng.pick(&Primitive::ALL));
            for (_, _, position) in corners::<12>(&mut rng, &view) {
                frame.unchecked().vertex(position);
            }
        });
        gpu.call(recorder.list().unwrap());
        counter.call(recorder.list().unwrap());
        let RamCount { polygons, vertices } = counter.count();
        assert_eq!(counter.count(), gpu.ram_count());
        shared_vertices |= vertices < 3 * polygons;
        gpu.swap_buffers(SwapMode::DEFAULT);
        gpu.clear_findings();
        counter.swap_buffers(SwapMode::DEFAULT);
    }
    assert!(shared_vertices);
}

#[test]
fn the_counter_agrees_with_every_shared_scene() {
    let Some(scenes) = shared("scenes") else {
        return;
    };
    let mut overflows = 0;
    for folder in std::fs::read_dir(scenes).unwrap() {
        let scene = Scene::load(folder.unwrap().path()).unwrap();
        let mut counter = RamCounter::new();
        counter.set_one_dot_depth(scene.settings().one_dot_depth);
        counter.matrix_mode(nds_gx::gx::MatrixMode::Projection);
        let mut at_swap = None;
        for command in scene.commands().commands() {
            if matches!(command, nds_gx::gx::Command::SwapBuffers(_)) {
                at_swap = Some((counter.count(), counter.overflowed()));
            }
            counter.send(&command);
        }
        let gpu = scene.play(Model::MelonDs);
        assert_eq!(
            at_swap,
            Some((
                gpu.last_frame().budget().stored,
                gpu.last_frame().ram_overflow()
            ))
        );
        overflows += usize::from(gpu.last_frame().ram_overflow());
    }
    assert!(overflows > 0);
}

#[test]
fn a_touch_gives_the_segment_under_that_pixel() {
    let mut rng = Rng::new(3);
    for _ in 0..3_000 {
        let far = Fixed::from_int(rng.pick(&[50, 400, 100_000]));
        let eye = vector(&mut rng, 100_000.0);
        let mut camera = Camera::perspective(Angle::from_degrees(rng.range(30..=100)), fx!(2), far)
            .looking_at(eye, eye + vector(&mut rng, 9.0));
        if rng.one_in(4) {
            camera.projection = Mat4::SCREEN;
        }
        let viewport = random_viewport(&mut rng);
        let touch = Touch {
            x: rng.u32() as u8,
            y: rng.below(192) as u8,
        };
        let within =
            |value: u8, first: u16, size: u16| (first..first + size).contains(&value.into());
        let on_viewport = within(touch.x, viewport.left(), viewport.width())
            && within(touch.y, viewport.top(), viewport.height());
        let segment = Segment::through_pixel(&camera, viewport, touch);
        assert_eq!(segment.is_some(), on_viewport);
        let Some(Segment { start, end }) = segment else {
            continue;
        };

        let project = |point| ScreenPoint::project(&camera, viewport, point);
        for along in [fx!(0.01), fx!(0.5), fx!(0.9)] {
            let expected = ScreenPoint {
                x: touch.x.into(),
                y: touch.y,
            };
            assert_eq!(project(start.lerp(end, along)), Some(expected));
        }
        assert_eq!(project(start.lerp(end, fx!(-0.01))), None);
        assert_eq!(project(start.lerp(end, fx!(1.1))), None);
    }
    let flat = Camera::new(Mat4::IDENTITY, Mat4x3::from_scale(Vec3::X));
    assert_eq!(
        Segment::through_pixel(&flat, Viewport::FULL, Touch { x: 0, y: 0 }),
        None
    );
}

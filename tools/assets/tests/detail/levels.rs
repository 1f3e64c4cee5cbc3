//! Levels of detail, automatic and the artist's, and the choice among them.

use std::sync::LazyLock;

use nds_gx::mesh::{Detail, View};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::mesh::{Converted, Options, Shading};
use nds_gx_assets::texture::Image;

use crate::camera_at;
use crate::pictures::Picture;
use crate::shapes::Obj;

static BALL: LazyLock<Converted> = LazyLock::new(|| Obj::default().ball(16).with_levels());

fn counts(data: &MeshData) -> Vec<u32> {
    (0..)
        .map_while(|level| data.level(level))
        .map(|level| level.polygon_count())
        .collect()
}

fn choose(detail: &mut Detail, view: &View, distance: f64) -> usize {
    let place = Transform::at(vec3!(0, 0, -1) * Fixed::new(distance));
    detail.choose(&BALL.data(), view, &place)
}

fn view_from_origin() -> View {
    View::new(&camera_at(Vec3::ZERO, vec3!(0, 0, -1)))
}

#[test]
fn each_level_has_fewer_polygons_and_no_smaller_error() {
    let (data, plain) = (
        BALL.data(),
        Obj::default().ball(16).convert(&Options::new()).unwrap(),
    );
    let counts = counts(&data);
    assert_eq!(counts[0], plain.data().polygon_count());
    assert_eq!(plain.data().level_count(), 1);
    assert!(
        counts.len() >= 4 && counts[counts.len() - 1] <= 12,
        "{counts:?}"
    );
    assert!(counts.is_sorted_by(|a, b| a > b), "{counts:?}");
    let errors: Vec<_> = (0..).map_while(|level| data.level_error(level)).collect();
    assert!(errors.is_sorted() && errors[1] > Fixed::ZERO, "{errors:?}");
    assert!(BALL.words() == Obj::default().ball(16).with_levels().words());
}

#[test]
fn the_chosen_level_keeps_the_silhouette() {
    let (mesh, mut gpu) = (BALL.data().with_textures(&[]).unwrap(), Reference::new());
    let mut detail = Detail::new();
    for distance in [2, 5, 10, 20, 35, 50] {
        let camera = camera_at(vec3!(0.9, 0.5, 1.2) * distance, Vec3::ZERO);
        let full = Picture::of_level(&mut gpu, &camera, &mesh, 0);
        let chosen = Picture::of(&mut gpu, &camera, |frame, view| {
            mesh.draw_detailed(frame, view, &Transform::IDENTITY, &mut detail)
        });
        let sent = gpu.last_frame().budget().polygons_sent;
        assert!(sent <= counts(mesh.data())[detail.level()].into());
        // On average, the outline moves by less than a pixel.
        let outline = 2.0 * (std::f64::consts::PI * full.covered() as f64).sqrt();
        let off = chosen.outline_off(&full);
        assert!((off as f64) < outline, "{off} of {outline} at {distance}");
    }
    assert!(detail.level() >= 3);
    gpu.assert_no_findings();
}

#[test]
fn an_object_that_trembles_at_a_threshold_keeps_its_level() {
    let (view, mut detail) = (view_from_origin(), Detail::new());
    let outwards: Vec<_> = (0..700).map(|step| 2.0 * 1.01_f64.powi(step)).collect();
    let mut switches = 0;
    for &distance in outwards.iter().chain(outwards.iter().rev()) {
        let before = detail.level();
        let level = choose(&mut detail, &view, distance);
        if level != before {
            switches += 1;
            let back = if level > before { 0.95 } else { 1.05 };
            assert_eq!(choose(&mut { detail }, &view, distance * back), level);
        }
    }
    assert!(switches >= 6, "{switches}");
    assert_eq!(detail.level(), 0);
}

#[test]
fn the_choice_follows_the_size_on_the_screen() {
    let (data, view) = (BALL.data(), view_from_origin());
    let level = |view: &View, distance| choose(&mut Detail::new(), view, distance);
    let far = level(&view, 80.0);
    assert!(level(&view, 8.0) < far);
    assert_eq!(level(&view, -5.0), 0);
    assert_eq!(level(&view.clone().with_tolerance(Fixed::ZERO), 80.0), 0);
    assert!(level(&view.clone().with_tolerance(fx!(8)), 8.0) > level(&view, 8.0));
    let zoomed = Camera::perspective(Angle::from_degrees(5), fx!(1), fx!(100));
    assert!(level(&View::new(&zoomed), 80.0) < far);
    let giant = Transform::at(vec3!(0, 0, -80)).with_scale(Vec3::splat(fx!(10)));
    assert_eq!(
        Detail::new().choose(&data, &view, &giant),
        level(&view, 8.0)
    );
}

#[test]
fn no_level_shows_another_cell_of_an_atlas() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("atlas.png");
    let cells = [
        [255, 0, 0, 255],
        [0, 255, 0, 255],
        [0, 255, 0, 255],
        [0, 0, 255, 255],
    ];
    let pixels = (0..32 * 32).map(|index| cells[index % 32 / 8]).collect();
    std::fs::write(&path, Image::from_pixels(32, 32, pixels).unwrap().to_png()).unwrap();
    let options = Options::new().with_detail_levels(true).with_texture(path);
    let converted = Obj::default()
        .ball(12)
        .convert(&options.with_shading(Shading::Unlit))
        .unwrap();
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let mesh = converted.data().load(&vram, &mut gpu).unwrap();
    assert!(mesh.data().level_count() >= 4);
    for level in 0..mesh.data().level_count() {
        let mut shown = [0; 3];
        for eye in [vec3!(4, 1, 0), vec3!(-2, -1, 3), vec3!(-2, 0, -3)] {
            for pixel in Picture::of_level(&mut gpu, &camera_at(eye, Vec3::ZERO), &mesh, level).0 {
                (0..3).for_each(|channel| {
                    shown[channel] += usize::from(pixel == cells[[0, 1, 3][channel]])
                });
            }
        }
        let [red, green, blue] = shown;
        assert!(green == 0 && red + blue > 1000, "level {level}: {shown:?}");
        assert!(
            level > 2 || red.min(blue) > red.max(blue) / 2,
            "level {level}: {shown:?}"
        );
    }
}

#[test]
fn an_artists_levels_win() {
    let alone = |sides| {
        Obj::default()
            .ball(sides)
            .convert(&Options::new())
            .unwrap()
            .data()
            .polygon_count()
    };
    let obj = Obj::default()
        .named("Ball_lod2.001")
        .ball(4)
        .named("Ball")
        .ball(16)
        .named("Base")
        .terrain(1, |_, _| -1.0)
        .named("Ball_LOD1")
        .ball(8);
    let expected = [16, 8, 4].map(|sides| alone(sides) + 1);
    for options in [Options::new(), Options::new().with_detail_levels(true)] {
        let converted = obj.convert(&options).unwrap();
        let data = converted.data();
        assert_eq!(counts(&data), expected);
        assert!(data.level_error(1) < data.level_error(2));
    }
    let fitted = obj.convert(&Options::new().with_max_polygons(expected[0] as usize - 1));
    assert_eq!(counts(&fitted.unwrap().data()), expected[1..]);
}

#[test]
fn odd_shapes_get_levels_that_draw() {
    let models = [
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 2 3\nf 3 2 1\nf 3 2 1",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 -1 0\nf 1 2 3\nf 1 2 4\nf 1 2 5",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 90 0 0\nv 91 0 0\nv 90 1 0\nf 1 2 3\nf 4 5 6",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0.5 0.000001 0\nf 1 2 3\nf 1 4 2",
    ];
    for text in models {
        let mut obj = Obj::default();
        obj.text = text.into();
        let counts = counts(&obj.with_levels().data());
        assert!(counts.iter().all(|&count| count > 0), "{text}: {counts:?}");
    }
}

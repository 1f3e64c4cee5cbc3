//! The optimised commands draw the model, within the stated errors and for the stated cost.

use std::collections::HashSet;
use std::fmt::Write;

use nds_gx::gx::Opcode;
use nds_gx::math::{Transform, Vec3};

use super::surface::{Drawn, Promise, assert_same_surface, play};
use super::{Folder, Rng, area, open_obj, shared};
use crate::mesh::vector::{Vector, area_normal};
use crate::mesh::{ConvertedList, Model, Options, Shading, convert, convert_to_list};

const SIDE: u32 = 256;

fn options() -> Options {
    Options::new().with_texture_size(SIDE, SIDE)
}

fn polygons_of(list: &ConvertedList) -> Vec<Vec<Drawn>> {
    play([list.list()], Vec3::ZERO, Vec3::ONE)
}

/// Checks the plain list and the clustered mesh alike.
fn assert_faithful(model: &Model, options: &Options) -> ConvertedList {
    let promise = Promise {
        position: options.position_error,
        texels: options.texel_error.max(1.0 / 16.0),
        texture_side: SIDE.into(),
    };
    let list = convert_to_list(model, options).unwrap();
    assert_same_surface(&model.triangles, &polygons_of(&list), &promise);
    assert_eq!(polygons_of(&list).len(), list.report().polygons());

    let mesh = convert(model, options).unwrap();
    let (data, placed) = (
        mesh.data(),
        mesh.data().list_transform(&Transform::IDENTITY),
    );
    let clusters = || data.parts().flat_map(|part| part.clusters());
    let polygons = play(
        clusters().map(|cluster| cluster.list().list()),
        placed.position,
        placed.scale,
    );
    assert_same_surface(&model.triangles, &polygons, &promise);
    assert_eq!(polygons.len(), data.polygon_count() as usize);
    assert!(clusters().all(|cluster| cluster.polygon_count() as usize <= options.cluster_polygons));
    let [low, high] = [data.range_cube().min(), data.range_cube().max()]
        .map(|corner| corner.to_array().map(|value| value.to_f64()));
    for vertex in polygons.iter().flatten() {
        assert!((0..3).all(|axis| (low[axis]..=high[axis]).contains(&vertex.position.0[axis])));
    }
    list
}

/// A sheet of `cells` by `cells` squares, as triangles or quads, with the vertices that `vertex`
/// makes of each grid point: x y z, perhaps r g b, then u v.
fn sheet(
    cells: usize,
    quads: bool,
    mut vertex: impl FnMut(f64, f64) -> (Vec<f64>, [f64; 2]),
) -> String {
    let mut obj = String::from("s 1\n");
    for index in 0..(cells + 1) * (cells + 1) {
        let (numbers, [u, v]) = vertex((index % (cells + 1)) as f64, (index / (cells + 1)) as f64);
        let numbers: Vec<String> = numbers.iter().map(f64::to_string).collect();
        writeln!(obj, "v {}\nvt {u} {v}", numbers.join(" ")).unwrap();
    }
    for cell in 0..cells * cells {
        let first = 1 + cell + cell / cells;
        let [a, b, c, d] =
            [0, 1, cells + 2, cells + 1].map(|step| format!("{0}/{0}", first + step));
        obj += &if quads {
            format!("f {a} {b} {c} {d}\n")
        } else {
            format!("f {a} {b} {c}\nf {a} {c} {d}\n")
        };
    }
    obj
}

#[test]
fn every_real_model_keeps_its_surface() {
    let Some(models) = super::shared_models() else {
        return;
    };
    for path in models {
        let model = Model::open(&path).unwrap();
        let polygons = polygons_of(&assert_faithful(&model, &options()));
        let is_painted = path.ends_with("sphere_vertex_colors.obj");
        for vertex in polygons.iter().flatten() {
            assert!(
                vertex.texel.is_some()
                    && vertex.normal.is_some() != is_painted
                    && vertex.color.is_some() == is_painted,
                "{path:?}"
            );
        }
        assert_faithful(
            &model,
            &options().with_position_error(0.0001).with_texel_error(0.5),
        );
    }
}

#[test]
fn lists_are_smaller_than_the_best_peers() {
    // The bytes and polygons of Nitro Engine Advanced 2.0's lists.
    let peers = [
        ("nitro-engine/teapot.obj", 25_948, 992),
        ("nitro-engine/robot.obj", 16_060, 546),
        ("nitro-engine/sphere.obj", 2_356, 50),
        ("kaykit/building_A.obj", 18_464, 440),
        ("kaykit/watertower.obj", 3_360, 79),
    ];
    let Some(models) = shared("models") else {
        return;
    };
    let (mut all_bytes, mut all_polygons) = (0, 0);
    for (name, peer_bytes, peer_polygons) in peers {
        let list = convert_to_list(&Model::open(models.join(name)).unwrap(), &options()).unwrap();
        let (bytes, polygons) = (list.to_bytes().len(), polygons_of(&list).len());
        assert!(
            bytes <= peer_bytes && polygons <= peer_polygons,
            "{name}: {bytes} bytes, {polygons} polygons"
        );
        (all_bytes, all_polygons) = (all_bytes + bytes, all_polygons + polygons);
    }
    assert!(
        all_bytes <= 49_600 && all_polygons <= 1_600,
        "{all_bytes} bytes, {all_polygons} polygons"
    );
}

#[test]
fn random_sheets_keep_their_surface_with_every_vertex_command() {
    let (mut rng, mut opcodes) = (Rng::new(11), HashSet::new());
    for _ in 0..150 {
        let (size, origin) = (rng.pick(&[0.05, 1.0, 900.0]), rng.pick(&[0.0, -5000.0]));
        let (jitter, bumps) = (rng.pick(&[0.0, 0.05, 0.49]), rng.pick(&[0.0, 0.005, 0.5]));
        let (crowding, painted, axis) = (rng.pick(&[1, 4]), rng.one_in(2), rng.below(3));
        let obj = sheet(6, rng.one_in(2), |x, y| {
            let [across, along] = [x, y]
                .map(|at| ((at + rng.float(-jitter, jitter) + 0.5) / 6.0).powi(crowding) * 6.0);
            let mut numbers = [across, along, rng.float(0.0, bumps)]
                .map(|value| origin + size * value)
                .to_vec();
            numbers.rotate_left(axis);
            numbers.extend(
                [x / 6.0, rng.float(0.0, 0.1), 1.0]
                    .iter()
                    .filter(|_| painted),
            );
            (numbers, [x * 0.3, y * 0.3 - 20.0])
        });
        let options = options()
            .with_position_error(rng.pick(&[0.000_02, 0.0005, 0.001, 0.02]))
            .with_cluster_polygons(rng.pick(&[1, 5, 48]))
            .with_shading(rng.pick(&[Shading::Auto, Shading::Lit, Shading::Unlit]));
        let list = assert_faithful(&open_obj(&obj), &options);
        opcodes.extend(list.list().commands().map(|command| command.opcode()));
    }
    assert!(
        Opcode::ALL
            .iter()
            .filter(|opcode| opcode.is_vertex())
            .all(|opcode| opcodes.contains(opcode)),
        "{opcodes:?}"
    );
}

#[test]
fn a_flat_grid_becomes_quad_strips_with_one_normal() {
    let list = convert_to_list(
        &open_obj(&sheet(10, false, |x, y| (vec![x, y, 0.0], [x, y]))),
        &Options::new(),
    )
    .unwrap();
    let count = |opcode| {
        list.list()
            .commands()
            .filter(|command| command.opcode() == opcode)
            .count()
    };
    assert_eq!(list.report().polygons(), 100);
    assert_eq!(
        [
            Opcode::Begin,
            Opcode::VertexCoarse,
            Opcode::Normal,
            Opcode::TexCoord
        ]
        .map(count),
        [10, 220, 1, 0]
    );
}

#[test]
fn triangles_stay_apart_where_a_quad_would_look_different() {
    let polygons = |far_corner: Vec<f64>, far_uv: [f64; 2]| {
        let vertex = |x: f64, y: f64| {
            if x * y == 1.0 {
                (far_corner.clone(), far_uv)
            } else {
                (vec![x, y, 0.0], [x, y])
            }
        };
        assert_faithful(&open_obj(&sheet(1, false, vertex)), &options())
            .report()
            .polygons()
    };
    assert_eq!(polygons(vec![1.0, 1.0, 0.0], [1.0, 1.0]), 1);
    assert_eq!(polygons(vec![1.0, 1.0, 0.01], [1.0, 1.0]), 2, "bent");
    assert_eq!(polygons(vec![0.4, 0.4, 0.0], [0.4, 0.4]), 2, "concave");
    assert_eq!(
        polygons(vec![1.0, 1.0, 0.0], [1.0, 1.1]),
        2,
        "the texture would slide"
    );
    assert_eq!(
        polygons(vec![1.0, 1.0, 0.0, 1.0, 0.0, 0.0], [1.0, 1.0]),
        2,
        "the colour would spread"
    );
}

#[test]
fn a_crossed_face_gives_no_quad() {
    let model = open_obj("v 0 0 0\nv 2 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3 4");
    assert!(
        polygons_of(&assert_faithful(&model, &Options::new()))
            .iter()
            .all(|polygon| polygon.len() == 3)
    );
}

#[test]
fn a_detail_finer_than_the_coarse_grid_survives() {
    let model =
        open_obj("v 0 0 0\nv 10 0 0\nv 0 10 0\nv 0 0 1\nv 0.002 0 1\nv 0 9 1\nf 1 2 3\nf 4 5 6");
    assert_eq!(
        assert_faithful(&model, &Options::new()).report().polygons(),
        2
    );
}

#[test]
fn a_floor_that_repeats_its_texture_past_the_range_is_cut_up() {
    let model = open_obj(&sheet(1, true, |x, y| {
        (vec![x * 100.0, y * 100.0, 0.0], [x * 100.0, y * 100.0])
    }));
    let polygons = polygons_of(&convert_to_list(&model, &options()).unwrap());
    let fans = polygons.iter().flat_map(|polygon| {
        polygon[1..]
            .windows(2)
            .map(|pair| [polygon[0], pair[0], pair[1]])
    });
    let mut covered = 0.0;
    for [a, b, c] in fans {
        covered += area_normal([a, b, c].map(|vertex| vertex.position)).0[2] / 2.0;
        // One repeat a unit, with t running down.
        let repeats = (b.texel.unwrap() - a.texel.unwrap())
            * Vector([1.0, -1.0, 0.0])
            * (1.0 / f64::from(SIDE));
        assert!((repeats - (b.position - a.position)).length() < 0.2);
    }
    assert!(
        (covered / area(&model) - 1.0).abs() < 0.002 && polygons.len() <= 128,
        "{covered} in {}",
        polygons.len()
    );
}

#[test]
fn what_cannot_be_converted_is_refused_with_a_remedy() {
    let triangle = |size: f64| {
        Model::open(Folder::new().write(
            "a.obj",
            format!("v 0 0 0\nv {size} 0 0\nv 0 {size} 0\nf 1 2 3"),
        ))
        .unwrap()
    };
    let cases = [
        (1e5, Options::new(), "with a smaller scale"),
        (1e-3, Options::new(), "with a larger scale"),
        (1.0, Options::new().with_scale(-1.0), "above 0"),
        (
            1.0,
            Options::new().with_position_error(f64::NAN),
            "from 0.00002 to 0.1",
        ),
        (1.0, Options::new().with_cluster_polygons(0), "at least one"),
        (
            1.0,
            Options::new().with_texture_size(100, 64),
            "power of two",
        ),
    ];
    for (size, options, remedy) in cases {
        let error = convert(&triangle(size), &options).unwrap_err().to_string();
        assert!(
            error.contains("a.obj: ") && error.contains(remedy),
            "{error}"
        );
    }
    let cube = convert(&triangle(1e5), &Options::new().with_scale(0.001))
        .unwrap()
        .data()
        .range_cube();
    assert_eq!(cube.max().x.round(), 100);
}

//! Occlusion skips much, and changes nothing.

use nds_gx::math::Bounds;
use nds_gx::prelude::*;
use serde_json::{Value, json};

use crate::document::{Document, Triangle, ball, block, paint, quad};
use crate::studio::{MAZE, OPTIONS, PIXELS, Studio, camera_at, convert, pixels_off};

const BEHIND: RangeCube = RangeCube::around(vec3!(0, 1, -4), Vec3::ONE);

fn front() -> Camera {
    camera_at(vec3!(0, 2, 6), vec3!(0, 2, 0))
}

fn slab() -> Vec<Triangle> {
    block([-6.0, -2.0, -0.25], [6.0, 6.0, 0.25])
}

/// A `wall`, with a `ball` in [`BEHIND`].
fn screened(wall: &[Triangle], material: Value) -> Document {
    let mut level = Document::default();
    let wall = level.mesh(wall, material);
    let ball = level.mesh(&ball(1.0, 3), paint([1.0, 0.0, 0.0]));
    level.place("wall", wall, [0.0, 0.0, 0.5], 0.0);
    level.place("ball", ball, [0.0, 0.0, -4.0], 0.0);
    level
}

/// Whether the ball is skipped. The game's own boxes must fare alike.
fn hides_ball(studio: &mut Studio, camera: &Camera) -> bool {
    let [changed, some, all] = studio.effect_of_occlusion(camera);
    assert_eq!(changed, 0);
    assert_eq!(studio.level.view(camera).is_visible(&BEHIND), some == all);
    some < all
}

#[test]
fn walls_hide_most_of_a_maze_and_change_no_picture() {
    let [changed, some, all] = Studio::new(MAZE.data()).survey(7, 120);
    assert!(changed * 100_000 < 120 * PIXELS, "{changed}");
    assert!(2 * some < all, "{some} of {all}");
}

#[test]
fn only_opaque_objects_that_stay_put_hide() {
    let hides = |level: &Document| hides_ball(&mut Studio::new(convert(level).data()), &front());
    assert!(hides(&screened(&slab(), paint([0.5; 3]))));

    let glass = json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0.5] } });
    assert!(!hides(&screened(&slab(), glass)));

    let mut door = screened(&slab(), paint([0.5; 3]));
    door.nodes[0]["extras"] = json!({ "moving": true });
    assert!(!hides(&door));

    let cut_out = json!({ "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } });
    for (least_alpha, is_solid) in [(0, false), (255, true)] {
        let mut fence = screened(&slab(), cut_out.clone());
        fence.images.push(stripes(least_alpha));
        assert_eq!(hides(&fence), is_solid);
    }
}

fn stripes(least_alpha: u8) -> Value {
    use base64::prelude::*;
    let texels: Vec<u8> = (0..64)
        .flat_map(|index| [90, 90, 0, [least_alpha, 255][index % 2]])
        .collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 8, 8);
    encoder.set_color(png::ColorType::Rgba);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&texels)
        .unwrap();
    json!({ "uri": format!("data:image/png;base64,{}", BASE64_STANDARD.encode(file)) })
}

#[test]
fn a_single_face_hides_only_from_the_sides_that_are_drawn() {
    let corners = [
        [-6.0, -2.0, 0.0],
        [6.0, -2.0, 0.0],
        [6.0, 6.0, 0.0],
        [-6.0, 6.0, 0.0],
    ];
    let turned_away = [3, 2, 1, 0].map(|index| corners[index]);
    for (corners, is_double_sided, expected) in [
        (corners, false, true),
        (turned_away, false, false),
        (turned_away, true, true),
    ] {
        let level = convert(&screened(
            &quad(corners),
            json!({ "doubleSided": is_double_sided }),
        ));
        assert_eq!(
            hides_ball(&mut Studio::new(level.data()), &front()),
            expected
        );
    }
}

#[test]
fn a_wall_hides_nothing_once_it_is_hidden_or_the_camera_is_in_it() {
    let level = convert(&screened(&slab(), paint([0.5; 3])));
    let mut studio = Studio::new(level.data());
    // The near plane cuts the wall's front away.
    for z in [fx!(0.5), fx!(0.9)] {
        assert!(!hides_ball(
            &mut studio,
            &camera_at(Vec3::new(fx!(0), fx!(2), z), vec3!(0, 2, -4))
        ));
    }
    let wall = studio.level.object("wall").unwrap();
    studio.level.hide(wall).unwrap();
    assert!(!hides_ball(&mut studio, &front()));
    studio.level.show(wall);
    assert!(hides_ball(&mut studio, &front()));
    let faded = OPTIONS.with_attr(PolygonAttr::LIT.with_alpha(Alpha::new(15)));
    assert!(studio.level.view_with(&front(), faded).is_visible(&BEHIND));
}

#[test]
fn cameras_outside_the_level_and_parallel_ones_get_the_right_picture() {
    let mut studio = Studio::new(MAZE.data());
    let far = Camera::perspective(Angle::from_degrees(10), fx!(20), fx!(900));
    let (left, right, bottom, top) = (fx!(-24), fx!(24), fx!(-18), fx!(18));
    let bounds = Bounds {
        left,
        right,
        bottom,
        top,
        near: fx!(1),
        far: fx!(200),
    };
    let parallel = Camera::new(Mat4::orthographic(&bounds), Mat4x3::IDENTITY);
    let cameras = [
        (far, vec3!(300, 200, 300)),
        (parallel, vec3!(50, 40, 60)),
        (front(), vec3!(25, -25, 45)),
    ];
    for (camera, eye) in cameras {
        let camera = camera.looking_at(eye, vec3!(20, 0, 20));
        let [changed, _, all] = studio.effect_of_occlusion(&camera);
        assert!(changed == 0 && all > 100, "{changed} {all} from {eye:?}");
        let off = pixels_off(
            &studio.picture(&camera).0,
            &studio.in_full(&camera, false).0,
        );
        assert!(off < PIXELS / 12, "{off} from {eye:?}");
    }
}

#[test]
fn one_large_mesh_is_cut_up_and_hides_its_own_parts() {
    let mut triangles = Vec::new();
    // Closed rooms that are seen from inside, with a ball in each, as a brush editor makes them.
    for room in 0..16 {
        let [x, z] = [room % 4, room / 4].map(|place| 9.0 * place as f32);
        let shell = block([x, 0.0, z], [x + 8.0, 4.0, z + 8.0]);
        triangles.extend(shell.into_iter().map(|[a, b, c]| [a, c, b]));
        let moved = |[a, b, c]: [f32; 3]| [a + x + 4.0, b, c + z + 4.0];
        triangles.extend(ball(1.0, 5).into_iter().map(|triangle| triangle.map(moved)));
    }
    let mut level = Document::default();
    let world = level.mesh(&triangles, paint([0.6; 3]));
    level.place("world", world, [0.0; 3], 0.0);
    let level = convert(&level);
    assert!(level.report().chunks() >= 8, "{}", level.report());
    let mut studio = Studio::new(level.data());
    let [changed, some, all] =
        studio.effect_of_occlusion(&camera_at(vec3!(2, 2, 1), vec3!(5, 2, 9)));
    assert!(
        changed == 0 && 2 * some <= all,
        "{changed}; {some} of {all}"
    );
    assert!(studio.survey(3, 60)[0] * 100_000 < 60 * PIXELS);
}

#[test]
fn a_camera_that_cuts_a_cornice_sees_through_the_wall_behind_it() {
    // One shell: a wall that is twice as thick from 3 to 4 units up.
    let profile = [[0.25, 0.0], [0.25, 3.0], [0.7, 3.0], [0.7, 4.0]];
    let mirrored = profile.iter().rev().map(|&[z, y]: &[f32; 2]| [-z, y]);
    let outline: Vec<_> = profile.into_iter().chain(mirrored).collect();
    let mut wall = Vec::new();
    for (index, &[z, y]) in outline.iter().enumerate() {
        let [next_z, next_y] = outline[(index + 1) % 8];
        let [a, b] = [-6.0, 6.0].map(|x| [x, y, z]);
        let [d, c] = [-6.0, 6.0].map(|x| [x, next_y, next_z]);
        wall.extend(quad([a, b, c, d]));
    }
    for corners in [[0, 1, 6, 7], [2, 3, 4, 5]] {
        let [left, mut right] =
            [-6.0, 6.0].map(|x| corners.map(|index| [x, outline[index][1], outline[index][0]]));
        right.reverse();
        wall.extend([quad(left), quad(right)].concat());
    }
    let level = convert(&screened(&wall, paint([0.5; 3])));
    let mut studio = Studio::new(level.data());
    assert!(hides_ball(&mut studio, &front()));
    let close = camera_at(vec3!(0, 3.5, 1.4), vec3!(0, 3.5, 0));
    assert!(!hides_ball(&mut studio, &close));
}

//! The files of the first release draw as they did then.

use nds_gx::gx::Clear;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::texture::Image;

use crate::{released_file, words_of};

fn expected(name: &str) -> Image {
    Image::decode(&released_file(&format!("{name}.png"))).unwrap()
}

/// Frames and lights a mesh as that release's `ndsgx render` did.
fn turntable(frame: &mut Frame<Reference>, mesh: &Mesh) {
    let cube = mesh.data().range_cube();
    let own_radius = (cube.max() - cube.center()).length();
    let scale = fx!(16) / own_radius;
    let (radius, distance) = (own_radius * scale, own_radius * scale * fx!(2.9));
    let lens = Camera::perspective(
        Angle::from_degrees(40),
        (distance - radius) / 2,
        distance + radius * 2,
    );
    let rotation = Mat3::from_rotation_y(-Angle::from_degrees(35))
        * Mat3::from_rotation_x(Angle::from_degrees(25));
    let camera = Camera::new(
        lens.projection,
        Mat4x3::new(rotation, Vec3::new(Fixed::ZERO, Fixed::ZERO, -distance)),
    );
    frame.set_view(&Mat4x3::IDENTITY);
    frame.set_light(LightId::L0, normal!(2, -3, -3), Rgb15::gray(25));
    frame.set_light(LightId::L1, normal!(-3, 1, -2), Rgb15::new(8, 9, 11));
    frame.set_camera(&camera);
    let place = Transform::at(-cube.center() * scale).with_scale(Vec3::splat(scale));
    mesh.draw_with(
        frame,
        PolygonAttr::OPAQUE.with_lights(Lights::L0 | Lights::L1),
        &camera,
        &place,
    );
}

#[test]
fn meshes_draw_the_same() {
    for name in ["house", "materials", "lit-both-sides"] {
        let words = words_of(&released_file(&format!("{name}.ndsmesh")));
        let (mut gpu, vram) = (Reference::new(), Vram::new());
        let mesh = MeshData::parse(&words)
            .unwrap()
            .load(&vram, &mut gpu)
            .unwrap();
        gpu.set_settings(
            &RenderSettings::DEFAULT
                .with_clear_color(Rgb15::new(6, 7, 10))
                .with_anti_aliasing(true),
        );
        gpu.draw(|frame| turntable(frame, &mesh));
        gpu.assert_no_findings();
        assert_eq!(mesh.data().level_count(), 1);
        assert!(
            gpu.render().to_rgba8() == expected(name).pixels().as_flattened(),
            "{name}"
        );
    }
}

#[test]
fn textures_draw_the_same() {
    for name in [
        "palette4",
        "4x4",
        "palette16",
        "palette256",
        "a5i3",
        "a3i5",
        "direct",
    ] {
        let words = words_of(&released_file(&format!("{name}.ndstex")));
        let (mut gpu, vram) = (Reference::new(), Vram::new());
        let texture = vram
            .load(&mut gpu, TextureData::parse(&words).unwrap())
            .unwrap();
        gpu.set_settings(&RenderSettings::DEFAULT.with_clear(Clear {
            alpha: Alpha::ZERO,
            ..Clear::new(Rgb15::BLACK)
        }));
        gpu.draw(|frame| {
            let corner = |(x, y): (u32, u32)| {
                (
                    TexCoord::from_bits(x << 4 | y << 20),
                    Position::from_bits([64 * x as i16, 64 * y as i16, 0]),
                )
            };
            frame.set_camera(&Camera::SCREEN);
            frame.set_color(Rgb15::WHITE);
            frame.set_texture(&texture);
            frame.quads(PolygonAttr::OPAQUE, |quads| {
                quads.push([(0, 0), (0, 192), (256, 192), (256, 0)].map(corner))
            });
        });
        let (drawn, expected) = (gpu.render(), expected(name));
        assert_eq!(
            [texture.width(), texture.height()],
            [expected.width(), expected.height()]
        );
        for (index, &pixel) in expected.pixels().iter().enumerate() {
            let width = expected.width() as usize;
            assert_eq!(
                drawn.pixel(index % width, index / width).to_rgba8(),
                pixel,
                "{name}, texel {index}"
            );
        }
    }
}

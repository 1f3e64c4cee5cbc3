//! A textured, lit crate. The pad turns it.

#![cfg_attr(target_os = "none", no_std, no_main)]

use nds_gx::gx::TextureFormat;
use nds_gx::prelude::*;
use nds_gx::texture::{TextureData, Vram, pack_colors, pack_indices, texel_words};

const SIZE: usize = 32;
const FORMAT: TextureFormat = TextureFormat::Palette16;

/// From the gaps between planks to their lit edges, then the nails.
const WOOD: [Rgb15; 8] = [
    rgb!(8, 4, 2),
    rgb!(17, 10, 4),
    rgb!(20, 12, 5),
    rgb!(22, 14, 6),
    rgb!(26, 18, 8),
    rgb!(28, 20, 10),
    rgb!(31, 25, 14),
    rgb!(12, 13, 15),
];

/// Planks inside a frame with a diagonal brace, as indices into [`WOOD`].
const fn crate_texel(x: usize, y: usize) -> u8 {
    const fn from_edge(value: usize) -> usize {
        if value < SIZE / 2 {
            value
        } else {
            SIZE - 1 - value
        }
    }
    let grain = ((x * 7 + y / 5 * 3) % 5 / 3) as u8;
    match (from_edge(x), from_edge(y), x.abs_diff(y)) {
        (2, 2, _) => 7,
        (0, _, _) | (_, 0, _) => 6,
        (1..4, _, _) | (_, 1..4, _) => 4 + grain,
        (4, _, _) | (_, 4, _) | (_, _, 3) => 0,
        (_, _, 0..3) => 4 + grain,
        _ if x % 6 == 4 => 1,
        _ => 2 + grain,
    }
}

const TEXTURE: TextureData = {
    const INDICES: [u8; SIZE * SIZE] = {
        let mut indices = [0; SIZE * SIZE];
        let mut index = 0;
        while index < indices.len() {
            indices[index] = crate_texel(index % SIZE, index / SIZE);
            index += 1;
        }
        indices
    };
    const SIDE: u32 = SIZE as u32;
    const TEXELS: [u32; texel_words(FORMAT, SIDE, SIDE)] = pack_indices(FORMAT, &INDICES);
    TextureData::new(FORMAT, SIDE, SIDE, &TEXELS, &pack_colors::<4>(&WOOD))
};

const CORNERS: [Position; 8] = [
    position!(-1, -1, -1),
    position!(1, -1, -1),
    position!(-1, 1, -1),
    position!(1, 1, -1),
    position!(-1, -1, 1),
    position!(1, -1, 1),
    position!(-1, 1, 1),
    position!(1, 1, 1),
];

/// Each face's normal, and its corners anticlockwise from the bottom left.
const FACES: [(Normal, [usize; 4]); 6] = [
    (normal!(0, 0, 1), [4, 5, 7, 6]),
    (normal!(0, 0, -1), [1, 0, 2, 3]),
    (normal!(1, 0, 0), [5, 1, 3, 7]),
    (normal!(-1, 0, 0), [0, 4, 6, 2]),
    (normal!(0, 1, 0), [6, 7, 3, 2]),
    (normal!(0, -1, 0), [0, 1, 5, 4]),
];

const TEX_COORDS: [TexCoord; 4] = [
    tex_coord!(0, SIZE),
    tex_coord!(SIZE, SIZE),
    tex_coord!(SIZE, 0),
    tex_coord!(0, 0),
];

fn draw_cube(frame: &mut Frame<impl Sink>) {
    frame.quads(PolygonAttr::LIT, |quads| {
        for (normal, corners) in FACES {
            quads.set(normal);
            quads.push([0, 1, 2, 3].map(|i| (TEX_COORDS[i], CORNERS[corners[i]])));
        }
    });
}

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let settings = RenderSettings::DEFAULT
        .with_clear_color(rgb!(5, 8, 13))
        .with_anti_aliasing(true);
    ds.gpu.configure(&settings);
    ds.screen.print("The pad turns the crate.");

    let vram = Vram::new();
    let texture = vram.load(&mut ds.gpu, TEXTURE).expect("VRAM is empty");
    let camera = Camera::perspective(Angle::from_degrees(50), fx!(1), fx!(16))
        .looking_at(vec3!(0, 2.2, 4.2), Vec3::ZERO);

    let step = Angle::from_bits(100);
    let (mut yaw, mut pitch) = (Angle::ZERO, Angle::ZERO);
    loop {
        let input = ds.input();
        yaw += step * (1 + 4 * input.axis(Keys::LEFT, Keys::RIGHT));
        pitch += step * (4 * input.axis(Keys::UP, Keys::DOWN));
        let rotation = Mat3::from_rotation_y(yaw) * Mat3::from_rotation_x(pitch);

        ds.gpu.draw(|frame| {
            frame.set_camera(&camera);
            frame.set_light(LightId::L0, normal!(-2, -3, -3), Rgb15::WHITE);
            frame.set_material(Material::matte(Rgb15::WHITE).with_ambient(Rgb15::gray(11)));
            frame.set_texture(&texture);
            frame.with_transform(&Transform::IDENTITY.with_rotation(rotation), draw_cube);
        });
    }
}

//! Rules of the rendering engine that no recorded scene reaches.

use nds_gx::gx::{
    Alpha, Commands, Gpu, Memory, PolygonAttr, PolygonId, PolygonMode, Primitive, RenderSettings,
    Rgb15, SwapMode, TextureAddress, TextureFormat, TextureParams, TextureSize, TranslucentOrder,
};
use nds_gx::reference::{Model, Pixel, Reference};

use crate::draw::{SOLID, flat_screen, list, rectangle, screen, swap};

const AREA: [i16; 4] = [10, 10, 100, 100];
const MASK: PolygonAttr = SOLID
    .with_mode(PolygonMode::Shadow)
    .with_alpha(Alpha::new(15));
const SHADOW: PolygonAttr = MASK.with_id(PolygonId::new(5));
const WHITE: Pixel = Pixel {
    red: 63,
    green: 63,
    blue: 63,
    alpha: 31,
};
/// White under a black shadow of alpha 15: 63 · 16 / 32.
const SHADED: Pixel = Pixel {
    red: 31,
    green: 31,
    blue: 31,
    alpha: 31,
};

/// The first texel of a compressed texture whose selector is 1, and whose descriptor, at
/// `descriptor`, picks the palette's second pair of colours.
fn compressed_texel(address: u32, descriptor: u32) -> Pixel {
    let mut gpu = screen();
    gpu.load(Memory::Texture, address, &[0x5555_5555]).unwrap();
    gpu.load(Memory::Texture, descriptor, &[1]).unwrap();
    gpu.load(Memory::Palette, 0, &[0, 0x03E0_001F]).unwrap();
    let size = TextureSize::S8;
    gpu.texture_params(TextureParams::new(
        TextureAddress::new(address),
        TextureFormat::Compressed,
        size,
        size,
    ));
    rectangle(&mut gpu, SOLID, AREA, 0);
    swap(&mut gpu);
    gpu.render().pixel(50, 50)
}

#[test]
fn compressed_textures_find_their_descriptors_from_every_slot() {
    assert_eq!(compressed_texel(0x0_0100, 0x2_0080), Rgb15::GREEN.into());
    assert_eq!(compressed_texel(0x4_0100, 0x3_0080), Rgb15::GREEN.into());
    assert_eq!(compressed_texel(0x6_0100, 0x3_0080), Rgb15::GREEN.into());
    // In slot 1 every selector reads as 0.
    assert_eq!(compressed_texel(0x2_0100, 0x2_0080), Rgb15::RED.into());
}

/// A mask behind the depth `z` and a black shadow in front of it.
fn cast_shadow(gpu: &mut Reference, mask: PolygonAttr, z: i16) {
    gpu.color(Rgb15::BLACK);
    rectangle(gpu, mask, AREA, z + 100);
    rectangle(gpu, SHADOW, AREA, z - 100);
    gpu.swap_buffers(SwapMode::DEFAULT.with_translucent_order(TranslucentOrder::AsSent));
}

#[test]
fn a_shadow_spares_polygons_with_its_own_id() {
    for (id, expected) in [(4, SHADED), (5, WHITE)] {
        let mut gpu = screen();
        rectangle(&mut gpu, SOLID.with_id(PolygonId::new(id)), AREA, 0);
        cast_shadow(&mut gpu, MASK, 0);
        assert_eq!(gpu.render().pixel(50, 50), expected);
    }
}

#[test]
fn a_mask_that_fails_the_alpha_test_masks_nothing() {
    for (alpha, expected) in [(9, SHADED), (8, WHITE)] {
        let mut gpu = flat_screen(
            Model::MelonDs,
            &RenderSettings::DEFAULT.with_alpha_test(Alpha::new(8)),
        );
        rectangle(&mut gpu, SOLID, AREA, 0);
        cast_shadow(&mut gpu, MASK.with_alpha(Alpha::new(alpha)), 0);
        assert_eq!(gpu.render().pixel(50, 50), expected);
    }
}

#[test]
fn a_shadow_reaches_what_lies_behind_a_smoothed_edge() {
    let edge_pixel = |shadow: bool| {
        let mut gpu = flat_screen(
            Model::MelonDs,
            &RenderSettings::DEFAULT.with_anti_aliasing(true),
        );
        // A blue triangle at depth 0, drawn over a white wall at 4000.
        rectangle(&mut gpu, SOLID, AREA, 4000);
        gpu.color(Rgb15::BLUE);
        list(
            &mut gpu,
            SOLID,
            Primitive::Triangles,
            &[(20, 20), (20, 120), (120, 120)],
            0,
        );
        // The mask is hidden behind both, and the shadow lies between them.
        if shadow {
            cast_shadow(&mut gpu, MASK, 4000)
        } else {
            swap(&mut gpu)
        }
        let image = gpu.render();
        (40..60)
            .map(|x| image.pixel(x, 50))
            .find(|pixel| pixel.red != 0)
            .unwrap()
    };
    let (plain, shadowed) = (edge_pixel(false), edge_pixel(true));
    assert!(
        plain.red < 63,
        "the pixel is part triangle and part wall: {plain:?}"
    );
    assert!(
        shadowed.red.abs_diff(plain.red / 2) <= 1,
        "{shadowed:?} against {plain:?}"
    );
}

#[test]
fn a_shadow_passes_through_the_lower_stencil_bit_alone() {
    let edge_pixel = |shadow: bool| {
        let mut gpu = flat_screen(
            Model::MelonDs,
            &RenderSettings::DEFAULT.with_anti_aliasing(true),
        );
        // The mask passes against the upper record and fails against the lower, so the two must
        // be the wrong way round: the triangle wins a test for equal depth from behind the wall.
        rectangle(&mut gpu, SOLID, AREA, 0);
        gpu.color(Rgb15::BLUE);
        let coplanar = SOLID.with_depth_test(nds_gx::gx::DepthTest::Equal);
        list(
            &mut gpu,
            coplanar,
            Primitive::Triangles,
            &[(20, 20), (20, 120), (120, 120)],
            1,
        );
        if shadow {
            cast_shadow(&mut gpu, MASK, -100)
        } else {
            swap(&mut gpu)
        }
        let image = gpu.render();
        assert_eq!(image.pixel(30, 50), Rgb15::BLUE.into());
        (40..60)
            .map(|x| image.pixel(x, 50))
            .find(|pixel| pixel.red != 0)
            .unwrap()
    };
    let (plain, shadowed) = (edge_pixel(false), edge_pixel(true));
    assert!(plain.red < 63 && plain.blue == 63, "{plain:?}");
    assert!(
        shadowed.red.abs_diff(plain.red / 2) <= 1,
        "{shadowed:?} against {plain:?}"
    );
}

#[test]
fn eight_bit_output_repeats_the_high_bits() {
    assert_eq!(
        Pixel {
            red: 63,
            green: 33,
            blue: 1,
            alpha: 17
        }
        .to_rgba8(),
        [255, 134, 4, 140]
    );
}

use nds_gx::gx::DepthMode;
use nds_gx::overlay::Sprite;
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::stage::*;

fn mirrored(is_flipped: bool, index: i32, length: i32) -> i32 {
    if is_flipped {
        length - 1 - index
    } else {
        index
    }
}

#[test]
fn sprites_are_exact_in_every_flip_and_place_and_blend_in_the_order_drawn() {
    let mut rng = Rng::new(1);
    for mut stage in Stage::all() {
        for _ in 0..12 {
            let (sheet, mut expected) = (stage.sheet, Expected::new());
            let picture = stage.overlay(|overlay| {
                for _ in 0..250 {
                    let [s, t, width, height] =
                        [0..=8, 0..=8, 1..=24, 1..=24].map(|range| rng.range(range));
                    let (x, y) = (rng.range(-26..=258), rng.range(-26..=194));
                    let [across, down] = [(); 2].map(|()| rng.below(2) == 1);
                    let alpha = rng.range(0..=90).min(31) as u8;
                    let sprite = sheet.region(s as u32, t as u32, width as u32, height as u32);
                    overlay.sprite(
                        &sprite.flipped(across, down).with_alpha(Alpha::new(alpha)),
                        (x, y),
                    );
                    expected.paint((x, y, width, height), alpha, |x, y| {
                        texel(
                            s + mirrored(across, x, width),
                            t + mirrored(down, y, height),
                        )
                    });
                }
            });
            expected.assert_is(&picture);
            // Half a texel from the boundary, where consoles and emulators round differently.
            for vertex in stage
                .gpu
                .last_frame()
                .polygons()
                .iter()
                .flat_map(|polygon| polygon.vertices())
            {
                assert_eq!(vertex.tex_coord.map(|sixteenths| sixteenths & 15), [8; 2]);
            }
        }
    }
}

#[test]
fn as_many_sprites_as_the_engine_holds_stack_in_order() {
    let mut stage = Stage::new(DepthMode::Z);
    let (sheet, mut expected) = (stage.sheet, Expected::new());
    let picture = stage.overlay(|overlay| {
        for index in (0..1536).rev() {
            let (x, y) = (index % 96 * 2, index / 96 * 3);
            overlay.sprite(&sheet.region(0, 0, 8, 8), (x, y));
            expected.paint((x, y, 8, 8), 31, texel);
        }
    });
    expected.assert_is(&picture);
}

#[test]
fn cells_count_in_rows_and_start_again() {
    let sheet = Stage::new(DepthMode::Z).sheet;
    assert_eq!(sheet.cell(8, 16, 5), sheet.region(8, 16, 8, 16));
    assert_eq!(sheet.cell(8, 16, 13), sheet.cell(8, 16, 5));
    assert_eq!(
        sheet.region(2, 1, 30, 30).cell(10, 10, 9 + 5),
        sheet.region(22, 11, 10, 10)
    );
}

#[test]
fn whole_scales_and_quarter_turns_are_exact() {
    for mut stage in Stage::all() {
        let (sprite, mut expected) = (stage.sheet.region(4, 6, 12, 8), Expected::new());
        let picture = stage.overlay(|overlay| {
            for (x, scale) in [(-7, 2), (40, 3), (100, 4), (220, 5)] {
                let rect = (x, -5, 12 * scale, 8 * scale);
                overlay.sprite_stretched(&sprite.flipped(true, false), rect);
                expected.paint(rect, 31, |x, y| texel(15 - x / scale, 6 + y / scale));
            }
            for quarters in 0..4 {
                overlay.sprite_turned(
                    &sprite,
                    (20 + 20 * quarters, 100),
                    Angle::QUARTER_TURN * quarters,
                    Fixed::ONE,
                );
            }
            expected.paint((14, 96, 12, 8), 31, |x, y| texel(4 + x, 6 + y));
            expected.paint((36, 94, 8, 12), 31, |x, y| texel(4 + y, 13 - x));
            expected.paint((54, 96, 12, 8), 31, |x, y| texel(15 - x, 13 - y));
            expected.paint((76, 94, 8, 12), 31, |x, y| texel(15 - y, 6 + x));
        });
        expected.assert_is(&picture);
    }
}

#[test]
fn a_turned_sprite_shows_the_right_texels_and_never_the_next_cell() {
    let mut rng = Rng::new(2);
    for mut stage in Stage::all() {
        for _ in 0..25 {
            let sprite = stage.sheet.region(8, 8, 16, 12);
            let center = (rng.range(-10..=266), rng.range(-10..=202));
            let (angle, scale) = (Angle::from_bits(rng.u32() as u16), rng.range(2..=10));
            let picture = stage.overlay(|overlay| {
                overlay.sprite_turned(&sprite, center, angle, Fixed::from_int(scale))
            });
            let (sin, cos) = angle.to_radians().sin_cos();
            for point in points() {
                let [x, y] = [point.0 - center.0, point.1 - center.1]
                    .map(|gap| (gap as f32 + 0.5) / scale as f32);
                let (s, t) = (x * cos + y * sin + 16.0, y * cos - x * sin + 14.0);
                let pixel = at(&picture, point);
                let [shown_s, shown_t] =
                    [pixel.red, pixel.green].map(|channel| f32::from(channel / 2) + 0.5);
                if pixel.blue == 0 {
                    assert!(
                        (s - 16.0).abs() > 7.0 || (t - 14.0).abs() > 5.0,
                        "a hole at {point:?}"
                    );
                } else {
                    assert!(
                        (shown_s - 16.0).abs() < 8.0 && (shown_t - 14.0).abs() < 6.0,
                        "{point:?}"
                    );
                    assert!(
                        (shown_s - s).hypot(shown_t - t) < 2.0,
                        "{point:?} {angle:?} {scale}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_tint_multiplies() {
    let mut stage = Stage::new(DepthMode::Z);
    let (sprite, mut expected) = (stage.sheet.with_tint(Rgb15::GREEN), Expected::new());
    expected.paint((0, 0, 32, 32), 31, |_, t| Rgb15::new(0, t as u8, 0));
    expected.assert_is(&stage.overlay(|overlay| overlay.sprite(&sprite, (0, 0))));
}

#[test]
fn a_sprite_whose_texture_is_not_uploaded_yet_draws_nothing() {
    let (mut stage, vram) = (Stage::new(DepthMode::Z), Vram::new());
    let mut uploads = Uploads::new(&vram);
    let texture = uploads.push(sheet_data()).unwrap();
    let sprite = Sprite::new(&texture).cell(16, 16, 1);
    stage.overlay(|overlay| {
        overlay.sprite(&sprite, (8, 8));
        overlay.sprite_stretched(&sprite, (8, 8, 50, 50));
    });
    assert_eq!(stage.sent(), 0);
}

//! How overlays sit with the scene, the camera and each other.

use nds_gx::display::{Bank, TwoPass};
use nds_gx::gx::{Depth, DepthMode, Fog, FogShift, Memory, Viewport};
use nds_gx::hw::Banks;
use nds_gx::overlay::{FontData, Rect, Sky, Sprite};
use nds_gx::prelude::*;

use crate::stage::*;

#[test]
fn an_overlay_is_in_front_of_the_nearest_wall_and_a_backdrop_behind_the_farthest() {
    for mode in MODES {
        for distance in [fx!(0.53), fx!(5), fx!(39)] {
            let picture = Stage::new(mode).frame(|frame| {
                frame.set_camera(&lens());
                frame.overlay(|overlay| overlay.rect((120, 0, 8, 192), Rgb15::RED));
                frame.sky(
                    &lens(),
                    &Sky::gradient(Rgb15::WHITE, Rgb15::WHITE, Rgb15::WHITE),
                );
                frame.backdrop(|backdrop| backdrop.rect((0, 90, 256, 12), Rgb15::BLUE));
                wall(frame, distance, Rgb15::GREEN);
            });
            let shown = [(124, 96), (132, 96), (10, 96), (10, 10)].map(|point| at(&picture, point));
            assert_eq!(
                shown,
                [Rgb15::RED, Rgb15::GREEN, Rgb15::BLUE, Rgb15::WHITE].map(Into::into),
                "{mode:?} {distance}"
            );
        }
    }
}

#[test]
fn the_camera_the_scope_and_the_viewport_are_left_as_they_were() {
    for mode in MODES {
        let (mut stage, camera) = (
            Stage::new(mode),
            lens().looking_at(vec3!(1, 1, 0), vec3!(0, 0, -5)),
        );
        let sheet = stage.sheet;
        let mut draw = |with_overlays: bool| {
            stage.frame(|frame| {
                frame.set_viewport(Viewport::new(100, 40, 120, 90));
                frame.set_camera(&camera);
                frame.with_translation(vec3!(0.5, 0, 0), |frame| {
                    if with_overlays {
                        frame.overlay(|overlay| overlay.sprite(&sheet, (0, 0)));
                        frame.backdrop(|backdrop| backdrop.sprite(&sheet, (0, 0)));
                    }
                    wall(frame, fx!(5), Rgb15::GREEN);
                });
            })
        };
        let differences: Vec<_> = draw(false).differences(&draw(true)).collect();
        assert_eq!(
            (differences.len(), differences.last()),
            (32 * 32, Some(&(31, 31)))
        );
    }
}

#[test]
fn translucent_things_blend_across_overlays_and_in_deep_piles() {
    for mode in MODES {
        let mut expected = Expected::new();
        let picture = Stage::new(mode).frame(|frame| {
            for layer in 0..3 {
                frame.overlay(|overlay| {
                    for index in 0..30 {
                        let (rect, color) = (
                            Rect::new(40 - index, 9 * layer, 50, 50),
                            texel(index, 10 * layer),
                        );
                        overlay.rect(rect, (color, Alpha::new(6)));
                        expected.paint(rect, 6, |_, _| color);
                    }
                });
            }
        });
        expected.assert_is(&picture);
    }
}

#[test]
fn effects_that_have_used_up_their_ids_leave_an_overlay_enough() {
    let (glass, mut expected) = (Sprite::SOLID.with_alpha(Alpha::new(9)), Expected::new());
    let picture = Stage::new(DepthMode::Z).frame(|frame| {
        frame.set_camera(&lens());
        frame.billboards(&lens(), |billboards| {
            // Behind the wall, so that they take IDs and show nothing.
            (0..60).for_each(|_| billboards.spherical(&glass, vec3!(0, 0, -9), fx!(1)));
        });
        wall(frame, fx!(5), Rgb15::BLACK);
        frame.overlay(|overlay| {
            let dots = (0..31).map(|index| Rect::new(index % 8 * 2, index / 8 * 2, 2, 2));
            for rect in [Rect::SCREEN].into_iter().chain(dots) {
                overlay.rect(rect, (Rgb15::RED, Alpha::new(9)));
                expected.paint(rect, 9, |_, _| Rgb15::RED);
            }
        });
    });
    expected.assert_is(&picture);
}

#[test]
fn anti_aliasing_and_fog_spare_sprites_and_edge_marking_spares_text() {
    let fog = Fog::new(Rgb15::RED, Depth::ZERO, FogShift::new(0));
    for mode in MODES {
        let mut stage = Stage::new(mode);
        let (sheet, font, plain) = (stage.sheet, stage.font, *stage.gpu.settings());
        let mut draw = |settings: RenderSettings| {
            stage.gpu.configure(&settings);
            stage.frame(|frame| {
                frame.set_camera(&lens());
                wall(frame, fx!(5), Rgb15::BLACK);
                frame.overlay(|overlay| {
                    overlay.text(font, (100, 90), "Hg_|");
                    overlay.sprite(&sheet, (8, 8));
                });
            })
        };
        let expected = draw(plain);
        assert_same(
            &draw(plain.with_anti_aliasing(true).with_fog(fog)),
            &expected,
        );
        let marked = draw(plain.with_edge_marking([Rgb15::BLACK; 8]));
        assert_same(&marked, &expected);
    }
}

#[test]
fn more_depth_steps_stack_more_in_w_mode() {
    let mut expected = Expected::new();
    let picture = Stage::new(DepthMode::W).frame(|frame| {
        frame.set_overlay_depth_steps(608);
        frame.overlay(|overlay| {
            for index in (0..600).rev() {
                let (rect, color) = (
                    Rect::new(index % 7, index % 5, 9 + index / 3, 9 + index / 4),
                    texel(index % 32, index / 32),
                );
                overlay.rect(rect, color);
                expected.paint(rect, 31, |_, _| color);
            }
        });
    });
    expected.assert_is(&picture);
}

#[test]
fn two_passes_show_an_overlay_without_a_seam_and_each_sends_its_own_half() {
    let banks = Banks::ALL.without(Bank::C).without(Bank::D);
    let (mut ds, vram) = (
        System::simulated(),
        Vram::new().with_size(Memory::Texture, banks.bytes(Memory::Texture)),
    );
    ds.gpu.set_banks(banks);
    let texture = vram.load(&mut ds.gpu, sheet_data()).unwrap();
    let (sheet, font) = (
        Sprite::new(&texture),
        FontData::BUILT_IN.load(&vram, &mut ds.gpu).unwrap(),
    );
    let draw = |frame: &mut Frame<_>| {
        frame.overlay(|overlay| {
            for x in [10, 110, 200] {
                overlay.sprite(&sheet.flipped(true, false), (x, 10));
            }
            overlay.sprite_turned(&sheet, (120, 90), Angle::from_degrees(20), fx!(2));
            overlay.text(&font, (107, 150), "ABCDEFG");
        });
    };
    (0..3).for_each(|_| ds.gpu.draw(draw));
    let whole = ds.screens().top;
    let two_pass = TwoPass::new(&mut ds.gpu, [Bank::C, Bank::D]).unwrap();
    (0..3).for_each(|_| two_pass.draw(&mut ds.gpu, |frame, _| draw(frame)));
    assert_eq!(ds.gpu.reference().last_frame().polygons().len(), 2 + 1 + 4);
    // A capture keeps five bits of each colour.
    let coarse = |picture: &nds_gx::reference::Image| {
        Vec::from_iter(picture.to_rgba8().iter().map(|channel| channel >> 3))
    };
    assert!(coarse(&ds.screens().top) == coarse(&whole));
}

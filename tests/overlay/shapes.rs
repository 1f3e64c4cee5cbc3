use nds_gx::overlay::{Align, Panel, Rect, TextStyle};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::stage::*;

#[test]
fn rectangles_and_outlines_cover_each_of_their_pixels_once() {
    let mut rng = Rng::new(3);
    for mut stage in Stage::all() {
        let mut expected = Expected::new();
        let picture = stage.overlay(|overlay| {
            for _ in 0..40 {
                let [x, y, width, height] =
                    [-20..=250, -20..=190, -2..=60, -2..=60].map(|range| rng.range(range));
                let (color, alpha) = (
                    Rgb15::from_bits(rng.u32() as u16),
                    rng.range(0..=45).min(31) as u8,
                );
                overlay.rect((x, y, width, height), (color, Alpha::new(alpha)));
                expected.paint((x, y, width, height), alpha, |_, _| color);
            }
            overlay.outline((-1, 5, 30, 20), (Rgb15::RED, Alpha::new(9)));
            for side in [(-1, 5, 30, 1), (-1, 24, 30, 1), (28, 6, 1, 18)] {
                expected.paint(side, 9, |_, _| Rgb15::RED);
            }
        });
        expected.assert_is(&picture);
    }
}

#[test]
fn a_line_joins_its_ends_without_straying() {
    let mut rng = Rng::new(4);
    for mut stage in Stage::all() {
        for index in 0..30 {
            let from = (rng.range(10..=245), rng.range(10..=181));
            let to = match index % 2 {
                0 => (rng.range(0..=255), rng.range(0..=191)),
                _ => (from.0 + rng.range(-3..=3), from.1 + rng.range(-3..=3)),
            };
            let picture = stage.overlay(|overlay| overlay.line(from, to, Rgb15::WHITE));
            let is_lit = |point| at(&picture, point).red != 0;
            let is_reached =
                |(x, y): (i32, i32)| (x - 1..=x + 1).any(|x| is_lit((x.clamp(0, 255), y)));
            assert!(is_reached(from) && is_reached(to), "{from:?} to {to:?}");
            let (dx, dy) = (to.0 - from.0, to.1 - from.1);
            let (length, mut count) = (dx.abs().max(dy.abs()), 0);
            for (x, y) in points().filter(|&point| is_lit(point)) {
                assert!(
                    ((x - from.0) * dy - (y - from.1) * dx).abs() <= length,
                    "{from:?} to {to:?}"
                );
                count += 1;
            }
            // A console drops a pixel from some shallow lines.
            assert!(
                (length * 9 / 10..=length + 1).contains(&count),
                "{from:?} to {to:?}: {count}"
            );
        }
        let picture =
            stage.overlay(|overlay| overlay.line((-1000, -990), (1000, 1010), Rgb15::WHITE));
        assert_eq!(inked(&picture), Some(Rect::new(0, 10, 182, 182)));
    }
}

#[test]
fn a_panel_keeps_its_corners_and_stretches_the_rest() {
    for mut stage in Stage::all() {
        let panel = Panel::with_borders(stage.sheet.region(2, 3, 9, 8), [3, 2, 4, 5]);
        let mut expected = Expected::new();
        let picture = stage.overlay(|overlay| {
            overlay.panel(&panel, (-1, 20, 47, 37));
            overlay.panel(&panel, (100, 20, 4, 4));
        });
        expected.paint((-1, 20, 47, 37), 31, |x, y| {
            let s = if x < 3 {
                x
            } else {
                (x - 38).max(3 + (x - 3) / 20)
            };
            let t = if y < 2 { y } else { (y - 29).max(2) };
            texel(2 + s, 3 + t)
        });
        expected.paint((100, 20, 4, 4), 31, |x, y| {
            texel(2 + x + x / 2 * 5, 3 + y + y / 2 * 4)
        });
        expected.assert_is(&picture);
    }
}

#[test]
fn what_is_off_the_screen_is_not_sent_and_no_coordinate_is_too_large() {
    const FAR: [i32; 6] = [i32::MIN, -65_536, -3000, 3000, 65_536 + 20, i32::MAX];
    for mut stage in Stage::all() {
        let (sprite, font, panel) = (stage.sheet, stage.font, Panel::new(stage.sheet, 4));
        let style = TextStyle::new()
            .with_scale(3)
            .with_shadow(Rgb15::RED)
            .with_align(Align::Right);
        stage.overlay(|overlay| {
            overlay.sprite(&sprite, (0, 0));
            for (x, y) in FAR
                .into_iter()
                .flat_map(|far| [(far, 20), (20, far), (far, far)])
            {
                overlay.sprite(&sprite, (x, y));
                overlay.sprite_stretched(&sprite, (x, y, 90, 90));
                overlay.sprite_turned(&sprite, (x, y), Angle::from_degrees(30), fx!(2));
                overlay.panel(&panel, (x, y, 90, 90));
                overlay.outline((x, y, 90, 90), Rgb15::RED);
                overlay.line((x, y), (x ^ 5, y ^ 9), Rgb15::RED);
                overlay.text(font, (x, y), "a\nb");
                overlay.text_with(font, (x, y), &style, "a\nb");
            }
        });
        assert_eq!(stage.sent(), 1);
        for far in FAR {
            let huge = Rect::new(
                -far.saturating_abs() / 2,
                -9,
                far.saturating_abs(),
                i32::MAX,
            );
            let picture = stage.overlay(|overlay| {
                overlay.panel(&panel, huge);
                overlay.sprite_stretched(&sprite, huge);
                overlay.line((far, !far), (!far, far), Rgb15::RED);
                overlay.sprite_turned(
                    &sprite,
                    (9, 9),
                    Angle::from_degrees(30),
                    Fixed::from_bits(far),
                );
            });
            assert!(
                picture
                    .pixels()
                    .iter()
                    .all(|pixel| *pixel != Rgb15::BLACK.into())
            );
        }
    }
}

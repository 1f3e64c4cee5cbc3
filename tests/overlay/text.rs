use nds_gx::gx::DepthMode;
use nds_gx::overlay::{Align, Rect, TextStyle};
use nds_gx::prelude::*;

use crate::stage::*;

const PLAIN: TextStyle = TextStyle::new();

#[test]
fn a_missing_glyph_is_one_box_however_many_bytes_it_has() {
    for mut stage in Stage::all() {
        let (font, mut expected) = (stage.font, Expected::new());
        for x in [20, 26, 38] {
            expected.paint((x, 11, 5, 7), 31, |_, _| Rgb15::WHITE);
            expected.paint((x + 1, 12, 3, 5), 31, |_, _| Rgb15::BLACK);
        }
        expected.assert_is(&stage.overlay(|overlay| overlay.text(font, (20, 10), "é😀 \u{7}")));
    }
}

#[test]
fn text_looks_the_same_however_it_is_cut_by_the_screen_or_divided_into_pieces() {
    let text = "Qu\tick é 42\r\n\nfox_|";
    let mut first = Stage::new(DepthMode::Z);
    let font = first.font;
    let whole = first.overlay(|overlay| overlay.text(font, (100, 80), text));
    assert_eq!(inked(&whole), Some(Rect::new(100, 81, 65, 28)));
    for mut stage in Stage::all() {
        let font = stage.font;
        for (x, y) in [(0, 0), (-8, -3), (215, 167), (100, 80)] {
            let mut expected = Expected::new();
            expected.paint((x, y, 70, 30), 31, |x, y| {
                Rgb15::gray(at(&whole, (100 + x, 80 + y)).red / 2)
            });
            let (name, number) = std::hint::black_box(("ick é", 42));
            let pieces = format_args!("Qu\t{name}{number:3}\r\n\nfox_|");
            expected.assert_is(&stage.overlay(|overlay| overlay.text(font, (x, y), pieces)));
        }
    }
}

#[test]
fn scale_color_alpha_and_shadow_apply() {
    for mut stage in Stage::all() {
        let (font, mut expected) = (stage.font, Expected::new());
        let plain = stage.overlay(|overlay| overlay.text(font, (0, 0), "Hg"));
        for (offset, color) in [(3, Rgb15::BLUE), (0, Rgb15::RED)] {
            for (x, y) in points().filter(|&point| at(&plain, point).red != 0) {
                expected.paint(
                    (3 * x - 4 + offset, 3 * y + 50 + offset, 3, 3),
                    20,
                    |_, _| color,
                );
            }
        }
        let style = PLAIN
            .with_scale(3)
            .with_color(Rgb15::RED)
            .with_shadow(Rgb15::BLUE)
            .with_alpha(Alpha::new(20));
        expected
            .assert_is(&stage.overlay(|overlay| overlay.text_with(font, (-4, 50), &style, "Hg")));
    }
}

#[test]
fn lines_break_at_spaces_then_hyphens_then_anywhere_and_each_is_aligned() {
    let mut stage = Stage::new(DepthMode::Z);
    let font = stage.font;
    let text = "one two three  well-known -5\n\nabcdefghijk";
    let lines = [
        "one two", "three", "well-", "known -5", "", "abcdefgh", "ijk",
    ];
    for (align, halves) in [(Align::Left, 0), (Align::Center, 1), (Align::Right, 2)] {
        let style = PLAIN.with_wrap(48).with_align(align);
        let wrapped = stage.overlay(|overlay| overlay.text_with(font, (100, 10), &style, text));
        let by_hand = stage.overlay(|overlay| {
            for (row, line) in (1..).zip(lines) {
                overlay.text(font, (100 - 3 * halves * line.len() as i32, 10 * row), line);
            }
        });
        assert_same(&wrapped, &by_hand);
        assert_eq!(font.measure(&style, text), (48, 70));
    }
}

#[test]
fn measuring_counts_the_widest_line_and_never_loses_text() {
    let font = Stage::new(DepthMode::Z).font;
    assert_eq!(font.measure(&PLAIN, ""), (0, 10));
    assert_eq!(
        font.measure(&PLAIN.with_scale(2), format_args!("{}\né", 1234)),
        (48, 40)
    );
    assert_eq!(font.measure(&PLAIN.with_wrap(-1), "abc"), (6, 30));
    assert_eq!(
        font.measure(&PLAIN.with_wrap(60), &"é".repeat(1000)),
        (60, 1000)
    );
}

#[test]
fn only_the_glyphs_on_the_screen_are_sent() {
    for mut stage in Stage::all() {
        let (font, line) = (stage.font, "x".repeat(20_000) + "\n");
        let text = " ".repeat(11_000) + &line + &line;
        stage.overlay(|overlay| overlay.text(font, (2, 0), &text));
        assert_eq!(stage.sent(), 43);
    }
}

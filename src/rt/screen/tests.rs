//! The second screen, read back through the host's picture of it.

use core::fmt::Write;
use std::string::String;
use std::vec::Vec;

use super::layout::{MAP_ROW_WORDS, TEXT_MAP};
use super::{Ink, Screen, TileMemory};
use crate::overlay::ascii;

/// The rows of text, without the spaces and empty rows at their ends.
fn text(print: impl FnOnce(&mut Screen)) -> String {
    let memory = TileMemory::new();
    print(&mut Screen::new(memory.clone()));
    let row = |row: usize| {
        let pairs =
            (0..MAP_ROW_WORDS).map(|pair| memory.word(TEXT_MAP + row * MAP_ROW_WORDS + pair));
        let tiles = pairs.flat_map(|pair| [pair as u8, (pair >> 16) as u8]);
        let line: String = tiles.map(|tile| char::from(ascii::FIRST + tile)).collect();
        String::from(line.trim_end()) + "\n"
    };
    String::from_iter((0..Screen::ROWS).map(row))
        .trim_end()
        .into()
}

/// The places of the pixels that are not black, row by row.
fn lit(draw: impl FnOnce(&mut Screen)) -> Vec<[i32; 2]> {
    let memory = TileMemory::new();
    draw(&mut Screen::new(memory.clone()));
    let black = crate::gx::Rgb15::BLACK;
    let pixels = memory
        .pixels()
        .zip(0..)
        .filter(|&(pixel, _)| pixel != black);
    pixels.map(|(_, at)| [at % 256, at / 256]).collect()
}

#[test]
fn numbers_are_padded_and_never_cut() {
    let shown = text(|screen| {
        screen
            .print_number(0, 3)
            .print_number(u32::MAX, 0)
            .print("\n");
        screen.print_signed(-7, 4).print_signed(i32::MIN, 3);
    });
    assert_eq!(shown, "  04294967295\n  -7-2147483648");
}

#[test]
fn text_wraps_without_gaps_and_scrolls() {
    let full = "x".repeat(32);
    let shown = text(|screen| write!(screen, "{full}\r\n{full}é→!").unwrap());
    assert_eq!(shown, std::format!("{full}\n{full}\n??!"));

    let shown = text(|screen| (0..30).for_each(|row| write!(screen, "\n{row}").unwrap()));
    assert!(
        shown
            .lines()
            .map(|row| row.parse::<u32>().unwrap())
            .eq(6..30)
    );
}

#[test]
fn a_row_can_be_overwritten_and_cleared() {
    let shown = text(|screen| {
        screen.print("one two three\nfour");
        screen.move_to(4, 0).print("2").clear_rest_of_row();
    });
    assert_eq!(shown, "one 2\nfour");
}

#[test]
#[should_panic = "32 columns and 24 rows"]
fn moving_off_the_screen_panics() {
    text(|screen| _ = screen.move_to(0, 24));
}

#[test]
fn every_glyph_is_different() {
    for (index, glyph) in ascii::GLYPHS.iter().enumerate() {
        assert!(!ascii::GLYPHS[..index].contains(glyph), "glyph {index}");
    }
}

#[test]
fn rectangles_cover_exactly_their_pixels_on_the_screen() {
    let columns = [-5..3, 7..9, 8..16, 3..29, 250..i32::MAX, 9..9, i32::MIN..0];
    for (x, y) in columns
        .into_iter()
        .zip([-2..2, 190..300].into_iter().cycle())
    {
        let drawn = lit(|screen| {
            screen
                .bitmap()
                .fill_rectangle(x.clone(), y.clone(), Ink::Red)
        });
        let all = (0..192).flat_map(|y| (0..256).map(move |x| [x, y]));
        let inside = all.filter(|point| x.contains(&point[0]) && y.contains(&point[1]));
        assert_eq!(drawn, Vec::from_iter(inside));
    }
}

#[test]
fn lines_are_unbroken_and_clipped() {
    let line = |from, to| lit(|screen| screen.bitmap().line(from, to, Ink::White));
    assert_eq!(line([5, 5], [5, 5]), [[5, 5]]);
    assert_eq!(line([3, 1], [0, 0]), [[0, 0], [1, 0], [2, 1], [3, 1]]);
    assert_eq!(line([1, 0], [0, 3]), [[1, 0], [1, 1], [0, 2], [0, 3]]);
    let diagonal = Vec::from_iter((0..192).map(|at| [at, at]));
    assert_eq!(line([i32::MIN; 2], [i32::MAX; 2]), diagonal);
    assert!(line([-9, 300], [400, 200]).is_empty());
}

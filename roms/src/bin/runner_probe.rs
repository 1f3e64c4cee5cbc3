//! Behaves and misbehaves on request, to test `ndsgx run`.
//!
//! Each frame it sends its input as four bytes: the keys, then the stylus or two 0xFF. Holding L
//! and R with A panics, with B hangs, with X exits with code 3, and with Y exits with success.
//! With up it overflows polygon RAM, and with down the matrix stack.

#![no_std]
#![no_main]

use core::fmt::Write;

use nds_gx::gx::Commands;
use nds_gx::prelude::*;
use nds_gx::rt;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    defmt::info!("{=usize} payload words, {}", rt::payload().len(), Some(-7));
    writeln!(rt::Output, "plain text").unwrap();
    loop {
        let input = ds.input();
        let [low, high] = input.keys().to_bits().to_le_bytes();
        let (x, y) = input
            .touch()
            .map_or((0xFF, 0xFF), |touch| (touch.x, touch.y));
        rt::send(&[u32::from_le_bytes([low, high, x, y])]);

        let asks = |key| input.keys() == Keys::L | Keys::R | key;
        assert!(
            !asks(Keys::A),
            "asked to panic with keys {}",
            input.keys().to_bits()
        );
        while asks(Keys::B) {}
        if asks(Keys::X) || asks(Keys::Y) {
            rt::exit(if asks(Keys::X) { 3 } else { 0 });
        }
        ds.gpu.draw(|frame| {
            if asks(Keys::UP) {
                let corners = [
                    position!(0, 0.1, 0),
                    position!(-0.1, 0, 0),
                    position!(0.1, 0, 0),
                ];
                frame.triangles(PolygonAttr::OPAQUE, |run| {
                    (0..2049).for_each(|_| run.push(corners))
                });
            }
            if asks(Keys::DOWN) {
                (0..32).for_each(|_| frame.unchecked().push_matrix());
            }
        });
    }
}

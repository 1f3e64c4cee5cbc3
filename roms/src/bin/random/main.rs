//! Draws seeded random frames, and sends what the hardware reports about them.

#![no_std]
#![no_main]

mod frames;

use nds_gx::prelude::*;
use nds_gx::rt;
use static_cell::ConstStaticCell;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    // Not on the stack, where DMA would refuse it.
    static LIST: ConstStaticCell<[u32; frames::LIST_WORDS]> = ConstStaticCell::new([0; _]);
    let list = LIST.take();
    let &[first_seed, count] = rt::payload() else {
        panic!("the payload is the first seed and the number of frames");
    };
    for seed in first_seed..first_seed + count {
        frames::draw(&mut ds.gpu, seed, list, &mut |_, words| rt::send(words));
    }
    rt::exit(0)
}

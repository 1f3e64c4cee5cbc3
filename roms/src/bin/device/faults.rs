//! Ways for a program to end badly.

use core::{fmt, hint::black_box};

use nds_gx::display::{DualScreen, Fade, Lcd, Video};
use nds_gx::hw::Banks;
use nds_gx::prelude::*;

pub fn panic(ds: &mut System) {
    ds.screen.bitmap().fill(nds_gx::system::Ink::Red);
    panic!("{} polygons → too many", black_box(2049));
}

pub fn panic_on_both_screens(ds: &mut System) {
    ds.gpu.set_banks(Banks::NONE);
    let screens = DualScreen::new(&mut ds.gpu).unwrap();
    ds.gpu.set_fade_both(Fade::WHITE);
    for lcd in [Lcd::Bottom, Lcd::Top, Lcd::Bottom] {
        screens.draw(&mut ds.gpu, lcd, |frame| crate::triangles(frame, 1));
    }
    panic!("while bank C is in the way");
}

pub fn panic_in_panic(_: &mut System) {
    let broken = fmt::from_fn(|_| panic!("second"));
    panic!("first {broken}");
}

pub fn undefined_instruction(_: &mut System) {
    #[unsafe(naked)]
    #[unsafe(no_mangle)]
    extern "C" fn the_fault() {
        core::arch::naked_asm!("udf #0");
    }
    the_fault();
}

/// melonDS 0.9.3 has no protection faults, so this enters the vector as the processor would.
pub fn data_abort(_: &mut System) {
    // SAFETY: the exception handler never returns.
    unsafe {
        core::arch::asm!(
            "mov sp, #0",
            "msr cpsr_c, #0xD7",
            "add lr, r0, #8",
            "mov pc, #0x10",
            in("r0") 0x0200_1234,
            options(noreturn),
        );
    }
}

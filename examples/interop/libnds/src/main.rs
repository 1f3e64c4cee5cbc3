//! libnds starts up, prints and reads the keys; nds-gx culls and draws.

#![no_std]
#![no_main]

use core::ffi::{c_char, c_int, c_uint};
use core::panic::PanicInfo;

use field::Field;
use nds_gx::input::Keys;
use nds_rs_sys::console::{consoleClear, consoleDemoInit};
use nds_rs_sys::input::{keysHeld, scanKeys};

unsafe extern "C" {
    fn printf(format: *const c_char, ...) -> c_int;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    // SAFETY: libnds' start-up has run, and nothing else takes the console's VRAM bank.
    unsafe { consoleDemoInit() };
    let mut field = Field::take().expect("nothing else has taken the 3D engine");
    loop {
        // SAFETY: these only read the keys.
        let held = unsafe {
            scanKeys();
            keysHeld()
        };
        // 3D on both screens would overwrite the console, which is in bank C.
        let stats = field.draw(Keys::from_bits(held as u16 & !Keys::SELECT.to_bits()));
        let [drawn, total, polygons] = [stats.drawn, stats.total, stats.polygons].map(c_uint::from);
        // SAFETY: the arguments match the format.
        unsafe {
            consoleClear();
            printf(
                c"%u of %u drawn, %u polygons\n".as_ptr(),
                drawn,
                total,
                polygons,
            );
        }
    }
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    if let Some(place) = info.location() {
        let file = place.file_as_c_str().as_ptr();
        // SAFETY: the arguments match the format.
        unsafe { printf(c"panicked at %s:%u\n".as_ptr(), file, place.line()) };
    }
    loop {
        core::hint::spin_loop();
    }
}

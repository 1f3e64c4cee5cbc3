//! The functions of field.h. Empty on any machine but the DS.

#![cfg_attr(target_os = "none", no_std)]
#![cfg(target_os = "none")]

use core::ffi::c_char;
use core::panic::PanicInfo;

use field::{Field, Stats};
use nds_gx::input::Keys;

unsafe extern "C" {
    fn field_panic(file: *const c_char, line: u32) -> !;
}

/// Takes the 3D engine. Returns null the second time.
#[unsafe(no_mangle)]
pub extern "C" fn field_take() -> Option<&'static mut Field> {
    static mut FIELD: Option<Field> = None;
    let field = Field::take()?;
    // SAFETY: `take` succeeds once, so this is the only reference.
    Some(unsafe { (&raw mut FIELD).as_mut()? }.insert(field))
}

/// Draws a frame and waits for V-blank. `held` has a bit for each key, as libnds' `keysHeld`.
#[unsafe(no_mangle)]
pub extern "C" fn field_draw(field: &mut Field, held: u16) -> Stats {
    field.draw(Keys::from_bits(held))
}

/// Without the feature `rt`, nds-gx leaves this to the program.
#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    let place = info.location().map(|at| (at.file_as_c_str(), at.line()));
    let (file, line) = place.unwrap_or_default();
    // SAFETY: field.h asks for this function, and `file` is a C string.
    unsafe { field_panic(file.as_ptr(), line) }
}

//! Memory, interrupts and logs.

use core::arch::asm;
use core::fmt::Write;
use core::hint::black_box;

use nds_gx::hw::{TICKS_PER_FRAME, registers as reg};
use nds_gx::prelude::*;
use nds_gx::rt::{self, Interrupt, Output};
use portable_atomic::{AtomicU32, Ordering::Relaxed};

const ITCM: core::ops::Range<usize> = 0x01FF_8000..0x0200_0000;
const DTCM: core::ops::Range<usize> = 0x02FF_8000..0x02FF_C000;

fn address<T>(value: &T) -> usize {
    core::ptr::from_ref(value).addr()
}

pub fn memory(_: &mut System) {
    #[unsafe(link_section = ".dtcm.test")]
    static FILLED: AtomicU32 = AtomicU32::new(0x1234_5678);
    #[unsafe(link_section = ".sbss.test")]
    static ZEROED: AtomicU32 = AtomicU32::new(0);
    #[unsafe(link_section = ".itcm.test")]
    fn double(value: u32) -> u32 {
        2 * value
    }

    assert_eq!(black_box(&FILLED).load(Relaxed), 0x1234_5678);
    assert_eq!(black_box(&ZEROED).load(Relaxed), 0);
    let double = black_box(double as fn(u32) -> u32);
    assert_eq!(double(21), 42);
    assert!(ITCM.contains(&(double as usize)));
    for place in [address(&FILLED), address(&ZEROED), address(&double)] {
        assert!(DTCM.contains(&place));
    }
    deep_stack();

    let (cached, buffered, first_region): (u32, u32, u32);
    // SAFETY: these only read settings.
    unsafe {
        asm!("mrc p15, 0, {}, c2, c0, 0", out(reg) cached);
        asm!("mrc p15, 0, {}, c3, c0, 0", out(reg) buffered);
        asm!("mrc p15, 0, {}, c6, c0, 0", out(reg) first_region);
    }
    assert_eq!(first_region & !0xFFF, 0x0400_0000);
    assert_eq!((cached | buffered) & 1, 0, "registers must not be cached");
}

#[inline(never)]
fn deep_stack() {
    let mut words = [0; 100_000];
    for (word, value) in black_box(&mut words).iter_mut().zip(1u32..) {
        *word = value;
    }
    assert!(address(&words) < DTCM.start);
    assert!(black_box(&words).iter().copied().eq(1..=100_000));
}

pub fn copies(_: &mut System) {
    unsafe extern "C" {
        fn __aeabi_memcpy4(target: *mut u8, source: *const u8, bytes: usize);
        fn __aeabi_memclr4(target: *mut u8, bytes: usize);
    }
    #[repr(align(4))]
    struct Bytes([u8; 80]);

    let source = Bytes(core::array::from_fn(|index| index as u8 + 1));
    for length in 0..=70 {
        let mut target = Bytes([0; 80]);
        // SAFETY: both are aligned and long enough.
        unsafe { __aeabi_memcpy4(target.0.as_mut_ptr(), source.0.as_ptr(), length) };
        let (copied, rest) = target.0.split_at(length);
        assert_eq!(copied, &source.0[..length]);
        assert!(rest.iter().all(|&byte| byte == 0), "overran {length}");

        let mut target = Bytes(source.0);
        // SAFETY: as above.
        unsafe { __aeabi_memclr4(target.0.as_mut_ptr(), length) };
        let (cleared, rest) = target.0.split_at(length);
        assert!(cleared.iter().all(|&byte| byte == 0), "missed {length}");
        assert_eq!(rest, &source.0[length..]);
    }
}

pub fn clock(ds: &mut System) {
    rt::wait_for_vblank();
    let (start, first) = (ds.clock.ticks(), rt::vblank_count());
    for _ in 0..10 {
        ds.gpu.draw(|_| {});
    }
    rt::wait_for_vblank();
    assert_eq!(rt::vblank_count() - first, 11);
    assert!((ds.clock.ticks() - start).abs_diff(11 * TICKS_PER_FRAME) < 100);
}

pub fn interrupts(_: &mut System) {
    static LINES: AtomicU32 = AtomicU32::new(0);
    static MATCHED: AtomicU32 = AtomicU32::new(0);
    static OVERFLOWS: AtomicU32 = AtomicU32::new(0);

    rt::wait_for_vblank();
    let note_line = || MATCHED.store(reg::VCOUNT.read().into(), Relaxed);
    rt::set_handler(Interrupt::Line(260), Some(note_line));
    rt::set_handler(Interrupt::HBlank, Some(|| LINES.add(1, Relaxed)));
    rt::wait_for_vblank();
    rt::set_handler(Interrupt::HBlank, None);
    rt::wait_for_vblank();
    assert_eq!((LINES.load(Relaxed), MATCHED.load(Relaxed)), (263, 260));

    // A handler that uses the divider and the square root, every 1,009 ticks.
    let calculate = || {
        black_box(black_box(vec3!(9, 9, 9)).normalize());
        OVERFLOWS.add(1, Relaxed);
    };
    rt::set_handler(Interrupt::Timer0, Some(calculate));
    // SAFETY: timer 0 is free, and has a handler.
    unsafe {
        reg::TIMERS[0].count.write(1009u16.wrapping_neg());
        reg::TIMERS[0].control.write(0xC0);
    }
    while OVERFLOWS.load(Relaxed) < 2000 {
        assert_eq!(black_box(fx!(21)) / black_box(fx!(3)), fx!(7));
        assert_eq!(black_box(vec3!(3, 4, 0)).length(), fx!(5));
    }
}

/// More than the ring holds at once.
pub fn logs(_: &mut System) {
    defmt::warn!("the colour is {}", Rgb15::RED);
    for number in 0..2000u32 {
        defmt::info!("line {}", number);
    }
    writeln!(Output, "plain {:600}text", "").unwrap();
}

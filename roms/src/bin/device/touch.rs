//! The ARM7's touch screen code, run on the ARM9 against models of both controllers. No emulator
//! here has a DSi mode, so the models follow GBATEK's descriptions.

use core::arch::{asm, naked_asm};
use core::cell::RefCell;

use critical_section::Mutex;
use nds_gx::prelude::*;
use nds_gx::rt;
use static_cell::ConstStaticCell;

const HOLD: u32 = 1 << 11;

/// The touch screen's controller, at the other end of the SPI bus.
struct Controller {
    is_codec: bool,
    /// The readings under the stylus.
    pen: Option<[u16; 2]>,
    /// The top four bits of the codec's readings.
    flags: u16,
    /// The first byte since the device was selected, and how many have followed.
    transfer: Option<(u8, usize)>,
    /// Whether the DS controller's last command left pen detection on.
    detects_pen: bool,
    page: u8,
    control: [u8; 128],
}

static CONTROLLER: Mutex<RefCell<Controller>> = Mutex::new(RefCell::new(Controller {
    is_codec: false,
    pen: None,
    flags: 0,
    transfer: None,
    detects_pen: false,
    page: 0,
    control: [0; 128],
}));

fn with_controller<R>(work: impl FnOnce(&mut Controller) -> R) -> R {
    critical_section::with(|held| work(&mut CONTROLLER.borrow_ref_mut(held)))
}

impl Controller {
    fn exchange(&mut self, byte: u8, spicnt: u32) -> u8 {
        assert_eq!(spicnt & 0x8300, 0x8200, "another device is selected");
        if byte & 0x80 != 0 {
            self.detects_pen = byte & 1 == 0;
        }
        let (reply, next) = match self.transfer {
            None => (0, (byte, 0)),
            Some((first, count)) if self.is_codec => {
                (self.codec(first, count, byte), (first, count + 1))
            }
            Some((first, count)) => (self.ds_reply(first, count), (first, count + 1)),
        };
        self.transfer = (spicnt & HOLD != 0).then_some(next);
        reply
    }

    fn ds_reply(&self, command: u8, count: usize) -> u8 {
        let [x, y] = self.pen.unwrap_or([0, 0xFFF]);
        let reading = match command {
            0xD0 => x,
            0x90 => y,
            _ => 0,
        };
        *(reading << 3).to_be_bytes().get(count).unwrap_or(&0)
    }

    fn codec(&mut self, first: u8, count: usize, byte: u8) -> u8 {
        let (index, is_read) = (usize::from(first >> 1) + count, first & 1 != 0);
        let pen = self.pen.filter(|_| self.is_set_up());
        match (self.page, index, is_read) {
            (_, 0, false) => self.page = byte,
            (3, 0x0E, false) => self.control[index] = byte & !3,
            (3, _, false) => self.control[index] = byte,
            (3, 0x09, true) => return if pen.is_some() { 0x80 } else { 0x40 },
            (3, 0x0E, true) => return self.control[index] | if pen.is_some() { 0 } else { 2 },
            (3, _, true) => return self.control[index],
            (0xFC, 1..=20, true) => {
                // Five readings of each axis, spread evenly round the true one.
                let reading =
                    pen.unwrap_or_default()[(index - 1) / 10] + (index as u16 - 1) / 2 % 5;
                return (reading.wrapping_sub(2) | self.flags).to_be_bytes()[(index - 1) % 2];
            }
            _ => {}
        }
        0
    }

    fn is_set_up(&self) -> bool {
        let wanted = [
            (2, 0x18),
            (3, 0x87),
            (4, 0x22),
            (5, 4),
            (0xE, 0xA8),
            (0xF, 0xA0),
            (0x12, 0),
        ];
        let is_set = |&(index, value): &(usize, u8)| self.control[index] == value;
        wanted.iter().all(is_set)
    }
}

/// These two keep the registers that the ARM7's own routines keep.
#[unsafe(naked)]
extern "C" fn exchange() {
    extern "C" fn model(byte: u8, spicnt: u32) -> u8 {
        with_controller(|controller| controller.exchange(byte, spicnt))
    }
    naked_asm!("push {{r1, r3, r12, lr}}", "and r0, r0, #0xFF", "bl {}", "pop {{r1, r3, r12, pc}}", sym model);
}

#[unsafe(naked)]
extern "C" fn pen() {
    extern "C" fn is_up() -> u32 {
        let is_down = |it: &mut Controller| it.is_codec || it.detects_pen && it.pen.is_some();
        (!with_controller(is_down)).into()
    }
    naked_asm!("push {{r1, r3, r12, lr}}", "bl {}", "cmp r0, #0", "pop {{r1, r3, r12, pc}}", sym is_up);
}

/// A copy of the ARM7 program that talks to the model, and the two registers of its state.
struct Driver {
    sample: usize,
    state: [u32; 2],
}

impl Driver {
    /// After the case's name, the payload has the offsets of four routines, and the program.
    fn start() -> Self {
        static CODE: ConstStaticCell<[u32; 512]> = ConstStaticCell::new([0; _]);
        const JUMP_TO_NEXT_WORD: u32 = 0xE51F_F004;
        let &[_, _, start, sample, at_pen, at_exchange, ref program @ ..] = rt::payload() else {
            panic!("the payload lacks the ARM7 program");
        };
        let code = CODE.take();
        code[..program.len()].copy_from_slice(program);
        for (offset, model) in [(at_pen, pen as extern "C" fn()), (at_exchange, exchange)] {
            let jump = [JUMP_TO_NEXT_WORD, model as usize as u32];
            code[offset as usize / 4..][..2].copy_from_slice(&jump);
        }
        let base = code.as_ptr().expose_provenance();
        let mut driver = Self {
            sample: base + sample as usize,
            state: [!0; 2],
        };
        driver.call(base + start as usize);
        driver
    }

    fn call(&mut self, routine: usize) {
        // SAFETY: the routines change r0 to r9 and r12, and melonDS has no caches to bring in step.
        unsafe {
            asm!(
                "push {{r0, r4-r10}}",
                "ldm r0, {{r8, r9}}",
                "blx r1",
                "ldr r0, [sp]",
                "stm r0, {{r8, r9}}",
                "pop {{r0, r4-r10}}",
                in("r0") &raw mut self.state,
                in("r1") routine,
                clobber_abi("C"),
            );
        }
    }

    /// What the ARM7 reports in a frame in which the stylus is at `pen`.
    fn report(&mut self, pen: Option<[u16; 2]>) -> Option<[u16; 2]> {
        with_controller(|controller| controller.pen = pen);
        self.call(self.sample);
        assert!(with_controller(|controller| controller.transfer.is_none()));
        let touch = self.state[0];
        assert_eq!(touch >> 25, 0);
        (touch >> 24 == 1).then_some([touch as u16 & 0xFFF, (touch >> 12) as u16 & 0xFFF])
    }

    fn follows_the_stylus(&mut self) {
        let stroke = [
            None,
            Some([0x123, 0xABC]),
            Some([0xFFD, 2]),
            None,
            Some([2, 0xFFD]),
            None,
        ];
        assert_eq!(stroke.map(|pen| self.report(pen)), stroke);
    }
}

pub fn ds_pen(_: &mut System) {
    let mut driver = Driver::start();
    driver.follows_the_stylus();
    assert_eq!(driver.report(Some([0, 0])), None);
    driver.follows_the_stylus();
}

pub fn dsi_pen(_: &mut System) {
    with_controller(|codec| {
        codec.is_codec = true;
        // The converter is stopped, and the buffer is as after a reset.
        (codec.control[2], codec.control[0xE]) = (0x80, 0x08);
    });
    let mut driver = Driver::start();
    driver.follows_the_stylus();

    let held = Some([900, 700]);
    assert_eq!(driver.report(held), held);
    for (flags, expected) in [(0x8000, held), (0x7000, None), (0x1000, None)] {
        with_controller(|codec| codec.flags = flags);
        assert_eq!(driver.report(Some([50, 60])), expected);
    }
}

//! An interpreter of the ARMv5TE instructions that the compiler and the library use. No Thumb.

use anyhow::{Result, bail, ensure};

use crate::bus::Bus;

const SP: usize = 13;
const LR: usize = 14;
const PC: usize = 15;

const NEGATIVE: u32 = 1 << 31;
const ZERO: u32 = 1 << 30;
const CARRY: u32 = 1 << 29;
const OVERFLOW: u32 = 1 << 28;
const MASKED: u32 = 1 << 7;
const IRQ_MODE: u32 = 0x12;
const SYSTEM_MODE: u32 = 0x1F;
const IRQ_VECTOR: u32 = 0x18;

pub struct Cpu {
    /// While an instruction runs, the last is its address plus 8.
    registers: [u32; 16],
    next: u32,
    status: u32,
    /// The status that an interrupt has saved.
    saved_status: u32,
    /// The stack pointer and the link register of each mode that is not the current one.
    banks: [[u32; 2]; 32],
}

#[derive(Clone, Copy)]
struct Instruction(u32);

impl Instruction {
    fn bit(self, number: u32) -> bool {
        self.0 >> number & 1 != 0
    }

    fn field(self, lowest: u32, bits: u32) -> u32 {
        self.0 >> lowest & ((1 << bits) - 1)
    }

    fn register(self, lowest: u32) -> usize {
        self.field(lowest, 4) as usize
    }

    fn immediate(self) -> u32 {
        self.field(0, 8).rotate_right(2 * self.field(8, 4))
    }
}

impl Cpu {
    pub fn new(entry: u32) -> Self {
        Self {
            registers: [0; _],
            next: entry,
            status: SYSTEM_MODE | MASKED,
            saved_status: 0,
            banks: [[0; 2]; _],
        }
    }

    #[inline]
    pub fn step(&mut self, bus: &mut Bus) -> Result<()> {
        if bus.io.interrupts() && self.status & MASKED == 0 {
            self.saved_status = self.status;
            self.set_status(self.status & !0x1F | IRQ_MODE | MASKED);
            (self.registers[LR], self.next) = (self.next + 4, IRQ_VECTOR);
        }
        let address = self.next;
        ensure!(
            address.is_multiple_of(4),
            "Thumb code, as at {address:#010x}, is not modelled"
        );
        ensure!(
            address != 0 && address >> 24 <= 2,
            "the program jumped to {address:#010x}"
        );
        bus.meter.place = (address, self.registers[SP]);
        let op = Instruction(bus.fetch(address));
        (self.next, self.registers[PC]) = (address + 4, address + 8);
        if self.passes(op.field(28, 4)) && self.execute(op, bus).is_none() {
            bail!(
                "the instruction {:#010x} at {address:#010x} is not modelled",
                op.0
            );
        }
        Ok(())
    }

    #[inline]
    fn passes(&self, condition: u32) -> bool {
        let [n, z, c, v] = [NEGATIVE, ZERO, CARRY, OVERFLOW].map(|flag| self.status & flag != 0);
        let holds = match condition >> 1 {
            0 => z,
            1 => c,
            2 => n,
            3 => v,
            4 => c && !z,
            5 => n == v,
            6 => n == v && !z,
            _ => return true,
        };
        holds != (condition & 1 != 0)
    }

    #[inline]
    fn execute(&mut self, op: Instruction, bus: &mut Bus) -> Option<()> {
        // A comparison that sets no flags would do nothing, so those codes hold other things.
        let is_other = op.0 & 0x0190_0000 == 0x0100_0000;
        match op.field(25, 3) {
            _ if op.field(28, 4) == 15 => return None,
            0 if op.field(4, 4) == 0b1001 => return self.multiply(op),
            0 if op.bit(7) && op.bit(4) => self.transfer_half_or_double(op, bus),
            0 if is_other => return self.miscellaneous(op),
            1 if is_other => return self.write_status(op, op.immediate()),
            0 => self.calculate(op, self.shifted(op)),
            1 if op.field(8, 4) == 0 => self.calculate(op, (op.immediate(), self.carry())),
            1 => self.calculate(op, (op.immediate(), op.immediate() >> 31 != 0)),
            2 => self.transfer(op, op.field(0, 12), bus),
            3 if !op.bit(4) => self.transfer(op, self.shifted(op).0, bus),
            4 if !op.bit(22) => self.transfer_many(op, bus),
            5 => {
                let offset = (op.0 << 8) as i32 >> 6;
                self.branch(self.registers[PC].wrapping_add_signed(offset), op.bit(24));
            }
            7 if !op.bit(24) && op.register(8) == 15 => self.control(op, bus),
            _ => return None,
        }
        Some(())
    }

    fn get(&self, op: Instruction, lowest: u32) -> u32 {
        self.registers[op.register(lowest)]
    }

    fn set(&mut self, register: usize, value: u32) {
        match register {
            PC => self.next = value,
            _ => self.registers[register] = value,
        }
    }

    fn carry(&self) -> bool {
        self.status & CARRY != 0
    }

    fn set_flag(&mut self, flag: u32, value: bool) {
        self.status = self.status & !flag | if value { flag } else { 0 };
    }

    fn set_status(&mut self, status: u32) {
        let banked = &mut self.registers[SP..=LR];
        self.banks[self.status as usize % 32].copy_from_slice(banked);
        banked.copy_from_slice(&self.banks[status as usize % 32]);
        self.status = status;
    }

    fn branch(&mut self, target: u32, links: bool) {
        if links {
            self.registers[LR] = self.next;
        }
        self.next = target;
    }

    /// A shifted register, and the last bit that was shifted out.
    #[inline]
    fn shifted(&self, op: Instruction) -> (u32, bool) {
        let (value, kind) = (self.get(op, 0), op.field(5, 2));
        let amount = match op.field(7, 5) {
            _ if op.bit(4) => self.get(op, 8) & 0xFF,
            0 if kind == 3 => return (value >> 1 | u32::from(self.carry()) << 31, value & 1 != 0),
            0 if kind != 0 => 32,
            amount => amount,
        };
        let down = |wide: i64| {
            let all_but_one = wide >> (amount - 1).min(63);
            ((all_but_one >> 1) as u32, all_but_one & 1 != 0)
        };
        match kind {
            _ if amount == 0 => (value, self.carry()),
            0 => {
                let wide = u64::from(value) << amount.min(63);
                (wide as u32, wide >> 32 & 1 != 0)
            }
            1 => down(value.into()),
            2 => down((value as i32).into()),
            _ => (
                value.rotate_right(amount),
                value.rotate_right(amount) >> 31 != 0,
            ),
        }
    }

    #[inline]
    fn calculate(&mut self, op: Instruction, (second, shifted_out): (u32, bool)) {
        let (first, kind) = (self.get(op, 16), op.field(21, 4));
        let logic = |result: u32| (result, shifted_out, self.status & OVERFLOW != 0);
        let add = |a: u32, b: u32, carry: bool| {
            let (sum, carry) = a.carrying_add(b, carry);
            (sum, carry, (!(a ^ b) & (a ^ sum)) >> 31 != 0)
        };
        let (result, carry, overflow) = match kind {
            0 | 8 => logic(first & second),
            1 | 9 => logic(first ^ second),
            2 | 10 => add(first, !second, true),
            3 => add(second, !first, true),
            4 | 11 => add(first, second, false),
            5 => add(first, second, self.carry()),
            6 => add(first, !second, self.carry()),
            7 => add(second, !first, self.carry()),
            12 => logic(first | second),
            13 => logic(second),
            14 => logic(first & !second),
            _ => logic(!second),
        };
        let is_comparison = kind >> 2 == 2;
        if !is_comparison {
            self.set(op.register(12), result);
        }
        if op.bit(20) && !is_comparison && op.register(12) == PC {
            self.set_status(self.saved_status);
        } else if op.bit(20) {
            self.set_flag(NEGATIVE, result >> 31 != 0);
            self.set_flag(ZERO, result == 0);
            self.set_flag(CARRY, carry);
            self.set_flag(OVERFLOW, overflow);
        }
    }

    fn multiply(&mut self, op: Instruction) -> Option<()> {
        let (a, b) = (self.get(op, 0), self.get(op, 8));
        let (high, low) = (self.get(op, 16), self.get(op, 12));
        let both = u64::from(high) << 32 | u64::from(low);
        // A short product is worked out in the high word, which goes to the same register.
        let (product, addend) = match op.field(22, 3) {
            0 => (u64::from(a.wrapping_mul(b)) << 32, u64::from(low) << 32),
            2 => (u64::from(a) * u64::from(b), both),
            3 => ((i64::from(a as i32) * i64::from(b as i32)) as u64, both),
            _ => return None,
        };
        let result = product.wrapping_add(if op.bit(21) { addend } else { 0 });
        if op.bit(23) {
            self.set(op.register(12), result as u32);
        }
        self.set(op.register(16), (result >> 32) as u32);
        if op.bit(20) {
            self.set_flag(NEGATIVE, result >> 63 != 0);
            self.set_flag(ZERO, result == 0);
        }
        Some(())
    }

    fn multiply_halves(&mut self, op: Instruction) {
        let half = |word: u32, top: bool| i64::from((word >> (16 * u32::from(top))) as i16);
        let (a, b) = (self.get(op, 0), half(self.get(op, 8), op.bit(6)));
        let (product, addend) = (half(a, op.bit(5)) * b, i64::from(self.get(op, 12)));
        let result = match op.field(21, 2) {
            0 => product + addend,
            1 => ((i64::from(a as i32) * b) >> 16) + if op.bit(5) { 0 } else { addend },
            2 => {
                let sum = (i64::from(self.get(op, 16)) << 32 | addend).wrapping_add(product);
                self.set(op.register(12), sum as u32);
                sum >> 32
            }
            _ => product,
        };
        self.set(op.register(16), result as u32);
    }

    fn miscellaneous(&mut self, op: Instruction) -> Option<()> {
        let (operand, target) = (self.get(op, 0), op.register(12));
        match (op.field(4, 4), op.field(21, 2)) {
            (0, 0) => self.set(target, self.status),
            (0, 1) => return self.write_status(op, operand),
            (1 | 3, 1) => self.branch(operand, op.bit(5)),
            (1, 3) => self.set(target, operand.leading_zeros()),
            (5, kind) => {
                let other = (self.get(op, 16) as i32).saturating_mul(1 + (kind >> 1) as i32);
                let result = match kind & 1 {
                    0 => (operand as i32).saturating_add(other),
                    _ => (operand as i32).saturating_sub(other),
                };
                self.set(target, result as u32);
            }
            (8.., _) => self.multiply_halves(op),
            _ => return None,
        }
        Some(())
    }

    fn write_status(&mut self, op: Instruction, value: u32) -> Option<()> {
        let bytes = [16, 17, 18, 19].map(|bit| if op.bit(bit) { 0xFF } else { 0 });
        let mask = u32::from_le_bytes(bytes);
        (!op.bit(22)).then(|| self.set_status(self.status & !mask | value & mask))
    }

    /// The address of a load or a store. This also moves its base register, if it asks for that.
    fn address(&mut self, op: Instruction, offset: u32) -> u32 {
        let base = self.get(op, 16);
        let moved = base.wrapping_add(if op.bit(23) {
            offset
        } else {
            offset.wrapping_neg()
        });
        if op.bit(21) || !op.bit(24) {
            self.set(op.register(16), moved);
        }
        if op.bit(24) { moved } else { base }
    }

    #[inline]
    fn transfer(&mut self, op: Instruction, offset: u32, bus: &mut Bus) {
        let (register, value) = (op.register(12), self.get(op, 12));
        let address = self.address(op, offset);
        match (op.bit(20), op.bit(22)) {
            (true, true) => self.set(register, u8::from_le_bytes(bus.read(address)).into()),
            (true, false) => self.set(register, u32::from_le_bytes(bus.read(address))),
            (false, true) => bus.write(address, [value as u8]),
            (false, false) => bus.write(address, value.to_le_bytes()),
        }
    }

    fn transfer_half_or_double(&mut self, op: Instruction, bus: &mut Bus) {
        let offset = match op.bit(22) {
            true => op.field(8, 4) << 4 | op.field(0, 4),
            false => self.get(op, 0),
        };
        let (register, value) = (op.register(12), self.get(op, 12));
        let address = self.address(op, offset);
        match (op.bit(20), op.field(5, 2)) {
            (true, 1) => self.set(register, u16::from_le_bytes(bus.read(address)).into()),
            (true, 2) => self.set(register, i8::from_le_bytes(bus.read(address)) as u32),
            (true, _) => self.set(register, i16::from_le_bytes(bus.read(address)) as u32),
            (false, 1) => bus.write(address, (value as u16).to_le_bytes()),
            (false, kind) => self.transfer_words(3 << register, address, kind == 2, bus),
        }
    }

    fn transfer_many(&mut self, op: Instruction, bus: &mut Bus) {
        let (base, bytes) = (self.get(op, 16), 4 * op.field(0, 16).count_ones());
        let moved = base.wrapping_add(if op.bit(23) {
            bytes
        } else {
            bytes.wrapping_neg()
        });
        let lowest = base.min(moved) + if op.bit(23) == op.bit(24) { 4 } else { 0 };
        self.transfer_words(op.field(0, 16), lowest, op.bit(20), bus);
        if op.bit(21) {
            self.set(op.register(16), moved);
        }
    }

    fn transfer_words(&mut self, mut registers: u32, mut address: u32, loads: bool, bus: &mut Bus) {
        while registers != 0 {
            let register = registers.trailing_zeros() as usize % 16;
            match loads {
                true => self.set(register, u32::from_le_bytes(bus.read(address))),
                false => bus.write(address, self.registers[register].to_le_bytes()),
            }
            (registers, address) = (registers & (registers - 1), address.wrapping_add(4));
        }
    }

    /// The system control coprocessor. Writing a line back leaves it in the cache, and the memory
    /// map is fixed, so only sleeping has any effect.
    fn control(&mut self, op: Instruction, bus: &mut Bus) {
        let target = op.register(12);
        match (op.bit(20), op.register(16), op.register(0), op.field(5, 3)) {
            (false, 7, 0, 4) => bus.io.begin_vblank(),
            // Where DTCM and ITCM are, and their sizes.
            (true, 9, 1, 0) => self.set(target, crate::bus::DTCM | 5 << 1),
            (true, 9, 1, 1) => self.set(target, 16 << 1),
            (true, ..) => self.set(target, 0),
            (false, ..) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bus::{DTCM, MAIN_BYTES};
    use crate::meter::{Event, Meter};

    /// Adds r1 to each of 1,024 words from r0, summing their squares in r5:r4.
    const PROGRAM: [u32; 7] = [
        0xE3A0_2B01, //    mov   r2, #1024
        0xE590_3000, // 1: ldr   r3, [r0]
        0xE083_3001, //    add   r3, r3, r1
        0xE480_3004, //    str   r3, [r0], #4
        0xE0E5_4393, //    smlal r4, r5, r3, r3
        0xE252_2001, //    subs  r2, r2, #1
        0x1AFF_FFF9, //    bne   1b
    ];

    fn count(event: Event, words: u32) -> u32 {
        let mut main = vec![0; MAIN_BYTES];
        main[64..92].copy_from_slice(PROGRAM.map(u32::to_le_bytes).as_flattened());
        let (mut bus, mut cpu) = (Bus::new(main, Meter::new(event)), Cpu::new(0x0200_0040));
        (cpu.registers[0], cpu.registers[1]) = (words, -65_536i32 as u32);
        while cpu.next != 0x0200_005C {
            cpu.step(&mut bus).unwrap();
        }
        assert_eq!(cpu.registers[4..6], [0, 1024]);
        bus.meter.read_clock()
    }

    #[test]
    fn a_loop_misses_its_lines_in_main_ram_and_none_in_dtcm() {
        let events = [Event::Data, Event::Code, Event::Writes, Event::Instructions];
        assert_eq!(
            events.map(|event| count(event, 0x0210_0000)),
            [128, 1, 0, 6145]
        );
        assert_eq!(events.map(|event| count(event, DTCM)), [0, 1, 0, 6145]);
    }
}

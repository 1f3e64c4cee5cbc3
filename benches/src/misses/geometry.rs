//! The reference behind the geometry engine's registers: benchmarks check what it stores.

use nds_gx::gx::{Gpu, Opcode, Readback, Sink};
use nds_gx::hw::registers as reg;
use nds_gx::reference::Reference;

const FIFO: usize = reg::GXFIFO.address();
const PORTS: usize = reg::COMMAND_PORTS.address();
const GXSTAT: usize = reg::GXSTAT.address();
const RAM_COUNT: usize = reg::RAM_COUNT.address();
const POSITION: usize = reg::POS_RESULT.address();
const VECTOR: usize = reg::VEC_RESULT.address();
const CLIP_MATRIX: usize = reg::CLIPMTX_RESULT.address();
const DIRECTION_MATRIX: usize = reg::VECMTX_RESULT.address();

pub struct Geometry {
    engine: Reference,
    /// The ids that are left of the FIFO's last header.
    ids: u32,
    params: Vec<u32>,
}

impl Geometry {
    pub fn new() -> Self {
        Self {
            engine: Reference::new(),
            ids: 0,
            params: Vec::new(),
        }
    }

    pub fn read(&mut self, address: usize) -> Option<u32> {
        let engine = &mut self.engine;
        let element = |bits: &[i32], start| Some(*bits.get((address - start) / 4)? as u32);
        match address {
            GXSTAT => Some(engine.status().to_bits()),
            RAM_COUNT => {
                let count = engine.ram_count();
                Some(u32::from(count.polygons) | u32::from(count.vertices) << 16)
            }
            POSITION..VECTOR => element(&engine.position_result().to_bits(), POSITION),
            VECTOR..CLIP_MATRIX => {
                let [x, y, z] = engine.vector_result().to_bits();
                element(&[x & 0xFFFF | y << 16, z], VECTOR)
            }
            CLIP_MATRIX..DIRECTION_MATRIX => element(&engine.clip_matrix().to_bits(), CLIP_MATRIX),
            DIRECTION_MATRIX.. => element(&engine.direction_matrix().to_bits(), DIRECTION_MATRIX),
            _ => None,
        }
    }

    pub fn write(&mut self, address: usize, word: u32) {
        match address {
            FIFO..PORTS if self.ids == 0 => self.ids = word,
            FIFO..PORTS => self.params.push(word),
            PORTS..GXSTAT => {
                self.params.push(word);
                self.run_if_whole(((address - FIFO) / 4) as u8);
                return;
            }
            _ => return,
        }
        while self.ids != 0 && self.run_if_whole(self.ids as u8) {
            self.ids >>= 8;
        }
    }

    fn run_if_whole(&mut self, id: u8) -> bool {
        let opcode = Opcode::from_id(id).unwrap_or(Opcode::Nop);
        let Some(params) = self.params.get(..opcode.param_count()) else {
            return false;
        };
        if opcode != Opcode::Nop {
            self.engine.write(opcode, params);
        }
        if opcode == Opcode::SwapBuffers {
            self.engine.clear_findings();
        }
        self.params.clear();
        true
    }
}

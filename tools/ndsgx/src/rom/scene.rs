//! A scene as the player program, roms/player.rs, reads it.

use nds_gx::gx::Memory;
use nds_gx::reference::Scene;

const MAGIC: &[u8; 4] = b"NGXS";
const VERSION: u32 = 1;

/// A magic number, a version, the lengths in words of four parts, then the parts.
pub fn payload(scene: &Scene) -> Vec<u8> {
    let registers = scene.settings().registers();
    let registers = registers.flat_map(|(address, value)| [address, value]);
    let commands = scene.commands().words();
    let vram = |memory| {
        let mut bytes = scene.vram(memory).to_vec();
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        bytes
    };
    let parts = [
        to_bytes(registers),
        vram(Memory::Texture),
        vram(Memory::Palette),
        to_bytes(commands),
    ];
    let lengths = to_bytes(parts.iter().map(|part| (part.len() / 4) as u32));
    [MAGIC, &VERSION.to_le_bytes()[..], &lengths, &parts.concat()].concat()
}

fn to_bytes(words: impl Iterator<Item = u32>) -> Vec<u8> {
    words.flat_map(u32::to_le_bytes).collect()
}

//! Each command of the frame, with the engine's state after it.

use nds_gx::gx::{Command, Opcode, Sink};
use nds_gx::math::{Fixed, Mat4};
use nds_gx::reference::{Reference, Scene};
use serde_json::{Value, json};

use super::table::Table;
use crate::disassembly::parameters;

const STATE_NAMES: [&str; 18] = [
    "Projection matrix",
    "Position matrix",
    "Texture matrix",
    "Viewport",
    "Attributes",
    "Diffuse, ambient",
    "Specular, emission",
    "Texture",
    "Palette",
    "Primitive",
    "Light 0 direction",
    "Light 1 direction",
    "Light 2 direction",
    "Light 3 direction",
    "Light 0 colour",
    "Light 1 colour",
    "Light 2 colour",
    "Light 3 colour",
];
const ATTRIBUTES: usize = 4;

/// `scene` is from [`Reference::to_scene`]: a frame that restores the state, then the one to list.
/// `engine` is at power-on, and is left just before the last SWAP_BUFFERS.
pub fn list(scene: &Scene, engine: &mut Reference) -> Value {
    let (mut texts, mut states) = (Table::<String>::default(), Table::default());
    let mut state = [texts.index_of(String::new()); STATE_NAMES.len()];
    let mut pending_attributes = state[ATTRIBUTES];
    let mut rows = Vec::new();
    for raw in scene.commands().raw_commands() {
        let Some(command) = raw.decode().filter(|command| *command != Command::Nop) else {
            continue;
        };
        let (opcode, is_listed) = (command.opcode(), engine.frame_count() > 0);
        if !(is_listed && opcode == Opcode::SwapBuffers) {
            engine.write(opcode, raw.params());
        }
        let text = texts.index_of(parameters(&command, raw.params()));
        match opcode {
            Opcode::PolygonAttr => pending_attributes = text,
            Opcode::Begin => state[ATTRIBUTES] = pending_attributes,
            _ if (Opcode::PopMatrix..=Opcode::Translate).contains(&opcode) => {
                let matrices = engine
                    .matrices()
                    .map(|matrix| texts.index_of(grid(&matrix)));
                state[..matrices.len()].copy_from_slice(&matrices);
            }
            _ => {}
        }
        if let Some(slot) = slot_of(&command) {
            state[slot] = text;
        }
        if is_listed {
            rows.extend([
                texts.index_of(opcode.name().into()),
                text,
                states.index_of(state),
            ]);
        }
    }
    json!({ "rows": rows, "texts": texts.values, "states": states.values, "stateNames": STATE_NAMES })
}

/// The part of the state that a command sets at once.
fn slot_of(command: &Command) -> Option<usize> {
    Some(match *command {
        Command::Viewport(_) => 3,
        Command::DiffuseAmbient(_) => 5,
        Command::SpecularEmission(_) => 6,
        Command::TextureParams(_) => 7,
        Command::PaletteBase(_) => 8,
        Command::Begin(_) => 9,
        Command::LightDirection(light, _) => 10 + light as usize,
        Command::LightColor(light, _) => 14 + light as usize,
        _ => return None,
    })
}

fn grid(matrix: &Mat4) -> String {
    let row = |bits: [i32; 4]| {
        bits.map(|bits| format!("{:>11.4}", Fixed::from_bits(bits)))
            .concat()
    };
    matrix.rows.map(|vector| row(vector.to_bits())).join("\n")
}

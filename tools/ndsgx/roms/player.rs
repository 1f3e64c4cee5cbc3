//! Plays the scene folder that `ndsgx pack` has appended to it, and reports what it stored.

#![no_std]
#![no_main]

use core::fmt::Write;

use nds_gx::gx::{Commands, DisplayList, MatrixMode, Memory, Opcode, Primitive};
use nds_gx::hw::{Channel, Hardware};
use nds_gx::prelude::*;
use nds_gx::rt;

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    let scene = Scene::read(rt::payload()).expect("pack this program with a scene folder");
    let gpu = &mut ds.gpu;
    gpu.load(Memory::Texture, 0, scene.texture).unwrap();
    gpu.load(Memory::Palette, 0, scene.palette).unwrap();
    gpu.configure(&scene.settings);
    restore_reset_state(gpu);

    // The counts are gone once the last swap has taken effect, so that one is held back.
    let cut = Cut::at_last_swap(scene.list);
    let (body, tail) = scene.list.packed().split_at(cut.header);
    let [body, tail] = [body, tail].map(|words| DisplayList::from_packed(words).unwrap());
    let transfer = gpu.start_list(body, Channel::Dma0).unwrap();
    while !transfer.is_done() {
        rt::heartbeat();
    }
    transfer.wait();
    for command in tail.raw_commands().take(cut.commands_before) {
        gpu.write(command.opcode().unwrap_or(Opcode::Nop), command.params());
    }
    let stored = gpu.ram_count();
    gpu.write(Opcode::SwapBuffers, &[cut.swap_mode]);
    gpu.wait_for_blanking();

    for out in [&mut rt::Output as &mut dyn Write, &mut ds.screen] {
        let (polygons, vertices) = (stored.polygons, stored.vertices);
        writeln!(out, "polygons {polygons} vertices {vertices}").unwrap();
    }
    // The picture is on the screen after the next frame, and stays there.
    rt::wait_for_vblank();
    rt::wait_for_vblank();
    rt::exit(0)
}

struct Scene {
    settings: RenderSettings,
    texture: &'static [u32],
    palette: &'static [u32],
    list: DisplayList<'static>,
}

impl Scene {
    /// A magic number, a version, the lengths in words of four parts, then the parts.
    fn read(payload: &'static [u32]) -> Option<Self> {
        const MAGIC: u32 = u32::from_le_bytes(*b"NGXS");
        let (&[MAGIC, 1, ref lengths @ ..], mut rest) = payload.split_first_chunk::<6>()? else {
            return None;
        };
        let [registers, texture, palette, list] =
            lengths.map(|length| rest.split_off(..length as usize));
        let writes = registers?
            .as_chunks()
            .0
            .iter()
            .map(|&[at, value]| (at, value));
        Some(Self {
            settings: RenderSettings::from_registers(writes).ok()?,
            texture: texture?,
            palette: palette?,
            list: DisplayList::new(list?).ok()?,
        })
    }
}

/// Where a list's last swap is.
struct Cut {
    /// The index of its header among the packed words.
    header: usize,
    /// How many commands of that header come first.
    commands_before: usize,
    swap_mode: u32,
}

impl Cut {
    /// A list without a swap is cut at its end.
    fn at_last_swap(list: DisplayList<'_>) -> Self {
        let mut cut = Self {
            header: list.packed().len(),
            commands_before: 0,
            swap_mode: 0,
        };
        let (mut header, mut commands_before, mut previous_end) = (0, 0, 0);
        for command in list.raw_commands() {
            let start = command.word() - usize::from(!command.params().is_empty());
            // The only words between one command's parameters and the next's are headers.
            if start > previous_end {
                (header, commands_before) = (start - 1, 0);
            }
            if let (Some(Opcode::SwapBuffers), &[swap_mode]) = (command.opcode(), command.params())
            {
                cut = Self {
                    header,
                    commands_before,
                    swap_mode,
                };
            }
            commands_before += 1;
            previous_end = start + command.params().len();
        }
        cut
    }
}

/// Scenes start from the hardware's reset state, where all is zero; our start-up is kinder.
fn restore_reset_state(gpu: &mut Hardware) {
    for opcode in [
        Opcode::DiffuseAmbient,
        Opcode::SpecularEmission,
        Opcode::Shininess,
        Opcode::Color,
        Opcode::PolygonAttr,
    ] {
        gpu.write(opcode, &[0; 32][..opcode.param_count()]);
    }
    for light in LightId::ALL {
        gpu.light_direction(light, Normal::from_bits(0));
    }
    gpu.begin(Primitive::Triangles);
    gpu.end();
    gpu.matrix_mode(MatrixMode::Projection);
}

//! Typed commands, display lists, frames and settings.

#[path = "../common/mod.rs"]
mod common;

mod encoding;
mod frames;
mod lists;
mod settings;

use nds_gx::gx::{Command, Commands, Recorder};

fn record(commands: &[Command]) -> Recorder<Vec<u32>> {
    let mut recorder = Recorder::new(Vec::new());
    commands.iter().for_each(|command| recorder.send(command));
    recorder
}

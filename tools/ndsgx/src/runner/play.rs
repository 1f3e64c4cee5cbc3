//! The loop of a run: input in, pictures out, until the end that the options ask for.

use std::path::Path;

use anyhow::{Result, ensure};
use nds_gx::system::__runner::{Player, Request, Window, numbered};

use super::options::Options;
use super::session::Session;
use crate::emulator::Controls;

/// How often a long run shows that it is getting on.
const PROGRESS_FRAMES: u32 = 10_000;

pub fn play(
    session: &mut Session,
    mut window: Option<Window>,
    options: &Options,
    screenshot: &Path,
) -> Result<()> {
    let script = options.input.clone().unwrap_or_default();
    let mut player = Player::new(
        script,
        options.random_input,
        options.except.unwrap_or_default(),
    );
    for frame in 0..options.frame_limit(window.is_some()) {
        player.next_frame(window.as_mut());
        let (keys, touch) = player.held;
        session.step(Controls { keys, touch })?;
        let picture = numbered(screenshot, frame);
        if options.capture.iter().any(|range| range.contains(&frame)) {
            session.emulator.picture().write(&picture)?;
        }
        let sent = session.data.len();
        if session.has_ended() || options.until_data.is_some_and(|wanted| sent >= wanted) {
            return Ok(());
        }
        if let Some(window) = &mut window {
            if !attend(window, session, &picture) {
                return Ok(());
            }
        } else if frame > 0 && frame % PROGRESS_FRAMES == 0 {
            eprintln!("Frame {frame}");
        }
    }
    let frames = session.frames;
    ensure!(
        !options.waits_for_program(),
        "the program has not finished after {frames} frames"
    );
    Ok(())
}

/// Shows the frame, and returns whether the user wants another.
fn attend(window: &mut Window, session: &Session, screenshot: &Path) -> bool {
    let picture = session.emulator.picture();
    window.show(&picture.pixels);
    loop {
        let saved = match window.wait() {
            Request::NextFrame => return true,
            Request::Quit => return false,
            Request::Screenshot => picture
                .write(screenshot)
                .inspect(|()| eprintln!("Wrote {}", screenshot.display())),
            Request::SaveFrame => session.trace.save(&screenshot.with_extension("scene")),
        };
        if let Err(error) = saved {
            eprintln!("error: {error:#}");
        }
    }
}

//! A window with both screens, in which the keyboard and the mouse play.

use core::cell::RefCell;
use core::time::Duration;
use std::boxed::Box;
use std::collections::VecDeque;
use std::rc::Rc;
use std::string::String;
use std::time::Instant;
use std::vec::Vec;
use std::{eprintln, format, thread};

use minifb::{Key, MouseButton, MouseMode, ScaleMode, WindowOptions};

use super::request::Request;
use crate::gx::{SCREEN_HEIGHT, SCREEN_WIDTH};
use crate::hw::{TICKS_PER_FRAME, TICKS_PER_SECOND};
use crate::input::{Keys, Touch};

const WIDTH: usize = SCREEN_WIDTH;
const HEIGHT: usize = 2 * SCREEN_HEIGHT;
const FRAME: Duration =
    Duration::from_nanos(1_000_000_000 * TICKS_PER_FRAME as u64 / TICKS_PER_SECOND as u64);

const BUTTONS: [(Key, Keys); 13] = [
    (Key::Up, Keys::UP),
    (Key::Down, Keys::DOWN),
    (Key::Left, Keys::LEFT),
    (Key::Right, Keys::RIGHT),
    (Key::X, Keys::A),
    (Key::Z, Keys::B),
    (Key::S, Keys::X),
    (Key::A, Keys::Y),
    (Key::Q, Keys::L),
    (Key::W, Keys::R),
    (Key::Enter, Keys::START),
    (Key::Backspace, Keys::SELECT),
    (Key::RightShift, Keys::SELECT),
];

const HELP: &str = "\
Arrows: the pad   X, Z: A, B   S, A: X, Y   Q, W: L, R   Enter: Start   Backspace: Select
Mouse: the stylus   P: pause   N: one frame   F12: screenshot   F9: save the frame   Esc: quit";

/// Every press, so that one that is over before the next frame still counts.
#[derive(Clone, Debug, Default)]
struct Presses(Rc<RefCell<VecDeque<Key>>>);

impl minifb::InputCallback for Presses {
    fn add_char(&mut self, _: u32) {}

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        if is_down {
            self.0.borrow_mut().push_back(key);
        }
    }
}

/// Shows frames at the console's pace. It may be resized, and scales by whole numbers.
#[derive(Debug)]
pub struct Window {
    native: minifb::Window,
    title: String,
    presses: Presses,
    tapped: Keys,
    picture: Vec<u32>,
    scaled: Vec<u32>,
    is_paused: bool,
    next_frame: Instant,
}

impl Window {
    /// Opens the window, and prints its keys. The error says why there can be none.
    pub fn open(title: &str, scale: usize) -> Result<Self, String> {
        let options = WindowOptions {
            resize: true,
            scale_mode: ScaleMode::UpperLeft,
            ..WindowOptions::default()
        };
        let mut native = minifb::Window::new(title, WIDTH * scale, HEIGHT * scale, options)
            .map_err(|error| format!("cannot open a window: {error:?}"))?;
        let presses = Presses::default();
        native.set_input_callback(Box::new(presses.clone()));
        native.set_target_fps(0);
        eprintln!("{HELP}");
        Ok(Self {
            native,
            title: title.into(),
            presses,
            tapped: Keys::NONE,
            picture: std::vec![0; WIDTH * HEIGHT],
            scaled: Vec::new(),
            is_paused: false,
            next_frame: Instant::now(),
        })
    }

    /// Shows both screens, given as 256×384 RGBA pixels.
    pub fn show(&mut self, pixels: &[[u8; 4]]) {
        for (target, &[red, green, blue, _]) in self.picture.iter_mut().zip(pixels) {
            *target = u32::from_be_bytes([0, red, green, blue]);
        }
        self.redraw();
    }

    /// Whether the next frame is due already.
    pub fn is_behind(&self) -> bool {
        Instant::now() > self.next_frame && !self.is_paused
    }

    /// Waits until the next frame is due, or the user asks for something else.
    pub fn wait(&mut self) -> Request {
        thread::sleep(self.next_frame.saturating_duration_since(Instant::now()));
        self.native.update();
        loop {
            if let Some(request) = self.take_presses() {
                return request;
            }
            if !self.is_paused {
                // A slow frame is made up for, but a stop in a debugger is not.
                let now = Instant::now();
                let is_long_overdue = now.saturating_duration_since(self.next_frame) > 4 * FRAME;
                self.next_frame = if is_long_overdue {
                    now
                } else {
                    self.next_frame
                } + FRAME;
                return Request::NextFrame;
            }
            thread::sleep(FRAME);
            self.redraw();
        }
    }

    /// What is held now, with the keys that were tapped since the last call.
    pub fn controls(&mut self) -> (Keys, Option<Touch>) {
        let held = BUTTONS
            .iter()
            .filter(|(key, _)| self.native.is_key_down(*key));
        let tapped = core::mem::take(&mut self.tapped);
        (
            held.fold(tapped, |keys, &(_, key)| keys | key),
            self.touch(),
        )
    }

    fn touch(&self) -> Option<Touch> {
        let (x, y) = self.native.get_unscaled_mouse_pos(MouseMode::Discard)?;
        let (scale, left, top) = self.layout();
        let x = (x as usize).checked_sub(left)? / scale;
        let y = ((y as usize).checked_sub(top)? / scale).checked_sub(SCREEN_HEIGHT)?;
        let is_touching = self.native.get_mouse_down(MouseButton::Left) && y < SCREEN_HEIGHT;
        is_touching.then_some(Touch {
            x: x.try_into().ok()?,
            y: y as u8,
        })
    }

    fn take_presses(&mut self) -> Option<Request> {
        loop {
            let Some(key) = self.presses.0.borrow_mut().pop_front() else {
                return (!self.native.is_open()).then_some(Request::Quit);
            };
            match key {
                Key::Escape => return Some(Request::Quit),
                Key::F12 => return Some(Request::Screenshot),
                Key::F9 => return Some(Request::SaveFrame),
                Key::N if self.is_paused => return Some(Request::NextFrame),
                Key::N | Key::P => self.toggle_pause(),
                _ => {
                    let button = BUTTONS.iter().find(|(bound, _)| *bound == key);
                    self.tapped |= button.map_or(Keys::NONE, |&(_, key)| key);
                }
            }
        }
    }

    fn toggle_pause(&mut self) {
        self.is_paused = !self.is_paused;
        let state = if self.is_paused { " (paused)" } else { "" };
        self.native.set_title(&format!("{}{state}", self.title));
    }

    /// The largest whole scale that fits, and the margins to the left and above.
    fn layout(&self) -> (usize, usize, usize) {
        let (width, height) = self.native.get_size();
        let scale = (width / WIDTH).min(height / HEIGHT).max(1);
        let margin = |size: usize, used: usize| size.saturating_sub(used * scale) / 2;
        (scale, margin(width, WIDTH), margin(height, HEIGHT))
    }

    fn redraw(&mut self) {
        let ((width, height), (scale, left, top)) = (self.native.get_size(), self.layout());
        let (width, height) = (width.max(WIDTH), height.max(HEIGHT));
        self.scaled.clear();
        self.scaled.resize(top * width, 0);
        for row in self.picture.as_chunks::<WIDTH>().0 {
            let start = self.scaled.len();
            self.scaled.resize(start + width, 0);
            let blocks = self.scaled[start + left..].chunks_exact_mut(scale);
            blocks
                .zip(row)
                .for_each(|(block, &pixel)| block.fill(pixel));
            (1..scale).for_each(|_| self.scaled.extend_from_within(start..start + width));
        }
        self.scaled.resize(width * height, 0);
        // It fails only for a buffer of the wrong size.
        let _ = self.native.update_with_buffer(&self.scaled, width, height);
    }
}

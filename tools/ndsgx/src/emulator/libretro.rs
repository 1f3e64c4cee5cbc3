//! Just enough of a libretro front end to step a core. The interface is global: one core a process.

use std::ffi::{CStr, CString, c_char, c_uint, c_void};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, OnceLock};
use std::{ptr, slice};

use anyhow::{Context, Result, ensure};
use libloading::Library;
use nds_gx::input::Keys;

use super::Controls;
use crate::picture::Picture;

const GET_CAN_DUPE: c_uint = 3;
const GET_SYSTEM_DIRECTORY: c_uint = 9;
const SET_PIXEL_FORMAT: c_uint = 10;
const GET_VARIABLE: c_uint = 15;
const GET_LOG_INTERFACE: c_uint = 27;
const GET_SAVE_DIRECTORY: c_uint = 31;
const FORMAT_XRGB8888: c_uint = 1;
const FORMAT_RGB565: c_uint = 2;
const DEVICE_JOYPAD: c_uint = 1;
const DEVICE_POINTER: c_uint = 6;
const MEMORY_SYSTEM_RAM: c_uint = 2;

/// The keys in the order of libretro's buttons.
const BUTTONS: [Keys; 12] = [
    Keys::B,
    Keys::Y,
    Keys::SELECT,
    Keys::START,
    Keys::UP,
    Keys::DOWN,
    Keys::LEFT,
    Keys::RIGHT,
    Keys::A,
    Keys::X,
    Keys::L,
    Keys::R,
];

pub type Options = &'static [(&'static CStr, &'static CStr)];

#[repr(C)]
struct GameInfo {
    path: *const c_char,
    data: *const c_void,
    size: usize,
    meta: *const c_char,
}

#[repr(C)]
struct Variable {
    key: *const c_char,
    value: *const c_char,
}

/// What the core asks for while it loads.
struct Settings {
    options: Options,
    folder: CString,
}

/// What the callbacks exchange with the core at each frame.
struct Exchange {
    controls: Controls,
    format: c_uint,
    /// The last frame's rows, in the core's format.
    frame: Vec<u8>,
    width: usize,
}

static SETTINGS: OnceLock<Settings> = OnceLock::new();
static EXCHANGE: Mutex<Exchange> = Mutex::new(Exchange {
    controls: Controls::RELEASED,
    format: 0,
    frame: Vec::new(),
    width: 0,
});

fn exchange() -> MutexGuard<'static, Exchange> {
    EXCHANGE.lock().expect("a panic in a callback aborts")
}

/// A core with a game loaded. It is never unloaded, since its threads may outlive any call.
pub struct Frontend {
    run: unsafe extern "C" fn(),
    memory_data: unsafe extern "C" fn(c_uint) -> *mut u8,
    memory_size: unsafe extern "C" fn(c_uint) -> usize,
}

impl Frontend {
    /// Loads the ROM, which must also be saved at `path`. The core keeps its files beside that.
    pub fn start(core: &Path, options: Options, path: &Path, rom: &[u8]) -> Result<Self> {
        let c_string = |path: &Path| CString::new(path.to_string_lossy().as_bytes());
        let folder = c_string(path.parent().context("the ROM has no folder")?)?;
        let is_first = SETTINGS.set(Settings { options, folder }).is_ok();
        ensure!(is_first, "a process can run only one ROM");
        // Cores may keep these pointers.
        let game = GameInfo {
            path: c_string(path)?.into_raw(),
            data: rom.to_vec().leak().as_ptr().cast(),
            size: rom.len(),
            meta: ptr::null(),
        };

        // SAFETY: the file is a libretro core, so these symbols have the types that libretro.h
        // gives them, and are called in the order that it asks for. The library is never closed.
        unsafe {
            let core: &Library = Box::leak(Box::new(Library::new(core)?));
            for (setter, callback) in [
                ("retro_set_environment", environment as *const c_void),
                ("retro_set_video_refresh", video_refresh as _),
                ("retro_set_audio_sample", audio_sample as _),
                ("retro_set_audio_sample_batch", audio_batch as _),
                ("retro_set_input_poll", input_poll as _),
                ("retro_set_input_state", input_state as _),
            ] {
                core.get::<unsafe extern "C" fn(*const c_void)>(setter.as_bytes())?(callback);
            }
            core.get::<unsafe extern "C" fn()>(b"retro_init")?();
            let load = core.get::<unsafe extern "C" fn(&GameInfo) -> bool>(b"retro_load_game")?;
            ensure!(load(&game), "it refused the ROM");
            Ok(Self {
                run: *core.get(b"retro_run")?,
                memory_data: *core.get(b"retro_get_memory_data")?,
                memory_size: *core.get(b"retro_get_memory_size")?,
            })
        }
    }

    pub fn run_frame(&mut self, controls: Controls) {
        exchange().controls = controls;
        // SAFETY: a game is loaded, and `&mut self` shows that its memory is not borrowed.
        unsafe { (self.run)() }
    }

    /// Main RAM, if the core exposes it.
    pub fn ram(&mut self) -> Option<&mut [u8]> {
        // SAFETY: the core owns this memory for as long as the game is loaded, and touches it
        // only in `run_frame`, which cannot be called during the borrow.
        unsafe {
            let data = (self.memory_data)(MEMORY_SYSTEM_RAM);
            let size = (self.memory_size)(MEMORY_SYSTEM_RAM);
            (!data.is_null() && size > 0).then(|| slice::from_raw_parts_mut(data, size))
        }
    }

    /// Both screens, one above the other.
    pub fn picture(&self) -> Picture {
        let exchange = exchange();
        let widen = |value: u16, bits: u32| {
            let value = (value << (8 - bits)) as u8;
            value | value >> bits
        };
        let pixels = exchange.frame.chunks(pixel_bytes(exchange.format));
        let pixels =
            pixels.map(
                |pixel| match (exchange.format, u16::from_le_bytes([pixel[0], pixel[1]])) {
                    (FORMAT_XRGB8888, _) => [pixel[2], pixel[1], pixel[0], 255],
                    (FORMAT_RGB565, p) => [widen(p >> 11, 5), widen(p >> 5, 6), widen(p, 5), 255],
                    (_, p) => [widen(p >> 10, 5), widen(p >> 5, 5), widen(p, 5), 255],
                },
            );
        Picture {
            width: exchange.width,
            pixels: pixels.collect(),
        }
    }
}

fn pixel_bytes(format: c_uint) -> usize {
    if format == FORMAT_XRGB8888 { 4 } else { 2 }
}

unsafe extern "C" fn environment(request: c_uint, data: *mut c_void) -> bool {
    let Some(settings) = SETTINGS.get() else {
        return false;
    };
    // SAFETY: `data` points to the type that libretro.h gives for each request, and the strings
    // handed out are static.
    unsafe {
        match request {
            GET_CAN_DUPE => *data.cast() = true,
            GET_SYSTEM_DIRECTORY | GET_SAVE_DIRECTORY => *data.cast() = settings.folder.as_ptr(),
            SET_PIXEL_FORMAT => exchange().format = *data.cast(),
            GET_LOG_INTERFACE => *data.cast() = discard_log as *const c_void,
            GET_VARIABLE => {
                let variable = &mut *data.cast::<Variable>();
                let key = CStr::from_ptr(variable.key);
                let option = settings.options.iter().find(|(name, _)| *name == key);
                variable.value = option.map_or(ptr::null(), |(_, value)| value.as_ptr());
                return option.is_some();
            }
            _ => return false,
        }
    }
    true
}

unsafe extern "C" fn video_refresh(data: *const u8, width: c_uint, height: c_uint, pitch: usize) {
    // Null repeats the last frame.
    if data.is_null() {
        return;
    }
    let mut exchange = exchange();
    let row_bytes = width as usize * pixel_bytes(exchange.format);
    exchange.width = width as usize;
    exchange.frame.clear();
    for y in 0..height as usize {
        // SAFETY: the core passes `height` rows of `width` pixels, `pitch` bytes apart.
        let row = unsafe { slice::from_raw_parts(data.add(y * pitch), row_bytes) };
        exchange.frame.extend_from_slice(row);
    }
}

extern "C" fn input_state(port: c_uint, device: c_uint, _index: c_uint, id: c_uint) -> i16 {
    let Controls { keys, touch } = exchange().controls;
    // The pointer spans both screens, from -0x8000 to 0x7FFF. Aim at the middle of the pixel.
    let pointer = |pixel: i32, size: i32| ((2 * pixel + 1) * 0x8000 / size - 0x8000) as i16;
    match (port, device, id, touch) {
        (0, DEVICE_JOYPAD, 0..12, _) => keys.contains(BUTTONS[id as usize]).into(),
        (0, DEVICE_POINTER, 0, Some(touch)) => pointer(touch.x.into(), 256),
        (0, DEVICE_POINTER, 1, Some(touch)) => pointer(192 + i32::from(touch.y), 384),
        (0, DEVICE_POINTER, 2, Some(_)) => 1,
        _ => 0,
    }
}

extern "C" fn input_poll() {}

extern "C" fn audio_sample(_left: i16, _right: i16) {}

extern "C" fn audio_batch(_samples: *const i16, frames: usize) -> usize {
    frames
}

/// Stands for a variadic function, which stable Rust cannot define. The caller removes the
/// arguments in every C calling convention that has variadics, so ignoring them is harmless.
extern "C" fn discard_log() {}

//! The Nintendo DS 3D engine for `no_std` Rust.
//!
//! A frame is a stream of typed commands, and the code that produces it does not know where it
//! goes: the same drawing code feeds the hardware on a DS, a display list in memory, or a
//! bit-exact software reference in `cargo test`.
//!
//! ```
//! use nds_gx::prelude::*;
//!
//! fn draw(frame: &mut Frame<impl Sink>) {
//!     frame.set_color(Rgb15::RED);
//!     frame.triangles(PolygonAttr::OPAQUE, |triangles| {
//!         triangles.push([position!(0, 1, 0), position!(-1, -1, 0), position!(1, -1, 0)]);
//!     });
//! }
//!
//! // On the DS, this is `ds.gpu`.
//! let mut gpu = nds_gx::reference::Reference::new();
//! gpu.draw(draw);
//! gpu.assert_no_findings();
//! assert_eq!(gpu.render().pixel(128, 96), Rgb15::RED.into());
//! ```
//!
//! Start with [`gx::Frame`] to draw, and [`cull::ViewVolume`] to draw less. The manual is in the
//! package's `docs` folder.
//!
//! | Feature | Default | Gives |
//! |---|---|---|
//! | `rt` | yes | On the DS: start-up, `System`, the panic handler and the logger. Turn it off under libnds. |
//! | `host` | yes | Off the DS: `System` and the reference, with PNG files and test helpers |
//! | `window` | | Off the DS: `--window` plays a program with the keyboard and the mouse |
//! | `reference` | | The reference alone, on any target with `alloc` |
//! | `heap` | | On the DS, with `rt`: an allocator, so that `Vec` and `Box` work |
//! | `embedded-graphics` | | The bitmaps of both screens as draw targets of that crate |
//! | `defmt` | with `rt` | `defmt::Format` for the public types |
//! | `trace` | | On the DS: a copy of every command for the runner |

#![no_std]
#![deny(unsafe_code)]

#[cfg(reference)]
extern crate alloc;
#[cfg(any(host, test))]
extern crate std;

pub mod animation;
pub mod collide;
pub mod cull;
pub mod display;
pub mod ground;
pub mod gx;
pub mod hw;
pub mod input;
pub mod level;
pub mod math;
pub mod mesh;
pub mod overlay;
pub mod prelude;
#[cfg(reference)]
pub mod reference;
#[cfg(any(rt, host))]
pub mod rt;
#[cfg(any(rt, host))]
pub mod system;
pub mod texture;

/// Compiles and runs the code in the manual. `nds-gx-assets` has the pages that use it.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident: $path:literal),* $(,)?) => {$(
            #[doc = include_str!(concat!("../", $path))]
            mod $name {}
        )*};
    }

    pages! {
        readme: "README.md",
        console: "docs/console.md",
        culling: "docs/culling.md",
        debugger: "docs/debugger.md",
        drawing: "docs/drawing.md",
        getting_started: "docs/getting-started.md",
        ground: "docs/ground.md",
        overlays: "docs/overlays.md",
        playing: "docs/playing.md",
        polygons: "docs/polygons.md",
        screens: "docs/screens.md",
        testing: "docs/testing.md",
        toolchains: "docs/toolchains.md",
    }
}

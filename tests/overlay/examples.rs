//! Each example draws the picture that the manual shows.

#![allow(dead_code, unused_attributes, clippy::duplicate_mod)]

use nds_gx::prelude::*;

macro_rules! examples {
    ($($name:ident: $path:literal,)*) => {$(
        #[path = $path]
        mod $name;

        #[test]
        fn $name() {
            let shown = System::play($name::run, &"1:b".parse().unwrap(), 100..=100);
            let picture = concat!("/docs/images/overlay-", stringify!($name), ".png");
            shown[0].top.assert_matches_png([env!("CARGO_MANIFEST_DIR"), picture].concat());
        }
    )*};
}

examples! {
    billboards: "../../examples/billboards.rs",
    panels: "../../examples/panels.rs",
    particles: "../../examples/particles.rs",
    shadows: "../../examples/shadows.rs",
    sky: "../../examples/sky.rs",
    sprites: "../../examples/sprites.rs",
    text: "../../examples/text.rs",
}

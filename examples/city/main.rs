//! A city of 4,096 objects at sunset, of which the culler picks the few hundred in view.
//!
//! The camera flies by itself until a key is pressed. The second screen has the controls, the
//! costs, and a map on which the objects that were kept are lit.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod panel;
mod pilot;
mod town;

use nds_gx::cull::{Segment, VisibleSet};
use nds_gx::gx::Viewport;
use nds_gx::prelude::*;
use nds_gx::system::Lcd;
use static_cell::ConstStaticCell;

use panel::{Panel, Report};
use pilot::Pilot;
use town::{OBJECTS, Town};

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    static VISIBLE: ConstStaticCell<VisibleSet<OBJECTS>> = ConstStaticCell::new(VisibleSet::new());
    let set = VISIBLE.take();
    ds.screen.print("Building the city...");
    let mut town = Town::build(&mut ds.gpu);
    let mut panel = Panel::new(&mut ds.screen, &town);
    let mut pilot = Pilot::new();
    let (mut is_culling, mut is_paused, mut picked) = (true, false, None);

    loop {
        let start = ds.clock.ticks();
        let input = ds.input();
        is_culling ^= input.pressed(Keys::A);
        is_paused ^= input.pressed(Keys::START);
        pilot.fly(input);
        if !is_paused {
            town.advance();
        }
        let (world, camera, eye) = (town.world(), pilot.pose().camera(), pilot.pose().eye);

        if let Some(touch) = input.touch() {
            ds.gpu.show_on(Lcd::Bottom);
            let ray = Segment::through_pixel(&camera, Viewport::FULL, touch);
            picked = ray.and_then(|ray| world.pick(&ray)).map(|(index, _)| index);
        } else if input.pressed(Keys::SELECT) {
            ds.gpu.show_on(Lcd::Top);
            picked = None;
        }

        let cull_start = ds.clock.ticks();
        let objects = if is_culling {
            set.cull(&world, &ViewVolume::from_camera(&camera), eye)
        } else {
            set.select(&world, |_| true, eye)
        };
        let objects = objects.expect("the set has room for every object");
        let cull_ticks = ds.clock.ticks().wrapping_sub(cull_start);

        let report = ds.gpu.draw(|frame| {
            // Without culling, the budget would be spent on what is behind the camera.
            let budget = is_culling.then_some(town::BUDGET);
            let drawn = town.draw(frame, &camera, objects, budget);
            if let Some(index) = picked {
                town.outline(frame, index);
            }
            panel.show_map(&mut ds.screen, &town, &objects[..drawn]);
            Report {
                is_culling,
                objects: drawn,
                over_budget: objects.len() - drawn,
                stored: frame.ram_count(),
                cull_ticks,
                frame_ticks: ds.clock.ticks().wrapping_sub(start),
                picked: picked.map(|index| (index, town.name(index))),
            }
        });
        panel.show_report(&mut ds.screen, &report);
    }
}

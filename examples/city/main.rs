//! A city of 4,096 objects at sunset, of which the culler picks the few hundred in view.
//!
//! The camera flies by itself until a key is pressed. The second screen has the controls, the
//! costs, and a map on which the objects that were kept are lit.

#![cfg_attr(target_os = "none", no_std, no_main)]

mod panel;
mod pilot;
mod town;

use nds_gx::cull::{DistanceBuckets, Segment};
use nds_gx::gx::Viewport;
use nds_gx::prelude::*;
use nds_gx::system::Lcd;
use static_cell::{ConstStaticCell, StaticCell};

use panel::{Panel, Report};
use pilot::Pilot;
use town::{MOST_IN_VIEW, OBJECTS, Town};

nds_gx::entry!(run);

fn run(mut ds: System) -> ! {
    // Room for every object is needed only with culling off, and would not fit DTCM.
    static EVERYTHING: ConstStaticCell<DistanceBuckets<OBJECTS>> =
        ConstStaticCell::new(DistanceBuckets::new());
    let (mut in_view, everything) = (DistanceBuckets::<MOST_IN_VIEW>::new(), EVERYTHING.take());
    ds.screen.print("Building the city...");
    let mut town = Town::build(&mut ds.gpu);
    static PANEL: StaticCell<Panel> = StaticCell::new();
    let panel = PANEL.init_with(|| Panel::new(&mut ds.screen, &town));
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
            picked = ray.and_then(|ray| town.pick(&ray));
        } else if input.pressed(Keys::SELECT) {
            ds.gpu.show_on(Lcd::Top);
            picked = None;
        }

        let cull_start = ds.clock.ticks();
        let objects = if is_culling {
            in_view.cull(&world, &ViewVolume::from_camera(&camera), eye)
        } else {
            everything.select(&world, |_| true, eye)
        };
        let objects = objects.expect("the buckets have room");
        let cull_ticks = ds.clock.ticks().wrapping_sub(cull_start);

        let report = ds.gpu.draw(|frame| {
            // Without culling, the budget would be spent on what is behind the camera.
            let budget = is_culling.then_some(town::BUDGET);
            let drawn = town.draw(frame, &camera, objects.clone(), budget);
            if let Some(index) = picked {
                town.outline(frame, index);
            }
            panel.show_map(&mut ds.screen, &town, objects.clone().take(drawn));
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

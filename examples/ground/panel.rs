//! The second screen: the mode, its costs, and the controls.

use core::ops::Range;

use nds_gx::ground::{FirstPerson, GroundStats};
use nds_gx::gx::RamCount;
use nds_gx::hw::TICKS_PER_FRAME;
use nds_gx::prelude::*;
use nds_gx::system::{Ink, Screen};

use crate::mode::{MODES, Mode};

const FIRST_COST_ROW: usize = 6;
const COSTS: &str = "\
Ticks of 560190
Late frames
Quads sent
Quads new to the cache
Polygons sent
Polygons stored, in all
Vertices stored
View range
Cell";

const CONTROLS: &str = "\
START    next mode
A, B     forward, back
Pad      pitch and yaw
L, R     roll
Y + pad  slide
X + pad  view range
SELECT   leap a million cells";

pub struct Panel {
    last_start: Option<u32>,
    late_frames: u32,
}

impl Panel {
    pub fn new(ds: &mut System, mode: Mode) -> Self {
        let (_, title, about) = MODES[mode.index()];
        let screen = &mut ds.screen;
        screen.clear();
        screen.bitmap().fill_rectangle(0..256, 4..20, Ink::DarkBlue);
        screen
            .bitmap()
            .fill_rectangle(0..256, 126..127, Ink::DarkGray);
        screen.move_to(0, 1).print(title);
        screen
            .move_to(27, 1)
            .print_number(mode.index() as u32 + 1, 2)
            .print("/11");
        screen.move_to(0, 3).print(about);
        screen.move_to(0, FIRST_COST_ROW).print(COSTS);
        screen.move_to(0, 16).print(CONTROLS);
        Self {
            last_start: None,
            late_frames: 0,
        }
    }

    pub fn show(
        &mut self,
        screen: &mut Screen,
        camera: &FirstPerson,
        sent: &GroundStats,
        stored: RamCount,
        ticks: Range<u32>,
    ) {
        let last_start = self.last_start.replace(ticks.start).unwrap_or(ticks.start);
        self.late_frames +=
            u32::from(ticks.start.wrapping_sub(last_start) > TICKS_PER_FRAME * 3 / 2);
        let costs = [
            ticks.end.wrapping_sub(ticks.start),
            self.late_frames,
            sent.quads,
            sent.built,
            sent.polygons,
            stored.polygons.into(),
            stored.vertices.into(),
            camera.far().round() as u32,
        ];
        for (row, cost) in (FIRST_COST_ROW..).zip(costs) {
            screen.move_to(24, row).print_number(cost, 7);
        }
        let [x, _, z] = camera.position.to_units();
        screen
            .move_to(9, FIRST_COST_ROW + costs.len())
            .print_signed(x, 11)
            .print_signed(z, 11);
    }
}

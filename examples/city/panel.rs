//! The second screen: a map of what is culled, the frame's costs, and the controls.

use nds_gx::cull::Visible;
use nds_gx::gx::RamCount;
use nds_gx::prelude::*;
use nds_gx::system::{Bitmap, Ink, Screen};

use crate::town::{HALF_WIDTH, Kind, OBJECTS, RIVER, STATIC_OBJECTS, Town};

const MAP_MARGIN: i32 = 4;
const MAP_END: i32 = to_map(HALF_WIDTH);
/// Where the text starts, to the right of the map.
const COLUMN: usize = 20;
const LABELS: [&str; 8] = [
    "culling",
    "objects",
    "over budget",
    "polygons",
    "vertices",
    "cull ticks",
    "frame ticks",
    "picked",
];
const CONTROLS: &str =
    "Pad fly  L R height  X Y tilt\n A culling  B tour  Start pause\n Touch pick  Select put back";

/// What one frame took.
pub struct Report {
    pub is_culling: bool,
    pub objects: usize,
    pub over_budget: usize,
    pub stored: RamCount,
    pub cull_ticks: u32,
    pub frame_ticks: u32,
    pub picked: Option<(usize, &'static str)>,
}

pub struct Panel {
    /// A bit for each static object that the map shows as kept.
    lit: [u32; STATIC_OBJECTS / 32],
    /// The pixels of the vehicles on the map.
    vehicles: heapless::Vec<[u8; 2], { OBJECTS - STATIC_OBJECTS }>,
}

impl Panel {
    pub fn new(screen: &mut Screen, town: &Town) -> Self {
        screen.clear();
        for (line, label) in LABELS.into_iter().enumerate() {
            screen.move_to(COLUMN, 1 + 2 * line).print(label);
        }
        screen.move_to(1, 20).print(CONTROLS);

        let mut bitmap = screen.bitmap();
        bitmap.set_color(Ink::Background, rgb!(3, 3, 7));
        bitmap.set_color(Ink::DarkGray, rgb!(8, 8, 14));
        bitmap.set_color(Ink::DarkGreen, rgb!(4, 10, 10));
        bitmap.set_color(Ink::DarkBlue, rgb!(4, 8, 17));
        bitmap.set_color(Ink::Orange, rgb!(31, 22, 12));
        let river = to_map(RIVER.start)..to_map(RIVER.end);
        bitmap.fill_rectangle(river, MAP_MARGIN..MAP_END, Ink::DarkBlue);
        (0..STATIC_OBJECTS).for_each(|index| mark(&mut bitmap, town, index, false));
        Self {
            lit: [0; _],
            vehicles: heapless::Vec::new(),
        }
    }

    /// Lights the `kept` objects on the map. Only what has changed is drawn.
    pub fn show_map(
        &mut self,
        screen: &mut Screen,
        town: &Town,
        kept: impl Iterator<Item = Visible>,
    ) {
        let mut bitmap = screen.bitmap();
        let river = to_map(RIVER.start)..to_map(RIVER.end);
        while let Some([x, y]) = self.vehicles.pop() {
            let under = if river.contains(&x.into()) {
                Ink::DarkBlue
            } else {
                Ink::Background
            };
            bitmap.set_pixel(x.into(), y.into(), under);
        }

        let mut lit = [0; STATIC_OBJECTS / 32];
        for index in kept.map(|object| object.index()) {
            if let Some(word) = lit.get_mut(index / 32) {
                *word |= 1 << (index % 32);
            } else if town.kind(index) == Kind::Vehicle {
                let [x, y] = on_map(town, index);
                bitmap.set_pixel(x, y, Ink::White);
                let pushed = self.vehicles.push([x as u8, y as u8]);
                pushed.expect("there is room for every vehicle");
            }
        }
        for (word, (now, before)) in lit.into_iter().zip(&mut self.lit).enumerate() {
            while now != *before {
                let bit = (now ^ *before).ilog2() as usize;
                *before ^= 1 << bit;
                mark(&mut bitmap, town, 32 * word + bit, now & 1 << bit != 0);
            }
        }
    }

    pub fn show_report(&self, screen: &mut Screen, report: &Report) {
        let state = if report.is_culling { " on" } else { "OFF" };
        screen.move_to(COLUMN + 8, 2).print(state);
        let figures = [
            report.objects as u32,
            report.over_budget as u32,
            report.stored.polygons.into(),
            report.stored.vertices.into(),
            report.cull_ticks,
            report.frame_ticks,
        ];
        for (line, figure) in figures.into_iter().enumerate() {
            screen
                .move_to(COLUMN + 4, 4 + 2 * line)
                .print_number(figure, 7);
        }
        screen.move_to(COLUMN, 16);
        if let Some((index, name)) = report.picked {
            screen.print_number(index as u32, 4).print(" ").print(name);
        }
        screen.clear_rest_of_row();
    }
}

fn mark(bitmap: &mut Bitmap, town: &Town, index: usize, is_kept: bool) {
    let (size, kept, culled) = match town.kind(index) {
        Kind::Building => (2, Ink::Orange, Ink::DarkGray),
        Kind::Tree => (1, Ink::Green, Ink::DarkGreen),
        _ => return,
    };
    let [x, y] = on_map(town, index).map(|middle| middle + 1 - size);
    bitmap.fill_rectangle(
        x..x + size,
        y..y + size,
        if is_kept { kept } else { culled },
    );
}

fn on_map(town: &Town, index: usize) -> [i32; 2] {
    let Vec3 { x, z, .. } = town.position(index);
    [to_map(x), to_map(z)]
}

/// Three pixels for every two units.
const fn to_map(coordinate: Fixed) -> i32 {
    MAP_MARGIN + (((coordinate.to_bits() + HALF_WIDTH.to_bits()) * 3) >> 13)
}

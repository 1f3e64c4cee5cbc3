//! A coarse map of the screen, which tells what a new quad may overlap.

use super::area::Area;
use crate::gx::{SCREEN_HEIGHT, SCREEN_WIDTH};

const CELL: usize = 16;

/// A value for each cell of 16×16 pixels. It costs nothing until it is first used.
#[derive(Debug)]
pub(super) struct Grid<T> {
    cells: Option<[[T; SCREEN_WIDTH / CELL]; SCREEN_HEIGHT / CELL]>,
    blank: T,
}

impl<T: Copy> Grid<T> {
    #[inline(always)]
    pub fn new(blank: T) -> Self {
        Self { cells: None, blank }
    }

    /// Visits the cells that `area` touches. It must lie on the screen.
    #[inline(always)]
    pub fn visit(&mut self, area: &Area, mut visit: impl FnMut(&mut T)) {
        let touched = |[first, end]: [i32; 2]| first as usize / CELL..(end as usize).div_ceil(CELL);
        if self.cells.is_none() {
            self.clear();
        }
        let Some(cells) = &mut self.cells else { return };
        for row in &mut cells[touched(area.y)] {
            row[touched(area.x)].iter_mut().for_each(&mut visit);
        }
    }

    #[cold]
    fn clear(&mut self) {
        self.cells = Some([[self.blank; _]; _]);
    }
}

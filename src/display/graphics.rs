//! A bitmap layer as a draw target of `embedded-graphics`.

use core::convert::Infallible;

use embedded_graphics_core::pixelcolor::Rgb555;
use embedded_graphics_core::prelude::*;
use embedded_graphics_core::primitives::Rectangle;

use super::{Canvas, Video};
use crate::gx::Rgb15;

impl From<Rgb555> for Rgb15 {
    fn from(color: Rgb555) -> Self {
        Self::saturating_new(color.r(), color.g(), color.b())
    }
}

impl From<Rgb15> for Rgb555 {
    fn from(color: Rgb15) -> Self {
        let [red, green, blue] = color.channels();
        Self::new(red, green, blue)
    }
}

impl<G: Video> OriginDimensions for Canvas<'_, G> {
    fn size(&self) -> Size {
        Size::new(Self::WIDTH as u32, Self::HEIGHT as u32)
    }
}

impl<G: Video> DrawTarget for Canvas<'_, G> {
    type Color = Rgb555;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb555>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, color) in pixels {
            self.set_pixel(point.x, point.y, Rgb15::from(color));
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb555) -> Result<(), Infallible> {
        self.fill_rectangle(area.columns(), area.rows(), Rgb15::from(color));
        Ok(())
    }
}

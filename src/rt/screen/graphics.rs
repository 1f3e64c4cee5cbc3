//! The second screen's bitmap as a draw target of `embedded-graphics`.

use core::convert::Infallible;

use embedded_graphics_core::pixelcolor::raw::RawU4;
use embedded_graphics_core::pixelcolor::{BinaryColor, Rgb555, Rgb565, Rgb888};
use embedded_graphics_core::prelude::*;
use embedded_graphics_core::primitives::Rectangle;

use super::bitmap::DEFAULT_COLORS;
use super::{Bitmap, Ink};
use crate::gx::Rgb15;

/// In the order of their numbers.
const INKS: [Ink; 16] = {
    use Ink::*;
    [
        Background, White, LightGray, Gray, DarkGray, Red, Orange, Yellow, Green, DarkGreen, Cyan,
        Blue, DarkBlue, Purple, Pink, Brown,
    ]
};

impl PixelColor for Ink {
    type Raw = RawU4;
}

impl From<RawU4> for Ink {
    fn from(number: RawU4) -> Self {
        INKS[usize::from(number.into_inner())]
    }
}

impl From<Ink> for RawU4 {
    fn from(ink: Ink) -> Self {
        Self::new(ink as u8)
    }
}

impl From<BinaryColor> for Ink {
    fn from(color: BinaryColor) -> Self {
        match color {
            BinaryColor::Off => Self::Background,
            BinaryColor::On => Self::White,
        }
    }
}

macro_rules! nearest_ink {
    ($($color:ty),*) => {$(
        /// The ink whose first colour is nearest, whatever [`Bitmap::set_color`] has made of it.
        impl From<$color> for Ink {
            fn from(color: $color) -> Self {
                nearest(Rgb555::from(color).into())
            }
        }
    )*};
}
nearest_ink!(Rgb555, Rgb565, Rgb888);

fn nearest(color: Rgb15) -> Ink {
    let distance = |ink: &Ink| -> u32 {
        let own = Rgb15::from_bits(DEFAULT_COLORS[*ink as usize]).channels();
        let pairs = own.into_iter().zip(color.channels());
        pairs.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    INKS.into_iter().min_by_key(distance).unwrap_or(Ink::White)
}

impl OriginDimensions for Bitmap<'_> {
    fn size(&self) -> Size {
        Size::new(Self::WIDTH as u32, Self::HEIGHT as u32)
    }
}

impl DrawTarget for Bitmap<'_> {
    type Color = Ink;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Ink>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, ink) in pixels {
            self.set_pixel(point.x, point.y, ink);
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, ink: Ink) -> Result<(), Infallible> {
        self.fill_rectangle(area.columns(), area.rows(), ink);
        Ok(())
    }

    fn clear(&mut self, ink: Ink) -> Result<(), Infallible> {
        self.fill(ink);
        Ok(())
    }
}

//! Three layers that scroll at different speeds, each with only two of its tiles in VRAM.

use nds_gx::math::Texels;
use nds_gx::prelude::*;
use nds_gx::texture::{LoadError, Palette};

use super::art::{Art, HILL_COLORS, TILE_WIDTH, TILES};

const SCREEN_WIDTH: u32 = 256;

pub struct Landscape<'v> {
    /// From the back to the front.
    layers: [Layer<'v>; 3],
}

struct Layer<'v> {
    art: [TextureData<'v>; TILES],
    /// For tiles without a palette of their own.
    palette: Option<Palette<'v>>,
    top: u32,
    speed: u32,
    /// The pixels of the first tile that have left the screen.
    offset: u32,
    tiles: [Option<Texture<'v>>; 2],
    next_tile: usize,
}

impl<'v> Landscape<'v> {
    /// Loads the first tiles, and waits for them.
    pub fn load(art: &'v Art, vram: &'v Vram, gpu: &mut impl Gpu) -> Result<Self, LoadError> {
        let greens = vram.load_palette(gpu, &HILL_COLORS)?;
        let mut landscape = Self {
            layers: [
                Layer::new(art.mountains(), None, 0, 1),
                Layer::new(art.hills(), Some(greens), 96, 2),
                Layer::new(art.fields(), None, 160, 4),
            ],
        };
        let mut uploads = Uploads::new(vram);
        landscape.scroll(0, &mut uploads)?;
        while !uploads.is_empty() {
            uploads.draw(gpu, |_| {})?;
        }
        Ok(landscape)
    }

    /// Moves the farthest layer by `pixels`, and the nearer ones by more.
    pub fn scroll(&mut self, pixels: u32, uploads: &mut Uploads<'v, 'v>) -> Result<(), LoadError> {
        self.layers
            .iter_mut()
            .try_for_each(|layer| layer.scroll(pixels, uploads))
    }

    pub fn draw(&self, frame: &mut Frame<impl Sink>) {
        frame.set_camera(&Camera::SCREEN);
        frame.set_color(Rgb15::WHITE);
        for (nearness, layer) in (0..).zip(&self.layers) {
            layer.draw(frame, nearness);
        }
    }
}

impl<'v> Layer<'v> {
    fn new(
        art: [TextureData<'v>; TILES],
        palette: Option<Palette<'v>>,
        top: u32,
        speed: u32,
    ) -> Self {
        Self {
            art,
            palette,
            top,
            speed,
            offset: 0,
            tiles: [None, None],
            next_tile: 0,
        }
    }

    fn scroll(&mut self, pixels: u32, uploads: &mut Uploads<'v, 'v>) -> Result<(), LoadError> {
        self.offset += pixels * self.speed;
        if self.offset >= TILE_WIDTH {
            self.offset -= TILE_WIDTH;
            // The screen still shows this tile, and the next one gets its memory. That is safe:
            // the queue writes only after the coming frame has replaced the one on the screen.
            self.tiles = [self.tiles[1].take(), None];
        }
        for place in self.tiles.iter_mut().filter(|place| place.is_none()) {
            let data = self.art[self.next_tile];
            *place = Some(match &self.palette {
                Some(palette) => uploads.push_with_palette(data, palette)?,
                None => uploads.push(data)?,
            });
            self.next_tile = (self.next_tile + 1) % TILES;
        }
        Ok(())
    }

    fn draw(&self, frame: &mut Frame<impl Sink>, nearness: i16) {
        let seam = SCREEN_WIDTH.min(TILE_WIDTH - self.offset);
        let spans = [(0, seam, self.offset), (seam, SCREEN_WIDTH - seam, 0)];
        for (tile, (left, width, first_column)) in self.tiles.iter().flatten().zip(spans) {
            if width == 0 {
                continue;
            }
            let texels = |count: u32| Texels::from_bits(16 * count as i16);
            let corner = |(x, y): (u32, u32)| {
                let pixels = [(left + x) as i16, (self.top + y) as i16, nearness];
                let position = Position::from_bits(pixels.map(|pixels| 64 * pixels));
                (TexCoord::new(texels(first_column + x), texels(y)), position)
            };
            let corners = [
                (0, 0),
                (0, tile.height()),
                (width, tile.height()),
                (width, 0),
            ];
            frame.set_texture(tile);
            frame.quads(PolygonAttr::OPAQUE, |quads| quads.push(corners.map(corner)));
        }
    }
}

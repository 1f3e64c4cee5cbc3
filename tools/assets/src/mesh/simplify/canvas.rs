//! Pictures of a changing mesh, beside those of the original.
//!
//! Each pixel keeps every face that covers it, nearest first, so that a change can be tried by
//! drawing only the faces that it touches.

use super::raster::{Projected, Sample};
use super::rig::noise;
use super::surface::Face;
use super::views::{Subject, View};

const VIEWS: usize = 24;
const JUDGE_VIEWS: usize = 48;
const JUDGE_PIXELS: f64 = 150_000.0;

/// A difference in a colour channel starts to count at the first, and is wholly wrong at the second.
const COLOR_RAMP: [f32; 2] = [0.03, 0.19];

/// What more a colour counts for each unit that it is wrong beyond the ramp, where features are kept.
/// A black eye on a pale face is then worth several times its area.
const CONTRAST_WEIGHT: f32 = 12.0;

/// A hole or a wrong silhouette counts as this many wrong colours.
const OUTLINE_WEIGHT: f32 = 2.0;

/// A surface this far from its depth counts as a wrong colour, as a share of the mesh's size.
const DEPTH_RANGE: f64 = 0.25;

/// A hollow must be this deep for an eye to be put in it, as a share of the mesh's size.
const LEAST_HOLLOW: f64 = 0.1;

const NONE: u32 = u32::MAX;

pub(super) struct Canvas<'a> {
    subject: &'a Subject<'a>,
    /// Each view, and whether any of its pixels shows the back of a face.
    views: Vec<(View, bool)>,
    pixels: Vec<Pixel>,
    layers: Vec<Layer>,
    /// The pixels that each face covers.
    coverage: Vec<Vec<u32>>,
    /// What one wrong pixel adds to the mean wrong area.
    pixel_area: f64,
    weights: Weights,
    /// Counts the changes tried, to tell which marks are current.
    trial: u32,
    /// The trial in which each face was last taken out.
    taken_out: Vec<u32>,
    touched: Vec<u32>,
}

/// What a unit of each kind of difference counts.
#[derive(Clone, Copy)]
struct Weights {
    depth: f32,
    contrast: f32,
}

#[derive(Clone, Copy)]
struct Pixel {
    /// What the original shows. The depth is infinite where that is nothing.
    color: [f32; 3],
    depth: f32,
    shows_back: bool,
    /// The depth of the eye.
    start: f32,
    /// The index of the nearest layer.
    top: u32,
    /// What the pixel shows now, and in the trial that last touched it.
    now: Shown,
    tried: Shown,
    trial: u32,
}

#[derive(Clone, Copy)]
struct Shown {
    depth: f32,
    /// 0 if it is right, and 1 for a plainly wrong colour.
    wrongness: f32,
}

#[derive(Clone, Copy)]
struct Layer {
    face: u32,
    shown: Shown,
    next: u32,
}

/// What a change would do to the pictures.
pub(super) struct Change {
    /// The rise in the wrong area.
    pub area: f64,
    /// Whether any pixel would come to look through the surface.
    pub opens_hole: bool,
}

/// A face of the original at a pixel.
struct Hit {
    sample: Sample,
    color: [f32; 3],
    is_front: bool,
    is_drawn: bool,
}

impl<'a> Canvas<'a> {
    /// An empty canvas of about `pixels` pixels. Each seed gives other views.
    pub fn new(subject: &'a Subject, pixels: f64, seed: u64) -> Self {
        Self::with_views(subject, VIEWS, pixels, seed + 1)
    }

    /// An empty canvas for measuring results, in views that no change was chosen by.
    pub fn judge(subject: &'a Subject, effort: f64) -> Self {
        let pixels = JUDGE_PIXELS.min(1000.0 * subject.faces.len() as f64) * effort;
        Self::with_views(subject, JUDGE_VIEWS, pixels, 0)
    }

    fn with_views(subject: &'a Subject, count: usize, pixels: f64, seed: u64) -> Self {
        let (views, side) = subject.views(count, pixels, seed);
        let mut pixels = Vec::new();
        let views = views.into_iter().map(|view| {
            pixels.resize(view.first_pixel + view.width * view.height, Pixel::EMPTY);
            for hits in hits(subject, &view).chunk_by(|a, b| a.sample.pixel == b.sample.pixel) {
                pixels[hits[0].sample.pixel] = Pixel::showing(hits, subject.size);
            }
            let has_backs = pixels[view.first_pixel..]
                .iter()
                .any(|pixel| pixel.shows_back);
            (view, has_backs)
        });
        Self {
            subject,
            views: views.collect(),
            pixels,
            layers: Vec::new(),
            coverage: vec![Vec::new(); subject.faces.len()],
            pixel_area: side * side / count as f64,
            weights: Weights {
                depth: (subject.size * DEPTH_RANGE).recip() as f32,
                contrast: if subject.keeps_features {
                    CONTRAST_WEIGHT
                } else {
                    0.0
                },
            },
            trial: 0,
            taken_out: vec![0; subject.faces.len()],
            touched: Vec::new(),
        }
    }

    /// The area that looks wrong, on average over the views.
    pub fn wrong_area(&self) -> f64 {
        self.pixels
            .iter()
            .map(|pixel| f64::from(pixel.now.wrongness))
            .sum::<f64>()
            * self.pixel_area
    }

    /// How many pixels a face covers, in front or not.
    pub fn coverage(&self, face: usize) -> usize {
        self.coverage[face].len()
    }

    pub fn insert(&mut self, index: usize, face: &Face) {
        for (view, has_backs) in &self.views {
            let Some(projected) = Projected::new(face, view, self.subject.appearance, *has_backs)
            else {
                continue;
            };
            projected.for_each_sample(|sample| {
                let pixel = &mut self.pixels[sample.pixel];
                let Some(shown) = pixel.compare(&projected, sample, self.weights) else {
                    return;
                };
                let (mut before, mut next) = (NONE, pixel.top);
                while let Some(layer) = self
                    .layers
                    .get(next as usize)
                    .filter(|layer| layer.shown.depth <= shown.depth)
                {
                    (before, next) = (next, layer.next);
                }
                let place = self.layers.len() as u32;
                match self.layers.get_mut(before as usize) {
                    Some(layer) => layer.next = place,
                    None => (pixel.top, pixel.now) = (place, shown),
                }
                self.layers.push(Layer {
                    face: index as u32,
                    shown,
                    next,
                });
                self.coverage[index].push(sample.pixel as u32);
            });
        }
    }

    pub fn remove(&mut self, index: usize) {
        for pixel in self.coverage[index].drain(..) {
            let pixel = &mut self.pixels[pixel as usize];
            let (mut before, mut place) = (NONE, pixel.top);
            while self.layers[place as usize].face != index as u32 {
                (before, place) = (place, self.layers[place as usize].next);
            }
            let next = self.layers[place as usize].next;
            match self.layers.get_mut(before as usize) {
                Some(layer) => layer.next = next,
                None => {
                    pixel.top = next;
                    pixel.now = self
                        .layers
                        .get(next as usize)
                        .map_or(pixel.nothing(), |layer| layer.shown);
                }
            }
        }
    }

    /// What taking out some faces and drawing others would do. The canvas stays as it is.
    pub fn change<'f>(
        &mut self,
        removed: &[usize],
        added: impl IntoIterator<Item = &'f Face>,
    ) -> Change {
        self.trial += 1;
        self.touched.clear();
        self.uncover(removed);
        added.into_iter().for_each(|face| self.overdraw(face));
        let (mut sum, mut opens_hole) = (0.0, false);
        for &pixel in &self.touched {
            let Pixel { now, tried, .. } = self.pixels[pixel as usize];
            sum += f64::from(tried.wrongness - now.wrongness);
            opens_hole |= (tried.depth - now.depth) * self.weights.depth > 1.0;
        }
        Change {
            area: sum * self.pixel_area,
            opens_hole,
        }
    }

    fn uncover(&mut self, removed: &[usize]) {
        for &face in removed {
            self.taken_out[face] = self.trial;
        }
        for &index in removed.iter().flat_map(|&face| &self.coverage[face]) {
            let pixel = &mut self.pixels[index as usize];
            if pixel.trial == self.trial {
                continue;
            }
            let mut layer = self.layers.get(pixel.top as usize);
            while let Some(gone) =
                layer.filter(|layer| self.taken_out[layer.face as usize] == self.trial)
            {
                layer = self.layers.get(gone.next as usize);
            }
            pixel.tried = layer.map_or(pixel.nothing(), |layer| layer.shown);
            pixel.trial = self.trial;
            self.touched.push(index);
        }
    }

    fn overdraw(&mut self, face: &Face) {
        for (view, has_backs) in &self.views {
            let Some(projected) = Projected::new(face, view, self.subject.appearance, *has_backs)
            else {
                continue;
            };
            projected.for_each_sample(|sample| {
                let pixel = &mut self.pixels[sample.pixel];
                if pixel.trial != self.trial {
                    (pixel.tried, pixel.trial) = (pixel.now, self.trial);
                    self.touched.push(sample.pixel as u32);
                }
                if sample.depth < pixel.tried.depth {
                    pixel.tried = pixel
                        .compare(&projected, sample, self.weights)
                        .unwrap_or(pixel.tried);
                }
            });
        }
    }
}

/// Where a view's pixels meet the original, in order of pixel and then of depth.
fn hits(subject: &Subject, view: &View) -> Vec<Hit> {
    let mut hits = Vec::new();
    for projected in subject
        .faces
        .iter()
        .filter_map(|face| Projected::new(face, view, subject.appearance, true))
    {
        let (is_front, is_drawn) = (
            projected.is_front,
            projected.is_front || projected.is_double_sided(),
        );
        projected.for_each_sample(|sample| {
            hits.extend(projected.color(sample).map(|color| Hit {
                sample,
                color,
                is_front,
                is_drawn,
            }));
        });
    }
    hits.sort_by(|a, b| {
        a.sample
            .pixel
            .cmp(&b.sample.pixel)
            .then(a.sample.depth.total_cmp(&b.sample.depth))
    });
    hits
}

impl Pixel {
    const BLANK: Shown = Shown {
        depth: f32::INFINITY,
        wrongness: 0.0,
    };

    const EMPTY: Self = Self {
        color: [0.0; 3],
        depth: f32::INFINITY,
        shows_back: false,
        start: f32::NEG_INFINITY,
        top: NONE,
        now: Self::BLANK,
        tried: Self::BLANK,
        trial: 0,
    };

    /// Mostly the first hit. Now and then the eye is in a hollow instead, between a back and the
    /// next front, so that the inside of a house counts too.
    fn showing(hits: &[Hit], size: f64) -> Self {
        let mut chance = noise(!(hits[0].sample.pixel as u64));
        let hollow = hits.windows(2).find(|pair| {
            let length = f64::from(pair[1].sample.depth - pair[0].sample.depth) / size;
            let is_hollow = !pair[0].is_front && pair[1].is_front && length > LEAST_HOLLOW;
            chance -= if is_hollow { length / 2.0 } else { 0.0 };
            chance < 0.0
        });
        let (start, hit) = match hollow {
            Some(pair) => (
                pair[0].sample.depth.midpoint(pair[1].sample.depth),
                Some(&pair[1]),
            ),
            None => (Self::EMPTY.start, hits.iter().find(|hit| hit.is_drawn)),
        };
        hit.map_or(Self::EMPTY, |hit| Self {
            color: hit.color,
            depth: hit.sample.depth,
            shows_back: !hit.is_front,
            start,
            now: Shown {
                wrongness: OUTLINE_WEIGHT,
                ..Self::BLANK
            },
            ..Self::EMPTY
        })
    }

    /// What the pixel shows where no face covers it.
    fn nothing(&self) -> Shown {
        Shown {
            wrongness: f32::from(self.depth.is_finite()) * OUTLINE_WEIGHT,
            ..Self::BLANK
        }
    }

    /// Backs count only where the original shows one, so that a closed mesh never comes to need them.
    #[inline]
    fn compare(&self, projected: &Projected, sample: Sample, weights: Weights) -> Option<Shown> {
        let is_drawn = projected.is_front || (self.shows_back && projected.is_double_sided());
        if !is_drawn || sample.depth < self.start {
            return None;
        }
        let [red, green, blue] = projected.color(sample)?;
        let gap = (red - self.color[0])
            .abs()
            .max((green - self.color[1]).abs())
            .max((blue - self.color[2]).abs());
        let off_color = (gap - COLOR_RAMP[0]) * (COLOR_RAMP[1] - COLOR_RAMP[0]).recip();
        let off_depth = (sample.depth - self.depth) * weights.depth;
        let off_shape = (off_depth * off_depth).min(OUTLINE_WEIGHT);
        let contrast = if self.depth.is_finite() {
            (gap - COLOR_RAMP[1]).max(0.0)
        } else {
            0.0
        };
        Some(Shown {
            depth: sample.depth,
            wrongness: off_shape.max(off_color.min(1.0) + contrast * weights.contrast),
        })
    }
}

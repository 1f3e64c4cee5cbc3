//! The game. It draws on any `Gpu`: the console's, or the software reference in a test.

#![no_std]

mod art;
mod hero;
mod world;

use nds_gx::display::Fade;
use nds_gx::gx::DepthMode;
use nds_gx::level::Level;
use nds_gx::overlay::{Align, Overlay, TextStyle};
use nds_gx::prelude::*;

use art::{Art, LEVELS, WEATHER};
use hero::Hero;
use world::{Event, World};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scene {
    Title,
    Playing,
    Won,
}

pub struct Game<'a> {
    pub scene: Scene,
    pub world: World,
    art: Art<'a>,
    levels: [Level<'a>; LEVELS.len()],
    level: usize,
    /// The scene and the level that follow, once the screens have faded.
    next: Option<(Scene, usize)>,
    darkness: u32,
    lives: u32,
    score: u32,
}

impl<'a> Game<'a> {
    pub fn new(gpu: &mut impl Gpu, vram: &'a Vram) -> Self {
        let settings = RenderSettings::DEFAULT.with_depth_mode(DepthMode::W);
        gpu.configure(&settings.with_anti_aliasing(true));
        let mut levels = LEVELS.map(|level| level.load(vram, gpu).unwrap());
        Self {
            scene: Scene::Title,
            world: World::new(&mut levels[0]),
            art: Art::load(vram, gpu),
            levels,
            level: 0,
            next: None,
            darkness: Fade::STEPS,
            lives: 0,
            score: 0,
        }
    }

    pub fn update(&mut self, input: Input) {
        match self.next {
            None => self.darkness = self.darkness.saturating_sub(1),
            Some(_) if self.darkness < Fade::STEPS => self.darkness += 1,
            Some(next) if next == (self.scene, self.level) => {
                (self.world.hero, self.next) = (Hero::new(self.world.start), None);
            }
            Some(next) => {
                ((self.scene, self.level), self.next) = (next, None);
                self.world = World::new(&mut self.levels[self.level]);
                nds_gx::log!("{:?} with {} points", self.scene, self.score);
            }
        }
        let is_playing = self.scene == Scene::Playing;
        if is_playing && self.next.is_some() {
            return;
        }
        let level = &mut self.levels[self.level];
        match self.world.update(level, is_playing.then_some(input)) {
            Some(Event::Scored(points)) => self.score += points,
            Some(Event::Hurt) if self.lives == 1 => self.next = Some((Scene::Title, 0)),
            Some(Event::Hurt) => {
                self.lives -= 1;
                self.next = Some((Scene::Playing, self.level));
            }
            Some(Event::ReachedExit) if self.level + 1 < LEVELS.len() => {
                self.next = Some((Scene::Playing, self.level + 1));
            }
            Some(Event::ReachedExit) => self.next = Some((Scene::Won, 0)),
            None if !is_playing && input.pressed(Keys::START | Keys::A) => {
                (self.lives, self.score, self.next) = (3, 0, Some((Scene::Playing, 0)));
            }
            None => {}
        }
    }

    pub fn score(&self) -> u32 {
        self.score
    }

    pub fn fade(&self) -> Fade {
        Fade::to_black(self.darkness)
    }

    pub fn draw(&self, frame: &mut Frame<impl Gpu>) {
        let (camera, (sky, sun)) = (self.world.camera(), &WEATHER[self.level]);
        frame.set_camera(camera);
        frame.set_light(LightId::L0, normal!(-2, -4, -3), *sun);
        frame.set_light(LightId::L1, normal!(3, 1, 2), rgb!(10, 11, 14));
        frame.labelled("sky", |frame| frame.sky(camera, sky));
        self.world.draw(frame, &self.levels[self.level], &self.art);
        frame.labelled("text", |frame| frame.overlay(|text| self.draw_text(text)));
    }

    fn draw_text(&self, overlay: &mut Overlay<impl Sink>) {
        const PLAIN: TextStyle = TextStyle::new().with_align(Align::Center);
        const LARGE: TextStyle = PLAIN.with_scale(3).with_color(rgb!(31, 27, 8));
        let (font, score) = (&self.art.font, self.score);
        let banner = match self.scene {
            Scene::Title => "Gem Keep",
            Scene::Won => "You won!",
            Scene::Playing => "",
        };
        overlay.text_with(font, (128, 20), &LARGE.with_shadow(rgb!(8, 4, 4)), banner);
        overlay.rect((0, 176, 256, 16), (Rgb15::BLACK, Alpha::new(14)));
        if self.scene == Scene::Playing {
            let (lives, gems) = (self.lives, self.world.gems.len());
            let status = format_args!("Lives {lives}    Gems to find {gems}    Score {score}");
            overlay.text_with(font, (128, 179), &PLAIN, status);
        } else {
            overlay.text_with(font, (128, 179), &PLAIN, "Press START");
        }
    }
}

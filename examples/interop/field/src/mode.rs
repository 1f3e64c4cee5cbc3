//! The display capture modes, each for as long as its key is held.

use nds_gx::display::{Bank, DualScreen, Lcd, MotionBlur, TwoPass};
use nds_gx::hw::Hardware;
use nds_gx::prelude::*;

#[derive(Debug)]
pub enum Mode {
    Plain,
    Blurred(MotionBlur),
    TwoPasses(TwoPass),
    BothScreens(DualScreen),
}

impl Mode {
    /// The mode that `held` asks for, which may be this one.
    pub fn next(self, gpu: &mut Hardware, held: Keys) -> Self {
        let [blurs, halves, doubles] =
            [Keys::B, Keys::R, Keys::SELECT].map(|key| held.contains(key));
        match self {
            Self::Plain if blurs => return Self::Blurred(MotionBlur::new(gpu, Bank::A).unwrap()),
            Self::Plain if halves => {
                return Self::TwoPasses(TwoPass::new(gpu, [Bank::A, Bank::B]).unwrap());
            }
            Self::Plain if doubles => return Self::BothScreens(DualScreen::new(gpu).unwrap()),
            Self::Blurred(blur) if !blurs => blur.release(gpu),
            Self::TwoPasses(two_pass) if !halves => two_pass.release(gpu),
            Self::BothScreens(screens) if !doubles => screens.release(gpu),
            same => return same,
        }
        Self::Plain
    }

    /// Runs `scene` for each frame that one picture takes.
    pub fn draw(
        &self,
        gpu: &mut Hardware,
        camera: &Camera,
        mut scene: impl FnMut(&mut Frame<Hardware>, &Camera),
    ) {
        match self {
            Self::Plain => gpu.draw(|frame| scene(frame, camera)),
            Self::Blurred(blur) => blur.draw(gpu, |frame| scene(frame, camera)),
            Self::TwoPasses(two_pass) => {
                two_pass.draw(gpu, |frame, pass| scene(frame, &pass.camera(camera)));
            }
            Self::BothScreens(screens) => {
                for lcd in [Lcd::Top, Lcd::Bottom] {
                    screens.draw(gpu, lcd, |frame| scene(frame, camera));
                }
            }
        }
    }
}

//! Keeps the time in a clip, and fades from one clip to the next.

use super::{Clip, Pose};
use crate::math::Fixed;

/// Where one character is in its clips. It borrows nothing, so it can live anywhere.
///
/// ```
/// # use nds_gx::animation::{Clip, Player};
/// # fn update(player: &mut Player, is_moving: bool, [run, idle]: [Clip; 2]) {
/// player.fade_to(if is_moving { run } else { idle }, 6);
/// player.advance();
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Player {
    speed: Fixed,
    /// How many of `playheads` are in use.
    count: u8,
    /// The newest first. A third lets a fade be interrupted without a jump.
    playheads: [Playhead; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Playhead {
    clip: Clip,
    time: Fixed,
    /// The frames that it takes to fade in over the older ones, and how many have gone.
    fade: u16,
    faded: u16,
}

impl Player {
    /// A player at the start of `clip`.
    pub const fn new(clip: Clip) -> Self {
        Self {
            speed: Fixed::ONE,
            count: 1,
            playheads: [Playhead::new(clip, Fixed::ONE, 0); 3],
        }
    }

    /// This player at another [speed](Self::set_speed), and back at the start of its clip. In
    /// reverse, a clip starts from its end.
    #[must_use]
    pub const fn with_speed(mut self, speed: Fixed) -> Self {
        self.speed = speed;
        self.play(self.clip());
        self
    }

    /// Cuts to the start of `clip`, even if it is playing already.
    pub const fn play(&mut self, clip: Clip) {
        self.playheads[0] = Playhead::new(clip, self.speed, 0);
        self.count = 1;
    }

    /// Starts `clip`, and cross-fades to it over so many frames.
    ///
    /// If `clip` is playing already, this does nothing, so it can be called every frame.
    #[inline]
    #[doc(alias = "crossfade")]
    pub fn fade_to(&mut self, clip: Clip, frames: u16) {
        if clip == self.clip() {
            return;
        }
        if frames == 0 {
            return self.play(clip);
        }
        let [newest, middle, oldest] = self.playheads;
        // Of four clips one has to go: the lighter of the two oldest.
        let keeps_oldest = self.count == 3 && middle.faded < middle.fade / 2;
        let last = if keeps_oldest { oldest } else { middle };
        self.playheads = [Playhead::new(clip, self.speed, frames), newest, last];
        self.count = (self.count + 1).min(3);
    }

    /// Moves on by one frame. Call it once in each.
    #[inline]
    pub fn advance(&mut self) {
        self.advance_by(1);
    }

    /// Moves on by several frames, as a game that draws every second one must.
    #[inline]
    pub fn advance_by(&mut self, frames: u16) {
        let step = i64::from(self.speed.to_bits()) * i64::from(frames);
        for (count, playhead) in (1..=self.count).zip(&mut self.playheads) {
            playhead.advance(step);
            playhead.faded = playhead.faded.saturating_add(frames).min(playhead.fade);
            if playhead.faded == playhead.fade {
                self.count = count;
                break;
            }
        }
    }

    /// How the character stands now.
    #[inline]
    pub fn pose(&self) -> Pose {
        let mut playheads = self.playheads[..self.count.into()].iter().rev();
        let oldest = playheads.next().unwrap_or(&self.playheads[0]);
        let mut pose = Pose::at(oldest.clip, oldest.time);
        for playhead in playheads.filter(|playhead| playhead.faded > 0) {
            let weight = Fixed::from_int(playhead.faded.into()) / i32::from(playhead.fade);
            pose.add(playhead.clip, playhead.time, weight);
        }
        pose
    }

    /// The clip that is playing, or being faded to.
    #[inline]
    pub const fn clip(&self) -> Clip {
        self.playheads[0].clip
    }

    /// The frames since the start of the [`clip`](Self::clip).
    #[inline]
    pub const fn time(&self) -> Fixed {
        self.playheads[0].time
    }

    /// Jumps to a time in the clip. One outside it is taken as [`Pose::at`] takes it.
    pub fn set_time(&mut self, time: Fixed) {
        self.playheads[0].time = self.clip().confine(time);
    }

    /// The clip's frames that pass in each frame of the game.
    #[inline]
    pub const fn speed(&self) -> Fixed {
        self.speed
    }

    /// Sets the speed from here on: 1 is the artist's, 0 pauses, and a negative one plays in
    /// reverse. Fades take the same time at any speed.
    #[inline]
    pub const fn set_speed(&mut self, speed: Fixed) {
        self.speed = speed;
    }

    /// Whether a clip that plays [`once`](Clip::once) has reached its end; in reverse, its start.
    #[inline]
    pub fn is_finished(&self) -> bool {
        let end = if self.speed < Fixed::ZERO {
            Fixed::ZERO
        } else {
            self.clip().duration
        };
        !self.clip().loops && self.time() == end
    }

    /// Whether an earlier clip still shows.
    #[inline]
    pub const fn is_fading(&self) -> bool {
        self.count > 1
    }
}

impl Default for Player {
    /// A player of [`Clip::REST`].
    fn default() -> Self {
        Self::new(Clip::REST)
    }
}

impl Playhead {
    const fn new(clip: Clip, speed: Fixed, fade: u16) -> Self {
        let is_reversed = speed.to_bits() < 0;
        Self {
            clip,
            time: if is_reversed {
                clip.duration
            } else {
                Fixed::ZERO
            },
            fade,
            faded: 0,
        }
    }

    #[inline]
    fn advance(&mut self, step: i64) {
        let (time, end) = (self.time.wide() + step, self.clip.duration.wide());
        self.time = Fixed::narrow(match time {
            _ if (0..end).contains(&time) => time,
            _ if self.clip.loops && end > 0 => time.rem_euclid(end),
            _ => time.clamp(0, end),
        });
    }
}

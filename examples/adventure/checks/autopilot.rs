//! Plays the adventure from its title to its end by a route. With `NDSGX_ACCEPT=1`, the keys that
//! it pressed become the template's recording.

use game::{Game, Scene};
use nds_gx::display::Fade;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx::system::Recording;

use Step::*;

/// Places are the column and the row in the maps of art/levels.py.
#[derive(Clone, Copy, Debug)]
enum Step {
    Run(f32, f32),
    Jump(f32, f32),
    /// Waits for the patrols to be this many degrees through their six seconds.
    WaitFor(u32),
    /// Stands until the screens have faded out and in.
    Fading,
}

#[rustfmt::skip]
const ROUTE: &[Step] = &[
    // The garden: the east island, the west one by raft, then the court.
    Run(7.0, 11.0), Run(10.35, 11.0), Jump(12.0, 11.0), Run(12.35, 11.0), Jump(14.0, 11.0),
    Run(13.65, 11.0), Jump(12.0, 11.0), Run(11.65, 11.0), Jump(10.0, 11.0),
    Run(4.8, 11.0), WaitFor(70), Run(4.0, 11.0), WaitFor(250), Run(0.5, 11.0), Run(1.2, 11.0),
    WaitFor(250), Run(2.0, 11.0), WaitFor(70), Run(7.0, 11.0),
    Run(7.0, 8.2), WaitFor(60), Run(7.0, 5.0), Run(5.2, 4.9), Run(5.0, 4.0), Jump(4.0, 4.0),
    Jump(3.0, 4.0), Jump(3.0, 3.0), Run(6.0, 3.0), Run(8.2, 3.5), WaitFor(60), Run(10.0, 4.9),
    Run(10.0, 3.5), WaitFor(60), Run(7.0, 3.5), Run(7.0, 1.2), Fading,
    // The keep: the island by raft, the west court, the hall, the east court and back.
    Run(5.0, 14.0), Run(5.0, 12.0), Run(5.0, 11.0), Run(7.2, 12.0), WaitFor(250), Run(8.0, 12.0),
    WaitFor(70), Run(12.0, 12.0), WaitFor(70), Run(11.0, 12.0), WaitFor(250), Run(5.0, 12.0),
    Run(5.0, 8.2), Run(4.0, 8.0), Jump(3.0, 8.0), Jump(3.0, 7.0), Jump(2.0, 7.0), Run(3.9, 6.0),
    Run(4.0, 6.0), Run(5.0, 6.0), Run(5.0, 4.0), Run(9.0, 4.0), Run(9.0, 5.3), WaitFor(60),
    Run(9.0, 6.0), Run(8.2, 7.0), Run(8.2, 8.0), Run(12.0, 8.0), WaitFor(230), Run(12.0, 6.0),
    Run(12.0, 8.0), Run(8.2, 8.0), Run(8.2, 6.5), WaitFor(60), Run(9.0, 5.8), Run(9.0, 4.0),
    Run(7.0, 4.0), WaitFor(50), Run(7.0, 1.2), Fading,
];

struct Pilot<'a> {
    game: Game<'a>,
    input: Input,
    recording: Recording,
    /// Frames since the level began, which is the patrols' phase.
    frames_in_level: u32,
}

impl Pilot<'_> {
    fn hold(&mut self, keys: Keys) {
        self.input = self.input.next(keys, None);
        self.recording.push(keys, None);
        self.game.update(self.input);
        self.frames_in_level += 1;
    }

    fn hold_until(&mut self, step: Step, mut keys: impl FnMut(&Self) -> Option<Keys>) {
        for _ in 0..600 {
            let Some(keys) = keys(self) else { return };
            self.hold(keys);
            let feet = self.game.world.hero.body.position();
            let is_hurt = self.game.fade() != Fade::NONE && feet.z > fx!(-16);
            assert!(
                matches!(step, Fading) || !is_hurt,
                "hurt at {feet:?} in {step:?}"
            );
        }
        panic!(
            "stuck at {:?} in {step:?}",
            self.game.world.hero.body.position()
        );
    }

    /// The way of the pad that leads most directly to a place, or none on arrival.
    fn keys_towards(&self, column: f32, row: f32) -> Keys {
        let hero = &self.game.world.hero;
        let [x, z] =
            [column, row].map(|cell| Fixed::from_bits(((cell - 7.0) * 3.0 * 4096.0) as i32));
        let way = (Vec3::new(x, Fixed::ZERO, z) - hero.body.position()).with_y(Fixed::ZERO);
        if way.length() < fx!(0.2) || self.game.fade() != Fade::NONE {
            return Keys::NONE;
        }
        // Keys change seldom, as a player's do.
        let gain = |keys: Keys| {
            let input = Input::default().next(keys, None);
            let [right, ahead] = [
                input.axis(Keys::LEFT, Keys::RIGHT),
                input.axis(Keys::DOWN, Keys::UP),
            ];
            let direction = hero
                .follower
                .direction(Fixed::from_int(right), Fixed::from_int(ahead));
            direction.dot(way.normalize()) + fx!(0.08) * i32::from(keys == self.input.keys())
        };
        let pads = [Keys::LEFT, Keys::NONE, Keys::RIGHT].map(|x| [x | Keys::UP, x, x | Keys::DOWN]);
        *pads
            .as_flattened()
            .iter()
            .max_by_key(|&&keys| gain(keys))
            .unwrap()
    }

    fn take(&mut self, step: Step) {
        match step {
            Run(column, row) | Jump(column, row) => {
                if let Jump(..) = step {
                    self.hold(self.keys_towards(column, row) | Keys::A);
                }
                self.hold_until(step, |pilot| {
                    let keys = pilot.keys_towards(column, row);
                    let is_falling = !pilot.game.world.hero.body.on_ground();
                    (!keys.is_empty() || is_falling && pilot.game.fade() == Fade::NONE)
                        .then_some(keys)
                });
            }
            WaitFor(degrees) => self.hold_until(step, |pilot| {
                (pilot.frames_in_level % 360 != degrees).then_some(Keys::NONE)
            }),
            Fading => {
                self.hold_until(step, |pilot| {
                    (pilot.game.fade() != Fade::BLACK).then_some(Keys::NONE)
                });
                self.frames_in_level = 0;
                self.hold_until(step, |pilot| {
                    (pilot.game.fade() != Fade::NONE).then_some(Keys::NONE)
                });
            }
        }
    }
}

#[test]
fn a_route_finds_every_gem_and_wins() {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let mut pilot = Pilot {
        game: Game::new(&mut gpu, &vram),
        input: Input::default(),
        recording: Recording::new(),
        frames_in_level: 0,
    };
    (0..60).for_each(|_| pilot.hold(Keys::NONE));
    pilot.hold(Keys::START);
    pilot.take(Fading);
    ROUTE.iter().for_each(|&step| pilot.take(step));
    (0..60).for_each(|_| pilot.hold(Keys::NONE));

    assert_eq!(pilot.game.scene, Scene::Won);
    assert!(pilot.game.score() >= 1100, "{}", pilot.game.score());
    if std::env::var_os("NDSGX_ACCEPT").is_some() {
        pilot.recording.save("tests/win.ndsrec").unwrap();
    }
}

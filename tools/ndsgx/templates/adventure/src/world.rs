//! One level in play.

use heapless::Vec;
use nds_gx::animation::{Clip, Pose};
use nds_gx::collide::Collider;
use nds_gx::level::{DrawOptions, Level, Object, ObjectId, Property};
use nds_gx::overlay::{ParticleStyle, Particles, Sprite};
use nds_gx::prelude::*;

use crate::art::{Art, SLIME};
use crate::hero::Hero;

const HOP: Clip = SLIME.clip("Hop");
const SPARKS: ParticleStyle = ParticleStyle::new(30)
    .with_gravity(vec3!(0, -0.004, 0))
    .with_color(Rgb15::WHITE, Rgb15::YELLOW);

/// Lit by two lights, and with room left for the shadow, the sparks and the text.
const OPTIONS: DrawOptions = DrawOptions::new()
    .with_attr(PolygonAttr::LIT.with_lights(Lights::L0.with(LightId::L1)))
    .with_reserve(120, 480);

pub enum Event {
    Scored(u32),
    Hurt,
    ReachedExit,
}

/// Goes to and fro along an object's x axis, as far as its custom property `swing` says.
struct Patrol {
    id: ObjectId,
    middle: Vec3,
    reach: Vec3,
}

impl Patrol {
    fn new(object: Object) -> Self {
        let swing = object.property("swing").and_then(Property::as_fixed);
        let across = object.transform().transform_vector(Vec3::X);
        Self {
            id: object.id(),
            middle: object.position(),
            reach: across * swing.unwrap_or_default(),
        }
    }

    fn place(&self, phase: Angle) -> Transform {
        Transform::at(self.middle + self.reach * phase.sin())
    }
}

pub struct World {
    pub hero: Hero,
    pub start: Vec3,
    pub gems: Vec<Vec3, 16>,
    slimes: Vec<Patrol, 8>,
    rafts: Vec<Patrol, 4>,
    gate: ObjectId,
    exit: Vec3,
    sparks: Particles<48>,
    camera: Camera,
    /// One turn in six seconds.
    phase: Angle,
}

impl World {
    pub fn new(level: &mut Level) -> Self {
        level.reset();
        // Blender numbers its copies: gem, gem.001, gem.002.
        let all = |name| (level.data().objects()).filter(move |it| it.name().starts_with(name));
        let one = |name| level.object(name).expect(name);
        Self {
            hero: Hero::new(one("start").position()),
            start: one("start").position(),
            gems: all("gem").map(|gem| gem.position()).collect(),
            slimes: all("slime").map(Patrol::new).collect(),
            rafts: all("raft").map(Patrol::new).collect(),
            gate: one("gate").id(),
            exit: one("exit").position() + Vec3::Y,
            sparks: Particles::new(SPARKS),
            camera: Camera::SCREEN,
            phase: Angle::ZERO,
        }
    }

    /// Without input, the hero celebrates and nothing happens to it.
    pub fn update(&mut self, level: &mut Level, input: Option<Input>) -> Option<Event> {
        self.phase += Angle::from_turns(1, 360);
        for raft in &self.rafts {
            let place = raft.place(self.phase);
            level.set_transform(raft.id, place).unwrap();
        }
        if self.gems.is_empty() {
            level.hide(self.gate).unwrap();
        }
        let (hero, solid) = (&mut self.hero, level.collision());
        match input {
            Some(input) => hero.steer(&solid, input),
            None => hero.celebrate(&solid),
        }
        hero.player.advance();
        let head = hero.body.position() + vec3!(0, 1.4, 0);
        self.camera = hero.follower.follow(&solid, head);
        self.sparks.update();

        let event = input.and_then(|_| self.meet())?;
        let (middle, upward) = (self.hero.middle(), vec3!(0, 0.08, 0));
        self.sparks.burst(16, middle, upward, fx!(0.07));
        Some(event)
    }

    fn meet(&mut self) -> Option<Event> {
        let middle = self.hero.middle();
        let is_near = |point: Vec3| point.distance(middle) < fx!(1.1);
        if let Some(index) = self.gems.iter().position(|&gem| is_near(gem)) {
            self.gems.remove(index);
            return Some(Event::Scored(100));
        }
        let touches = |slime: &Patrol| is_near(slime.place(self.phase).position + Vec3::Y / 2);
        if let Some(index) = self.slimes.iter().position(touches) {
            if self.hero.body.vertical_speed() >= Fixed::ZERO {
                return Some(Event::Hurt);
            }
            self.slimes.remove(index);
            self.hero.body.set_vertical_speed(fx!(0.15));
            return Some(Event::Scored(50));
        }
        let is_wet = middle.y < fx!(-1.5);
        (is_wet.then_some(Event::Hurt)).or(is_near(self.exit).then_some(Event::ReachedExit))
    }

    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    pub fn draw(&self, frame: &mut Frame<impl Gpu>, level: &Level, art: &Art) {
        let view = level.view_with(&self.camera, OPTIONS);
        frame.labelled("characters", |frame| {
            let pose = self.hero.player.pose();
            view.draw_animated(frame, &art.hero, &pose, &self.hero.place());
            let pose = Pose::at(HOP, self.phase.to_degrees());
            for slime in &self.slimes {
                let heading = (slime.reach * self.phase.cos()).yaw();
                let place = slime.place(self.phase).with_yaw(heading);
                view.draw_animated(frame, &art.slime, &pose, &place);
            }
            for &gem in &self.gems {
                let place = Transform::at(gem).with_yaw(self.phase * 2);
                view.draw_mesh(frame, &art.gem, &place);
            }
        });
        // After the characters, since it takes all the polygons that are left.
        frame.labelled("level", |frame| view.draw_level(frame));

        if let Some(floor) = level.collision().floor_under(self.hero.middle(), fx!(8)) {
            frame.shadows(&self.camera, |shadows| {
                shadows.blob(floor.point, floor.normal, fx!(0.45));
            });
        }
        self.sparks.draw(frame, &self.camera, &Sprite::SOLID);
    }
}

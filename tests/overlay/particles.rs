use nds_gx::gx::DepthMode;
use nds_gx::overlay::{ParticleStyle, Particles, Sprite};
use nds_gx::prelude::*;

use crate::stage::*;

#[test]
fn particles_fall_live_exactly_their_life_and_never_pass_the_capacity() {
    for life in [1, 7, 16_384] {
        let mut particles = Particles::<10>::new(ParticleStyle::new(life));
        assert_eq!(particles.burst(12, Vec3::ZERO, Vec3::ZERO, fx!(0.1)), 10);
        assert!(!particles.emit(Vec3::ZERO, Vec3::ZERO));
        (1..life).for_each(|_| particles.update());
        assert_eq!(particles.len(), 10);
        particles.update();
        assert!(particles.is_empty());
    }
    let mut particles = Particles::<1>::new(
        ParticleStyle::new(9)
            .with_gravity(-Vec3::Y)
            .with_drag(fx!(0.5)),
    );
    particles.emit(Vec3::ZERO, vec3!(8, 0, 0));
    (0..2).for_each(|_| particles.update());
    assert_eq!(Vec::from_iter(particles.positions()), [vec3!(6, -2.5, 0)]);
}

#[test]
fn a_burst_scatters_every_way_within_its_spread() {
    let mut particles = Particles::<400>::new(ParticleStyle::new(9));
    particles.burst(400, Vec3::ZERO, Vec3::ZERO, fx!(2));
    particles.update();
    let mut octants = [0; 8];
    for position in particles.positions() {
        assert!(position.length() <= fx!(2));
        octants[position
            .to_bits()
            .iter()
            .fold(0, |octant, &part| 2 * octant + usize::from(part < 0))] += 1;
    }
    assert!(octants.iter().all(|&count| count > 30), "{octants:?}");
}

#[test]
fn a_particle_changes_over_its_life_and_is_culled_out_of_view() {
    let style = ParticleStyle::new(4)
        .with_size(fx!(2), fx!(4))
        .with_color(Rgb15::RED, Rgb15::BLUE)
        .with_alpha(Alpha::OPAQUE, Alpha::new(1));
    let (mut stage, mut particles) = (Stage::new(DepthMode::Z), Particles::<2>::new(style));
    particles.emit(vec3!(0, 0, -10), Vec3::ZERO);
    particles.emit(vec3!(20, 0, -10), Vec3::ZERO);
    for (width, colors) in [(33, [63, 0]), (50, [17, 17])] {
        let picture = stage.frame(|frame| {
            frame.set_camera(&lens());
            particles.draw(frame, &lens(), &Sprite::SOLID);
        });
        let middle = picture.pixel(128, 96);
        assert_eq!(
            (inked(&picture).unwrap().width, [middle.red, middle.blue]),
            (width, colors)
        );
        assert_eq!(stage.sent(), 1);
        (0..2).for_each(|_| particles.update());
    }
}

use std::f64::consts::TAU;

use nds_gx::fx;
use nds_gx::math::{Angle, Fixed};

use crate::common::Rng;
use crate::{assert_near, random_vector};

#[test]
fn every_sine_and_cosine_is_within_a_step() {
    for bits in 0..=u16::MAX {
        let (sin, cos) = Angle::from_bits(bits).sin_cos();
        let radians = f64::from(bits) * TAU / 65536.0;
        assert_near(sin, radians.sin(), 0.6);
        assert_near(cos, radians.cos(), 0.6);
    }
}

#[test]
fn units_convert_and_wrap() {
    assert_eq!(Angle::from_degrees(90), Angle::QUARTER_TURN);
    assert_eq!(Angle::from_degrees(-450), -Angle::QUARTER_TURN);
    assert_eq!(
        Angle::from_radians(-1.25 * TAU as f32),
        -Angle::QUARTER_TURN
    );
    assert_eq!((Angle::QUARTER_TURN * -1).to_degrees(), fx!(270));
    assert_eq!(Angle::HALF_TURN + Angle::HALF_TURN, Angle::ZERO);
}

#[test]
fn atan2_finds_the_direction() {
    assert_eq!(Angle::atan2(Fixed::ZERO, Fixed::ZERO), Angle::ZERO);
    assert_eq!(Angle::atan2(Fixed::MIN, Fixed::ZERO), -Angle::QUARTER_TURN);
    assert_eq!(Angle::atan2(Fixed::ZERO, fx!(-1)), Angle::HALF_TURN);
    let mut rng = Rng::new(2);
    for _ in 0..20_000 {
        let point = random_vector(&mut rng, 32);
        let exact = point.y.to_f64().atan2(point.x.to_f64()) / TAU * 65536.0;
        let error = Angle::atan2(point.y, point.x) - Angle::from_bits(exact.round() as i32 as u16);
        assert!((error.to_bits() as i16).abs() <= 1, "{point:?}: {error:?}");
    }
}

use nds_gx::fx;
use nds_gx::math::{CoarseCoord, Coord, CoordDelta, Fixed, NormalCoord, Texels};

use crate::common::Rng;

#[test]
fn formats_have_the_hardwares_ranges() {
    assert_eq!(
        (Fixed::MIN.to_bits(), Fixed::MAX.to_bits()),
        (i32::MIN, i32::MAX)
    );
    assert_eq!((Coord::MIN.to_f64(), Coord::MAX.to_bits()), (-8.0, 32767));
    assert_eq!(
        (CoarseCoord::MIN.to_f64(), CoarseCoord::MAX.to_bits()),
        (-8.0, 511)
    );
    assert_eq!(
        (CoordDelta::MIN.to_f64(), CoordDelta::MAX.to_bits()),
        (-0.125, 511)
    );
    assert_eq!(
        (NormalCoord::MIN.to_f64(), NormalCoord::MAX.to_bits()),
        (-1.0, 511)
    );
    assert_eq!(
        (Texels::MIN.to_f64(), Texels::MAX.to_bits()),
        (-2048.0, 32767)
    );
}

#[test]
fn a_value_out_of_range_is_refused_or_limited() {
    assert_eq!(Coord::checked_from_fixed(fx!(8)), None);
    assert_eq!(Coord::checked_from_fixed(fx!(-8)), Some(Coord::MIN));
    assert_eq!(Coord::saturating_from_fixed(fx!(100)), Coord::MAX);
    assert_eq!(CoarseCoord::checked_from_fixed(fx!(7.999)), None);
    assert_eq!(
        CoarseCoord::saturating_from_fixed(Fixed::MAX),
        CoarseCoord::MAX
    );
    assert_eq!(Texels::saturating_from_f32(f32::NEG_INFINITY), Texels::MIN);
    assert_eq!(Fixed::checked_from_f32(f32::NAN), None);
    assert_eq!(Fixed::checked_from_int(524_288), None);
    assert_eq!(Fixed::checked_from_int(-524_288), Some(Fixed::MIN));
    assert_eq!(Fixed::saturating_from_int(i32::MAX), Fixed::MAX);
    assert_eq!(fx!(1000).checked_mul(fx!(1000)), None);
    assert_eq!(fx!(-1000).saturating_mul(fx!(1000)), Fixed::MIN);
    assert_eq!(Fixed::MAX.checked_add(Fixed::EPSILON), None);
    assert_eq!(Fixed::ONE.checked_div(Fixed::ZERO), None);
    assert_eq!(fx!(200).checked_div(Fixed::EPSILON), None);
}

#[test]
fn a_normal_of_one_does_not_wrap() {
    assert_eq!(NormalCoord::new(1.0), NormalCoord::MAX);
    assert_eq!(
        NormalCoord::checked_from_fixed(Fixed::ONE),
        Some(NormalCoord::MAX)
    );
    assert_eq!(NormalCoord::checked_from_f32(1.01), None);
}

#[test]
#[should_panic(expected = "a CoarseCoord has 10 bits")]
fn bits_that_do_not_fit_are_refused() {
    CoarseCoord::from_bits(512);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "Fixed overflowed")]
fn an_overflowing_product_panics_with_debug_assertions() {
    let _ = fx!(1000) * fx!(1000);
}

#[test]
fn rounding_is_as_documented() {
    let half_step = -Fixed::EPSILON * Fixed::HALF;
    assert_eq!(half_step, -Fixed::EPSILON);
    assert_eq!(-Fixed::EPSILON / fx!(2), Fixed::ZERO);
    let value = fx!(-1.5);
    assert_eq!(
        (value.floor(), value.ceil(), value.round(), value.fract()),
        (-2, -1, -1, fx!(0.5))
    );
    assert_eq!(Fixed::MAX.round(), 524_288);
    assert_eq!(Fixed::MIN.lerp(Fixed::MAX, Fixed::ONE), Fixed::MAX);
}

#[test]
fn quotients_and_roots_are_exact_at_every_magnitude() {
    let mut rng = Rng::new(1);
    for _ in 0..50_000 {
        let [a, b] = [(); 2].map(|()| rng.u32() as i32 >> rng.below(32));
        let exact = (i64::from(a) << 12)
            .checked_div(b.into())
            .and_then(|bits| i32::try_from(bits).ok());
        assert_eq!(
            Fixed::from_bits(a)
                .checked_div(Fixed::from_bits(b))
                .map(Fixed::to_bits),
            exact
        );

        let square = i64::from(a & i32::MAX) << 12;
        let root = i64::from(Fixed::from_bits(a & i32::MAX).sqrt().to_bits());
        assert!(root * root <= square && square < (root + 1) * (root + 1));
    }
}

#[test]
fn printed_values_read_back() {
    assert_eq!(
        format!("{} {} {} {}", fx!(-1.5), fx!(100), Fixed::ZERO, Fixed::MIN),
        "-1.5 100 0 -524288"
    );
    assert_eq!(format!("{:7.2}|{:.0}", fx!(-0.126), fx!(9.6)), "  -0.13|10");
    for bits in -5000..5000 {
        let value = Fixed::from_bits(bits);
        assert_eq!(Fixed::new(value.to_string().parse().unwrap()), value);
    }
}

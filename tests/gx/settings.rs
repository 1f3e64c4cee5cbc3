use std::collections::BTreeMap;

use nds_gx::gx::*;

use crate::common::Rng;

#[test]
fn settings_become_the_documented_registers() {
    let settings = RenderSettings::DEFAULT
        .with_clear(Clear::new(Rgb15::RED).with_fog(true).with_bitmap([1, 2]))
        .with_alpha_test(Alpha::new(7))
        .with_edge_marking(std::array::from_fn(|index| Rgb15::from_bits(index as u16)))
        .with_fog(Fog::new(Rgb15::BLUE, Depth::new(0x1234), FogShift::new(5)).with_alpha_only(true))
        .with_toon(Toon::bands(&[Rgb15::BLACK, Rgb15::GREEN]).with_highlight(true))
        .with_one_dot_depth(Depth::new(9));
    let registers: BTreeMap<_, _> = settings.registers().collect();
    for (offset, value) in [
        (0x060, 0x45EF),
        (0x33C, 0x0007_0006),
        (0x340, 7),
        (0x350, 0x3F1F_801F),
        (0x354, 0x0201_7FFF),
        (0x358, 0x001F_7C00),
        (0x35C, 0x1234),
        (0x37C, 0x7F7A_7672),
        (0x380, 0),
        (0x3BC, 0x03E0_03E0),
        (0x610, 9),
    ] {
        assert_eq!(registers[&(0x0400_0000 + offset)], value, "{offset:#x}");
    }
    assert_eq!(registers.len(), 35);
}

#[test]
fn any_registers_survive_decoding() {
    let mut rng = Rng::new(6);
    for _ in 0..1_000 {
        let writes = RenderSettings::DEFAULT
            .registers()
            .map(|(address, _)| (address, rng.u32()));
        let settings = RenderSettings::from_registers(writes).unwrap();
        assert_eq!(
            RenderSettings::from_registers(settings.registers()),
            Ok(settings)
        );
    }
}

#[test]
fn other_addresses_are_refused() {
    for address in [0x0400_0356, 0x0400_0344, 0x0400_0400, 0] {
        assert_eq!(
            RenderSettings::from_registers([(address, 0)])
                .unwrap_err()
                .address,
            address
        );
    }
}

#[test]
fn writes_must_fit_video_memory() {
    assert_eq!(Memory::Palette.check_write(0x17FFC, 1), Ok(()));
    assert_eq!(
        Memory::Texture.check_write(2, 1),
        Err(VramError::Misaligned { offset: 2 })
    );
    let past_the_end = VramError::OutOfRange {
        memory: Memory::Palette,
        offset: 0x17FFC,
        bytes: 8,
    };
    assert_eq!(Memory::Palette.check_write(0x17FFC, 2), Err(past_the_end));
}

//! `ndsgx pack`, on ELF files that the tests make, and so with no DS toolchain.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::common::Rng;
use crate::harness::{fail, ndsgx, succeed, words};

const RAM: u32 = 0x0200_0000;

/// An ARM executable with segments at these load addresses, which starts at the first.
fn elf(segments: &[(u32, &[u8])]) -> Vec<u8> {
    let count = segments.len() as u32;
    let mut header = vec![
        0x464C_457F,
        0x0001_0101,
        0,
        0,
        0x0028_0002,
        1,
        segments[0].0,
    ];
    header.extend([52, 0, 0, 0x0020_0034, count | 40 << 16, 0]);
    let mut offset = 52 + 32 * count;
    for &(address, data) in segments {
        let size = data.len() as u32;
        header.extend([1, offset, 0x0100_0000, address, size, size, 5, 4]);
        offset += size;
    }
    let data = segments.iter().flat_map(|&(_, data)| data).copied();
    header
        .into_iter()
        .flat_map(u32::to_le_bytes)
        .chain(data)
        .collect()
}

fn crc16(bytes: &[u8]) -> [u8; 2] {
    let bits = bytes
        .iter()
        .flat_map(|byte| (0..8).map(move |bit| u16::from(byte >> bit & 1)));
    let step = |crc: u16, bit| {
        if crc & 1 == bit {
            crc >> 1
        } else {
            crc >> 1 ^ 0xA001
        }
    };
    bits.fold(0xFFFF, step).to_le_bytes()
}

/// A folder that holds game.elf.
struct Folder(TempDir);

impl Folder {
    fn with(elf: &[u8]) -> Self {
        Self(TempDir::new().unwrap()).and("game.elf", elf)
    }

    fn and(self, name: &str, bytes: &[u8]) -> Self {
        fs::write(self.0.path().join(name), bytes).unwrap();
        self
    }

    fn pack(&self, options: &[&str]) -> Command {
        let mut command = ndsgx();
        command
            .current_dir(&self.0)
            .args(["pack", "game.elf"])
            .args(options);
        command
    }

    fn rom(&self, options: &[&str]) -> Vec<u8> {
        succeed(&mut self.pack(options));
        fs::read(self.0.path().join("game.nds")).unwrap()
    }

    #[track_caller]
    fn refusal(&self, options: &[&str]) -> String {
        let message = fail(&mut self.pack(options));
        assert!(!self.0.path().join("game.nds").exists());
        message
    }
}

fn small() -> Folder {
    Folder::with(&elf(&[(RAM, b"code"), (RAM + 8, b"data")]))
}

/// The entry point, load address and bytes that the header's fields at `offset` describe.
fn binary(rom: &[u8], offset: usize) -> (u32, u32, &[u8]) {
    let fields = words(&rom[offset..][..16]);
    (
        fields[1],
        fields[2],
        &rom[fields[0] as usize..][..fields[3] as usize],
    )
}

fn banner(rom: &[u8]) -> &[u8] {
    &rom[words(&rom[0x68..0x6C])[0] as usize..][..0x840]
}

fn icon(size: u32, color: impl Fn(u32) -> [u8; 4]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size, size);
    encoder.set_color(png::ColorType::Rgba);
    let pixels: Vec<u8> = (0..size * size).flat_map(color).collect();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&pixels)
        .unwrap();
    file
}

#[test]
fn the_header_and_banner_are_valid() {
    assert_eq!(crc16(b"123456789"), [0x37, 0x4B]);
    let rom = small().rom(&["--title", "Café Racer\nby us"]);
    assert_eq!(&rom[..0x12], b"CAF RACER\0\0\0####00");
    assert_eq!(
        binary(&rom, 0x20),
        (RAM, RAM, b"code\0\0\0\0data".as_slice())
    );
    assert_eq!(binary(&rom, 0x30).1, 0x0238_0000);
    assert_eq!(words(&rom[0x80..0x88]), [rom.len() as u32, 0x4000]);
    assert_eq!(rom[0x15C..0x15E], [0x56, 0xCF]);
    assert_eq!(rom[0x15C..0x15E], crc16(&rom[0xC0..0x15C]));
    assert_eq!(rom[0x15E..0x160], crc16(&rom[..0x15E]));

    assert!(words(&rom[0x68..0x6C])[0] as usize + 0x23C0 <= rom.len());
    let banner = banner(&rom);
    assert_eq!(banner[..4], [[1, 0], crc16(&banner[0x20..])].concat());
    for title in banner[0x240..].chunks(0x100) {
        assert!(title.starts_with(b"C\0a\0f\0\xE9\0 \0R\0"));
    }
}

#[test]
fn another_arm7_is_taken_raw_or_as_an_elf_file() {
    let wram = 0x037F_8000;
    let folder = small()
        .and("7.bin", b"raw7")
        .and("7.elf", &elf(&[(wram, b"elf7")]));
    let rom = folder.rom(&["--arm7", "7.bin"]);
    assert_eq!(
        binary(&rom, 0x30),
        (0x0238_0000, 0x0238_0000, b"raw7".as_slice())
    );
    let rom = folder.rom(&["--arm7", "7.elf", "--save-arm7", "saved.bin"]);
    assert_eq!(binary(&rom, 0x30), (wram, wram, b"elf7".as_slice()));
    assert_eq!(
        fs::read(folder.0.path().join("saved.bin")).unwrap(),
        b"elf7"
    );
}

#[test]
fn an_icon_is_stored_in_tiles() {
    let red_dot = icon(32, |at| {
        if at == 32 * 9 + 11 {
            [255, 0, 0, 255]
        } else {
            [0; 4]
        }
    });
    let rom = small()
        .and("icon.png", &red_dot)
        .rom(&["--icon", "icon.png"]);
    let mut expected = [0; 0x220];
    // Tile 5, row 1, column 3; then colour 1.
    expected[5 * 32 + 4 + 1] = 0x10;
    expected[0x202] = 0x1F;
    assert_eq!(banner(&rom)[0x20..0x240], expected);
}

#[test]
fn what_cannot_work_is_refused_with_the_cause() {
    let refusal = |elf: &[u8]| Folder::with(elf).refusal(&[]);
    assert!(refusal(b"").contains("not an ELF file"));
    assert!(refusal(&elf(&[(0x1_0000, b"code")])).contains("-Tlink.x"));
    assert!(refusal(&elf(&[(RAM, b"code"), (0xFFFF_FFFE, b"data")])).contains("a loader stops at"));
    assert!(refusal(&elf(&[(RAM, b"code"), (0x0238_0000, b"data")])).contains("overlaps the ARM7"));
    assert!(refusal(&elf(&[(RAM, b"code")])[..86]).contains("cut short"));

    let folder = small()
        .and("empty", b"")
        .and("large.png", &icon(64, |_| [0; 4]));
    let folder = folder.and("many.png", &icon(32, |at| [at as u8, 0, 0, 255]));
    assert!(folder.refusal(&["--arm7", "empty"]).contains("not 0"));
    assert!(
        folder
            .refusal(&["--payload", "empty"])
            .contains("nds-gx's start-up")
    );
    assert!(folder.refusal(&["--icon", "large.png"]).contains("64×64"));
    assert!(
        folder
            .refusal(&["--icon", "many.png"])
            .contains("32 colours")
    );
    assert!(
        folder
            .refusal(&["--title", &"x".repeat(128)])
            .contains("127")
    );
    assert!(
        folder
            .refusal(&["--out", "./game.elf"])
            .contains("would replace the input")
    );
}

#[test]
fn no_damage_to_an_elf_file_makes_the_tool_panic() {
    let mut rng = Rng::new(7);
    for _ in 0..150 {
        let mut file = elf(&[(RAM, b"code"), (RAM + 8, b"data")]);
        for _ in 0..3 {
            let at = rng.u64() as usize % file.len();
            file[at] = rng.u64() as u8;
        }
        let output = Folder::with(&file).pack(&[]).output().unwrap();
        assert!(
            matches!(output.status.code(), Some(0 | 1)),
            "{file:x?}: {output:?}"
        );
    }
}

//! Writes a tiny TrueType font, of 800 units to the em. At a size of 8, a pixel is 100 units.

/// Each glyph's character, advance and one rectangle: left, bottom, right and top.
const GLYPHS: [(char, i16, [i16; 4]); 4] = [
    ('A', 400, [0, 0, 300, 400]),
    ('V', 300, [100, -100, 200, 200]),
    ('é', 300, [0, 0, 175, 100]),
    ('Ж', 200, [0, 300, 100, 400]),
];

/// Where the font says that V moves a pixel towards A.
#[derive(Clone, Copy, Debug)]
pub enum Kerning {
    KernTable,
    GposPairs,
    GposClasses,
}

fn shorts(values: &[i16]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_be_bytes())
        .collect()
}

fn gpos(subtable: &[i16]) -> Vec<u8> {
    let (header, scripts) = ([1, 0, 10, 12, 36], [0]);
    // Two scripts' features name the one lookup, which must count once.
    let [ke, rn] = [*b"ke", *b"rn"].map(i16::from_be_bytes);
    let features = [2, ke, rn, 14, ke, rn, 14, 0, 1, 0, 0, 0];
    let lookups = [1, 4, 2, 0, 1, 8];
    shorts(&[&header[..], &scripts, &features, &lookups, subtable].concat())
}

pub fn font(kerning: Kerning) -> Vec<u8> {
    let count = GLYPHS.len() as i16 + 1;
    let mut cmap = shorts(&[
        0,
        1,
        3,
        10,
        0,
        12,
        12,
        0,
        0,
        4 + 12 * count,
        0,
        0,
        0,
        count - 1,
    ]);
    let (mut glyf, mut loca, mut hmtx) = (Vec::new(), vec![0, 0], vec![0, 0]);
    for (number, (character, advance, [left, bottom, right, top])) in (1..).zip(GLYPHS) {
        cmap.extend(shorts(&[
            0,
            character as i16,
            0,
            character as i16,
            0,
            number,
        ]));
        glyf.extend([1, left, bottom, right, top, 3, 0, 0x0101, 0x0101]);
        glyf.extend([
            left,
            0,
            right - left,
            0,
            bottom,
            top - bottom,
            0,
            bottom - top,
        ]);
        loca.push(glyf.len() as i16);
        hmtx.extend([advance, left]);
    }
    let (mut head, mut hhea) = ([0; 27], [0; 18]);
    (head[0], head[9]) = (1, 800);
    (hhea[0], hhea[2], hhea[3], hhea[17]) = (1, 400, -200, count);
    let kerning = match kerning {
        Kerning::KernTable => (b"kern", shorts(&[0, 1, 0, 20, 1, 1, 6, 0, 0, 1, 2, -100])),
        Kerning::GposPairs => (b"GPOS", gpos(&[1, 12, 4, 0, 1, 18, 1, 1, 1, 1, 2, -100])),
        Kerning::GposClasses => {
            let (header, matrix) = ([2, 24, 4, 0, 30, 38, 2, 2], [0, 0, 0, -100]);
            let (coverage, classes) = ([1, 1, 1], [1, 1, 1, 1, 1, 2, 1, 1]);
            (
                b"GPOS",
                gpos(&[&header[..], &matrix, &coverage, &classes].concat()),
            )
        }
    };
    let mut tables = [
        (b"cmap", cmap),
        (b"glyf", shorts(&glyf)),
        (b"head", shorts(&head)),
        (b"hhea", shorts(&hhea)),
        (b"hmtx", shorts(&hmtx)),
        (b"loca", shorts(&loca)),
        (b"maxp", shorts(&[0, 0x5000, count])),
        kerning,
    ];
    tables.sort();
    let (mut file, mut bodies) = (shorts(&[1, 0, tables.len() as i16, 0, 0, 0]), Vec::new());
    let start = file.len() + 16 * tables.len();
    for (tag, body) in tables {
        file.extend(tag);
        file.extend(shorts(&[
            0,
            0,
            0,
            (start + bodies.len()) as i16,
            0,
            body.len() as i16,
        ]));
        bodies.extend(body);
    }
    [file, bodies].concat()
}

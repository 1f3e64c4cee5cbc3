//! Kerning pairs. `fontdue` reads only the old `kern` table, and most fonts now have only `GPOS`.

use std::collections::{BTreeMap, BTreeSet};

use ttf_parser::gpos::{PairAdjustment, PositioningSubtable};
use ttf_parser::opentype_layout::{LayoutTable, Lookup};
use ttf_parser::{Face, GlyphId, Tag, kern};

/// How far the second character of each pair is moved, in the font's units.
type Pairs = BTreeMap<(char, char), i32>;

/// The pairs among `glyphs`, which are characters with their glyphs' numbers.
pub(super) fn pairs(bytes: &[u8], glyphs: &[(char, u16)]) -> Pairs {
    let Ok(face) = Face::parse(bytes, 0) else {
        return Pairs::new();
    };
    let tables = face.tables();
    let modern = tables.gpos.map(|table| from_gpos(&table, glyphs));
    let old = || tables.kern.map(|table| from_kern(&table, glyphs));
    modern
        .filter(|pairs| !pairs.is_empty())
        .or_else(old)
        .unwrap_or_default()
}

fn from_gpos(table: &LayoutTable, glyphs: &[(char, u16)]) -> Pairs {
    let (mut all, mut seen) = (Pairs::new(), BTreeSet::new());
    // Each script and language has a feature of its own. The first that kerns a pair decides.
    for feature in table.features {
        let lookups = BTreeSet::from_iter(feature.lookup_indices);
        if feature.tag != Tag::from_bytes(b"kern") || !seen.insert(lookups.clone()) {
            continue;
        }
        let mut sums = Pairs::new();
        for lookup in lookups
            .into_iter()
            .filter_map(|index| table.lookups.get(index))
        {
            add_lookup(&mut sums, &lookup, glyphs);
        }
        for (pair, sum) in sums {
            all.entry(pair).or_insert(sum);
        }
    }
    all
}

fn add_lookup(sums: &mut Pairs, lookup: &Lookup, glyphs: &[(char, u16)]) {
    let subtables = lookup
        .subtables
        .into_iter()
        .filter_map(|subtable| match subtable {
            PositioningSubtable::Pair(pairs) => Some(pairs),
            _ => None,
        });
    let subtables: Vec<_> = subtables.collect();
    for &(first, left) in glyphs {
        let left = GlyphId(left);
        let covering = Vec::from_iter(
            subtables
                .iter()
                .filter(|pairs| pairs.coverage().contains(left)),
        );
        if covering.is_empty() {
            continue;
        }
        for &(second, right) in glyphs {
            let amount = covering
                .iter()
                .find_map(|pairs| adjustment(pairs, left, GlyphId(right)));
            if let Some(amount) = amount.filter(|&amount| amount != 0) {
                *sums.entry((first, second)).or_default() += i32::from(amount);
            }
        }
    }
}

fn adjustment(pairs: &PairAdjustment, left: GlyphId, right: GlyphId) -> Option<i16> {
    let (of_left, _) = match pairs {
        PairAdjustment::Format1 { coverage, sets } => sets.get(coverage.get(left)?)?.get(right)?,
        PairAdjustment::Format2 {
            classes, matrix, ..
        } => matrix.get((classes.0.get(left), classes.1.get(right)))?,
    };
    Some(of_left.x_advance)
}

fn from_kern(table: &kern::Table, glyphs: &[(char, u16)]) -> Pairs {
    let mut characters = BTreeMap::<_, Vec<_>>::new();
    for &(character, number) in glyphs {
        characters.entry(number).or_default().push(character);
    }
    let characters_of = |glyph: GlyphId| characters.get(&glyph.0).into_iter().flatten();
    let mut sums = Pairs::new();
    for subtable in table.subtables {
        let is_plain = subtable.horizontal && !subtable.variable && !subtable.has_cross_stream;
        let (true, kern::Format::Format0(list)) = (is_plain, subtable.format) else {
            continue;
        };
        for pair in list.pairs {
            for &first in characters_of(pair.left()) {
                for &second in characters_of(pair.right()) {
                    let sum = sums.entry((first, second)).or_default();
                    *sum = sum.saturating_add(pair.value.into());
                }
            }
        }
    }
    sums
}

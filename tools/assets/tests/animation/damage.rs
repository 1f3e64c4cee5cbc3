//! A damaged file is refused, or else is safe to draw.

use nds_gx::animation::{AnimatedData, AnimationError, Pose};
use nds_gx::gx::{BalancedList, Recorder};
use nds_gx::prelude::*;
use nds_gx_assets::mesh::Options;

use crate::common::Rng;
use crate::{convert, rigs};

#[test]
fn no_damage_to_the_animation_panics_or_leaves_a_polygon_unfinished() {
    let mut rng = Rng::new(11);
    for glb in [rigs::crooked(), rigs::crane()] {
        let sound = convert(&glb, &Options::new()).words().to_vec();
        let record = sound
            .iter()
            .rposition(|word| word.to_le_bytes() == *b"ANIM")
            .unwrap();
        let (start, mut verdicts) = (sound[record + 1] as usize, [0; 2]);
        for _ in 0..4000 {
            let (mut words, place) = (sound.clone(), start + rng.below(sound.len() - start));
            let choices = [
                words[place] ^ 1 << rng.below(32),
                rng.u32(),
                0,
                1 << 31,
                u32::MAX >> 1,
            ];
            words[place] = rng.pick(&choices);
            let parsed = AnimatedData::parse(&words);
            verdicts[usize::from(parsed.is_ok())] += 1;
            parsed.into_iter().for_each(draw_every_clip);
        }
        assert!(verdicts.iter().all(|&count| count > 400), "{verdicts:?}");
    }
}

fn draw_every_clip(data: AnimatedData) {
    let mesh = data.with_textures(&[]).unwrap();
    let mut recorder = Recorder::new(Vec::new());
    let (frame, mut blend) = (&mut Frame::new(&mut recorder), Pose::rest());
    for pose in data.clips().map(|clip| Pose::at(clip, fx!(17.5))) {
        mesh.draw(frame, &Camera::SCREEN, &pose, &Transform::IDENTITY);
        blend = blend.with_blend(&pose, fx!(0.5));
    }
    mesh.draw_unculled(frame, PolygonAttr::LIT, &blend, &Transform::IDENTITY);
    BalancedList::new(recorder.list().unwrap()).unwrap();
}

#[test]
fn an_error_says_where_the_damage_is() {
    let mut words = convert(&rigs::crane(), &Options::new()).words().to_vec();
    let record = words
        .iter()
        .rposition(|word| word.to_le_bytes() == *b"ANIM")
        .unwrap();
    // After the section's header, the second joint is made its own parent.
    let start = words[record + 1] as usize;
    words[start + 22 + 6] += 1;
    let message = AnimatedData::parse(&words).unwrap_err().to_string();
    assert!(
        message.ends_with("damaged at number 1 of its joints"),
        "{message}"
    );
    words[start] = 9;
    assert_eq!(
        AnimatedData::parse(&words).unwrap_err(),
        AnimationError::Version { found: 9 }
    );
}

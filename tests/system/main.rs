//! Recordings, and whole programs that play them on the PC.

use std::fs;
use std::path::{Path, PathBuf};

use nds_gx::input::Touch;
use nds_gx::prelude::*;
use nds_gx::system::Recording;

/// As the first release of the format writes it.
const VERSION_1: &str = "nds-gx recording 1\n2-3:a+up\n4:touch@255x191\nend 7\n";

fn file(name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, bytes).unwrap();
    path
}

fn played() -> Recording {
    let mut recording = Recording::new();
    for frame in 0..7 {
        let keys = if frame / 2 == 1 {
            Keys::A | Keys::UP
        } else {
            Keys::NONE
        };
        recording.push(keys, (frame == 4).then_some(Touch { x: 255, y: 191 }));
    }
    recording
}

#[test]
fn a_recording_is_saved_as_text_and_read_however_it_was_edited() {
    let path = file("saved.ndsrec", "");
    played().save(&path).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), VERSION_1);

    let edited = "\u{FEFF}# Jump\r\nNDS-GX  recording 1\r\n\r\n 2 - 3: A + Up # here\r4:touch@255x191\nend\t7";
    let utf16: Vec<u8> = edited.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [VERSION_1.as_bytes(), edited.as_bytes(), &utf16] {
        assert_eq!(
            Recording::load(file("edited.ndsrec", bytes)).unwrap(),
            played()
        );
    }
    let presses: Vec<_> = played()
        .inputs()
        .map(|input| input.pressed(Keys::A))
        .collect();
    assert_eq!(presses, [false, false, true, false, false, false, false]);
}

#[test]
fn a_bad_recording_is_refused_with_its_cause() {
    for (from, to, cause) in [
        ("nds-gx", "", "not a recording"),
        ("recording 1", "recording 2", "version 2"),
        ("a+up", "jump", "line 2: in the input step `2-3:jump`"),
        ("4:", "3:", "line 3: frame 3 is not after"),
        ("4:", "4294967295:", "line 3: the last frame is too high"),
        ("end 7\n", "", "cut short"),
        (
            "end 7",
            "end 4",
            "line 4: expected `end` and the number of frames, at least 5",
        ),
        ("end 7", "end 7\n8:a", "line 5: nothing may follow"),
    ] {
        let error = Recording::load(file("bad.ndsrec", VERSION_1.replace(from, to))).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_replay_counts_the_programs_reads_and_not_the_frames_that_it_spends_loading() {
    fn run(mut ds: System) -> ! {
        (0..20).for_each(|_| ds.gpu.draw(|_| {}));
        let mut held = 0;
        loop {
            held += usize::from(ds.input().held(Keys::A));
            ds.gpu.draw(|frame| {
                frame.triangles(PolygonAttr::OPAQUE, |triangles| {
                    (0..held).for_each(|_| triangles.push([position!(0, 0, 0); 3]));
                });
            });
        }
    }
    let (_, gpu) = System::replay(run, &played());
    assert_eq!(
        (gpu.frame_count(), gpu.last_frame().polygons().len()),
        (27, 2)
    );
}

use std::fs;

use nds_gx::gx::*;
use nds_gx::{display_list, position};

use crate::common::{Rng, shared};
use crate::record;

fn random_commands(rng: &mut Rng) -> Vec<Command> {
    let bare = [Opcode::PushMatrix, Opcode::LoadIdentity, Opcode::End];
    (0..rng.below(60))
        .map(|_| {
            let opcode = if rng.one_in(3) {
                rng.pick(&bare)
            } else {
                rng.pick(&Opcode::ALL)
            };
            let params: Vec<_> = (0..opcode.param_count()).map(|_| rng.u32()).collect();
            Command::decode(opcode, &params).unwrap()
        })
        .collect()
}

fn decode(words: &[u32]) -> Vec<Command> {
    DisplayList::new(words).unwrap().commands().collect()
}

#[test]
fn any_commands_survive_recording() {
    let mut rng = Rng::new(2);
    for _ in 0..2_000 {
        let commands = random_commands(&mut rng);
        assert_eq!(decode(record(&commands).words().unwrap()), commands);
    }
}

#[test]
fn every_shared_scene_decodes_and_encodes_to_the_same_commands() {
    let Some(scenes) = shared("scenes") else {
        return;
    };
    let mut count = 0;
    for scene in fs::read_dir(scenes).unwrap() {
        let path = scene.unwrap().path().join("commands.dl");
        let bytes = fs::read(&path).unwrap();
        let words: Vec<_> = bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(u32::from_le_bytes)
            .collect();
        let commands = decode(&words);
        assert!(!commands.is_empty());
        assert!(
            decode(record(&commands).words().unwrap()) == commands,
            "{}",
            path.display()
        );
        count += 1;
    }
    assert!(count >= 152);
}

#[test]
fn headers_suit_a_console() {
    let mut rng = Rng::new(3);
    for _ in 0..2_000 {
        let recorder = record(&random_commands(&mut rng));
        let mut rest = recorder.list().unwrap().packed();
        while let [header, after @ ..] = rest {
            let ids = header.to_le_bytes().into_iter().filter(|&id| id != 0);
            let counts: Vec<_> = ids
                .map(|id| Opcode::from_id(id).unwrap().param_count())
                .collect();
            assert!(
                counts.iter().filter(|&&count| count == 0).count() <= 1,
                "entries outrun words"
            );
            rest = &after[counts.iter().sum()..];
            if counts.last() == Some(&0) {
                assert_eq!(
                    rest.split_off_first(),
                    Some(&0),
                    "a bare command ends a header"
                );
            }
        }
    }
}

#[test]
fn a_full_list_is_an_error_at_every_capacity() {
    let commands = random_commands(&mut Rng::new(5));
    let whole = record(&commands);
    let needed = whole.word_count();
    assert!(needed > 20);
    for capacity in 0..=needed {
        let mut buffer = vec![0; capacity];
        let mut recorder = Recorder::new(&mut buffer[..]);
        commands.iter().for_each(|command| recorder.send(command));
        let expected = if capacity == needed {
            whole.list()
        } else {
            Err(ListError::Full { needed, capacity })
        };
        assert_eq!(recorder.list(), expected);
    }
}

#[test]
fn a_malformed_list_is_an_error_with_its_place() {
    assert_eq!(DisplayList::new(&[]), Err(ListError::NoCount));
    assert_eq!(
        DisplayList::new(&[3, 0]),
        Err(ListError::WrongCount {
            stated: 3,
            actual: 1
        })
    );
    let cut = DisplayList::new(&[3, 0x2320, 0, 0]);
    assert_eq!(
        cut,
        Err(ListError::Truncated {
            opcode: Opcode::Vertex,
            word: 3,
            missing: 1
        })
    );
}

#[test]
fn padding_and_unknown_ids_are_passed_over() {
    assert_eq!(
        decode(&[4, 0, 0x2000_FF00, 31, 0x11]),
        [Command::Color(Rgb15::RED), Command::PushMatrix]
    );
}

const VERTEX: Command = Command::Vertex(position!(1, 2, 3));
const POP: Command = Command::PopMatrix(PopCount::ONE);

#[test]
fn the_compiler_builds_what_the_recorder_does() {
    const COMMANDS: [Command; 6] = [
        Command::PushMatrix,
        Command::Nop,
        VERTEX,
        POP,
        Command::End,
        Command::End,
    ];
    assert_eq!(display_list!(COMMANDS), record(&COMMANDS).list().unwrap());
    assert_eq!(display_list!([]), DisplayList::EMPTY);
}

#[test]
fn only_balanced_lists_pass() {
    use Command::{Begin, End, PushMatrix};
    let check = |commands: &[Command]| {
        let recorder = record(commands);
        BalancedList::new(recorder.list().unwrap())
            .map(BalancedList::stack_depth)
            .map_err(|error| error.cause)
    };
    let [triangles, quads, strip, quad_strip] = Primitive::ALL.map(Begin);
    for (begin, whole) in [
        (triangles, [0, 3, 6, 6, 6]),
        (quads, [0, 4, 4, 4, 4]),
        (strip, [0, 3, 4, 5, 6]),
        (quad_strip, [0, 4, 6, 6, 6]),
    ] {
        for count in 0..=6 {
            let expected = if whole.contains(&count) {
                Ok(0)
            } else {
                Err(Imbalance::UnfinishedPolygon)
            };
            for end in [End, triangles, Command::Nop] {
                assert_eq!(
                    check(&[&[begin], &vec![VERTEX; count][..], &[end]].concat()),
                    expected
                );
            }
        }
    }
    let projection = Command::MatrixMode(MatrixMode::Projection);
    assert_eq!(
        check(&[PushMatrix, PushMatrix, Command::PopMatrix(PopCount::new(2))]),
        Ok(2)
    );
    assert_eq!(
        check(&[triangles, End, VERTEX]),
        Err(Imbalance::StrayVertex)
    );
    assert_eq!(check(&[PushMatrix]), Err(Imbalance::MissingPop));
    assert_eq!(check(&[POP, PushMatrix]), Err(Imbalance::StackLimit));
    assert_eq!(check(&[PushMatrix; 32]), Err(Imbalance::StackLimit));
    assert_eq!(
        check(&[projection, PushMatrix, PushMatrix]),
        Err(Imbalance::StackLimit)
    );
    assert_eq!(
        check(&[Command::decode(Opcode::StoreMatrix, &[31]).unwrap()]),
        Err(Imbalance::StackLimit)
    );
    assert_eq!(check(&[projection]), Err(Imbalance::MatrixMode));
    assert_eq!(
        check(&[Command::SwapBuffers(SwapMode::DEFAULT)]),
        Err(Imbalance::FrameCommand)
    );
}

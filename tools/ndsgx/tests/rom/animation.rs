//! Posing, viewing and measuring animated models, and the `crowd` example.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::shared;
use crate::harness::{Rom, fail, ndsgx, root, succeed};

/// Its texture is left to the game.
const VILLAGER: &str = "examples/crowd/villager.ndsmesh";

/// A joint that slides 2 units along x in a second, with one triangle.
const MESH: &str = r#"MD5Version 10 commandline "" numJoints 1 numMeshes 1
joints { "root" -1 ( 0 0 0 ) ( 0 0 0 ) }
mesh { shader "" numverts 3 vert 0 ( 0 0 ) 0 1 vert 1 ( 0 0 ) 1 1 vert 2 ( 0 0 ) 2 1
numtris 1 tri 0 0 1 2
numweights 3 weight 0 0 1 ( 0 0 0 ) weight 1 0 1 ( 0 0 1 ) weight 2 0 1 ( 1 0 0 ) }"#;
const SLIDE: &str = r#"MD5Version 10 commandline "" numFrames 2 numJoints 1 frameRate 1
numAnimatedComponents 1 hierarchy { "root" -1 1 0 }
bounds { ( 0 0 0 ) ( 1 1 1 ) ( 0 0 0 ) ( 1 1 1 ) } baseframe { ( 0 0 0 ) ( 0 0 0 ) }
frame 0 { 0 } frame 1 { 2 }"#;

fn run_in(folder: &TempDir, arguments: &str) -> Command {
    let mut command = ndsgx();
    command.current_dir(folder).args(arguments.split(' '));
    command
}

fn with_villager() -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::copy(root().join(VILLAGER), folder.path().join("v.ndsmesh")).unwrap();
    folder
}

#[test]
fn mesh_reports_clips_and_writes_a_pose_in_the_models_units() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.md5mesh"), MESH).unwrap();
    fs::write(folder.path().join("Slide.md5anim"), SLIDE).unwrap();
    let report = succeed(&mut run_in(
        &folder,
        "mesh a.md5mesh --clip Slide --time 0.25 --obj a.obj",
    ));
    assert!(
        report.contains("joints    1: root") && report.contains("Slide: 1.000 s"),
        "{report}"
    );
    let text = fs::read_to_string(folder.path().join("a.obj")).unwrap();
    let lines = text.lines().filter_map(|line| line.strip_prefix("v "));
    let hundredths = |word: &str| (word.parse::<f64>().unwrap() * 100.0).round() as i32;
    let mut points: Vec<Vec<_>> = lines
        .map(|line| line.split(' ').map(hundredths).collect())
        .collect();
    points.sort();
    assert_eq!(points, [[50, 0, 0], [50, 100, 0], [150, 0, 0]]);

    for (arguments, cause) in [
        ("--clip Run --obj b.obj", "no clip `Run`; it has `Slide`"),
        ("--clip Slide --time -1 --obj b.obj", "seconds"),
        ("--clip Slide", "use --clips"),
        ("--obj Slide.md5anim", "would replace the input"),
    ] {
        let message = fail(&mut run_in(
            &folder,
            &format!("mesh a.md5mesh -o b.ndsmesh {arguments}"),
        ));
        assert!(message.contains(cause), "{message}");
        assert!(!folder.path().join("b.ndsmesh").exists());
    }
}

#[test]
fn render_and_inspect_take_a_pose() {
    let folder = with_villager();
    let poses = [
        "",
        " --clip Walk --time 0.2",
        " --clip Walk --time 0.6",
        " --clip Walk --time 0.6 --blend Dance",
    ];
    let pictures = poses.map(|pose| {
        succeed(&mut run_in(
            &folder,
            &format!("inspect v.ndsmesh --check{pose}"),
        ));
        succeed(&mut run_in(
            &folder,
            &format!("render v.ndsmesh -o v.png{pose}"),
        ));
        fs::read(folder.path().join("v.png")).unwrap()
    });
    assert!(pictures.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_viewer_steps_through_the_clips() {
    let folder = with_villager();
    let rom = Rom::made_by(&mut run_in(&folder, "view v.ndsmesh --no-run"));
    // Holding A from the start stops the turning.
    let run = rom.run("--frames 60 --input 0-60:a,30-31:a+x --capture 20,25,45,50");
    assert!(
        run.frame(20).top == run.frame(25).top,
        "the rest pose moves"
    );
    assert!(run.frame(45).top != run.frame(50).top, "the clip is still");
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_robot_walks_faster_than_in_nitro_engine() {
    let Some(robot) = shared("models/animated/robot/robot.glb") else {
        return;
    };
    let folder = TempDir::new().unwrap();
    succeed(run_in(&folder, "mesh --texture-size 128x128 -o r.ndsmesh").arg(robot));
    let [walking, blended] = ["", " --blend Wave.md5anim"].map(|more| {
        succeed(&mut run_in(
            &folder,
            &format!("view r.ndsmesh --clip Walk.md5anim --json r.json{more}"),
        ));
        let json: Value =
            serde_json::from_slice(&fs::read(folder.path().join("r.json")).unwrap()).unwrap();
        let figure = |key: &str| json[key].as_u64().unwrap();
        assert!(
            figure("polygons_worst") > 300 && figure("overflows") == 0,
            "{json}"
        );
        assert!(figure("ticks_worst") >= figure("ticks_mean"), "{json}");
        figure("ticks_mean")
    });
    // Nitro Engine takes 26,729, with back faces culled.
    assert!(
        walking <= 17_800 && blended <= walking + 1_500,
        "{walking}, {blended}"
    );
}

#[test]
#[ignore = "needs the DS toolchain: run `cargo gx test`"]
fn the_crowd_holds_60_frames_a_second() {
    // The worst moment: in the thick of it, as everybody fades to a dance and back.
    let input = "10-50:up,60-75:a";
    let run = Rom::build("crowd").run(&format!(
        "--frames 100 --strict --input {input} --capture 10-95"
    ));
    for frame in 10..95 {
        assert!(
            run.frame(frame).top != run.frame(frame + 1).top,
            "frame {frame} is shown twice"
        );
    }
}

//! Choosing nodes, clips and joints, and the limits on them.

use nds_gx::animation::{AnimatedData, AnimationError, Pose};
use nds_gx::fx;
use nds_gx_assets::mesh::{self, Model, Options};

use crate::glb::Glb;
use crate::surface::Surface;
use crate::{convert, load, rigs, try_convert};

#[track_caller]
fn assert_refused(glb: &Glb, options: Options, cause: &str) {
    let message = try_convert(glb, &options).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn nodes_and_clips_are_chosen_by_name() {
    let options = Options::new()
        .with_clips(["spin", "STEP"])
        .with_nodes(["arm"])
        .without_nodes(["hook"]);
    let file = convert(&rigs::crane(), &options);
    let data = file.animated_data().unwrap();
    assert_eq!(Vec::from_iter(data.clip_names()), ["spin", "STEP"]);
    assert_eq!(Vec::from_iter(data.node_names()), ["arm"]);
    assert_eq!(file.report().polygons(), 4);
}

#[test]
fn a_wrong_name_lists_the_right_ones() {
    let (glb, nodes) = (rigs::crane(), "no node `jib`; it has `base`, `arm`, `hook`");
    assert_refused(
        &glb,
        Options::new().with_clips(["jib"]),
        "no clip `jib`; it has `STEP`, `LINEAR`",
    );
    assert_refused(&glb, Options::new().with_nodes(["jib"]), nodes);
    assert_refused(&glb, Options::new().without_nodes(["jib"]), nodes);
    assert_refused(&glb, Options::new().with_joints(["jib"]), nodes);
    assert_refused(
        &glb,
        Options::new().with_key_error(f64::NAN),
        "the key error",
    );

    let file = convert(&glb, &Options::new().with_clips(["spin"]));
    let data = file.animated_data().unwrap();
    let message = "the model has no clip `Spin`; it has `spin`";
    assert_eq!(data.find_clip("Spin").unwrap_err().to_string(), message);
    let panic = std::panic::catch_unwind(|| data.clip("Spin")).unwrap_err();
    assert_eq!(panic.downcast_ref::<String>().unwrap(), message);
    assert!(
        data.find_node("jib")
            .unwrap_err()
            .to_string()
            .ends_with(nodes)
    );
}

#[test]
fn joints_that_do_nothing_are_dropped_unless_named() {
    let joints = |options: Options| {
        let file = convert(&rigs::crane(), &options);
        let names = file
            .animated_data()
            .into_iter()
            .flat_map(|data| data.joint_names());
        Vec::from_iter(names.map(|name| name.to_string()))
    };
    let spin = || Options::new().with_clips(["spin"]);
    assert_eq!(joints(spin()), ["base"]);
    assert_eq!(joints(spin().with_joints(["hook"])), ["base", "hook"]);
    assert_eq!(
        joints(Options::new().with_clips([""; 0]).with_joints(["arm"])),
        ["arm"]
    );

    let plain = convert(&rigs::crane(), &Options::new().without_animation());
    assert_eq!(
        AnimatedData::new(plain.data()).unwrap_err(),
        AnimationError::NotAnimated
    );
    assert_eq!(plain.words()[1], 1, "a plain mesh keeps the first format");
}

#[test]
fn clips_come_from_another_file_with_the_same_skeleton() {
    let folder = tempfile::tempdir().unwrap();
    let [moves, other] = [
        ("moves.glb", rigs::tentacle(4)),
        ("other.glb", rigs::crane()),
    ]
    .map(|(name, glb)| {
        let path = folder.path().join(name);
        std::fs::write(&path, glb.to_bytes()).unwrap();
        path
    });
    let mut bare = rigs::tentacle(4);
    bare.json.as_object_mut().unwrap().remove("animations");
    let files = [
        convert(&bare, &Options::new().with_clips_from(&moves)),
        convert(&rigs::tentacle(4), &Options::new()),
    ];
    let [borrowed, own] = files
        .each_ref()
        .map(load)
        .map(|mesh| Surface::of(&mesh, &Pose::at(mesh.data().clip("curl"), fx!(20))));
    assert_eq!(borrowed.gap(&own), 0.);
    assert_eq!(files[0].sources(), [moves]);
    assert_refused(
        &bare,
        Options::new().with_clips_from(other),
        "another skeleton",
    );
}

#[test]
fn past_a_limit_a_model_is_plain_unless_its_clips_were_asked_for() {
    let with_track = |path: &str, seconds: f32, value: f32| {
        let mut glb = rigs::tentacle(2);
        glb.track(
            "curl",
            (1, path),
            "LINEAR",
            &[0., seconds],
            &[[1.; 3], [value; 3]],
        );
        glb
    };
    let cases = [
        (rigs::tentacle(256), "256 joints, and 255 is the most"),
        (with_track("translation", 4000., 2.), "lasts 4000 seconds"),
        (
            with_track("translation", 1., 1e5),
            "over 1000 times its size",
        ),
    ];
    for (glb, cause) in cases {
        let file = convert(&glb, &Options::new());
        assert!(file.animated_data().is_none());
        assert!(
            file.report()
                .warnings()
                .iter()
                .any(|warning| warning.contains(cause)),
            "{cause}"
        );
        assert_refused(&glb, Options::new().with_clips(["curl"]), cause);
    }
}

#[test]
fn a_plain_list_says_that_it_loses_the_clips() {
    let options = Options::new();
    let model = Model::from_bytes("crane.glb", rigs::crane().to_bytes(), &options).unwrap();
    let list = mesh::convert_to_list(&model, &options).unwrap();
    assert!(
        list.report()
            .warnings()
            .iter()
            .any(|warning| warning.contains("only the rest pose"))
    );
}

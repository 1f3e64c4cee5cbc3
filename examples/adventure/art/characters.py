"""The hero, the slime and the gem. They face Blender's -y, which is glTF's +z."""

import math
from collections.abc import Callable

import bpy
from mathutils import Vector

from shape import Point, Shape, Weights, add_object, rotation

# For a phase from 0 to 2 pi, the degrees by which bones turn about the model's axes, and under
# "lift" and "stretch" how the first bone moves and is scaled.
Motion = Callable[[float], dict[str, Point]]
SIDES = (("L", 1), ("R", -1))


def bone(name: str) -> Weights:
    return lambda _: {name: 1}


def joint(upper: str, lower: str, height: float) -> Weights:
    """Two bones, which share the vertices at the height where they meet."""
    return lambda p: {upper: 0.5, lower: 0.5} if abs(p.z - height) < 0.04 else {upper if p.z > height else lower: 1}


def hero() -> None:
    fox = Shape()
    fox.weigh = joint("chest", "hips", 0.75)
    fox.lathe("tunic", 6, [(0, 0.5), (0.29, 0.46), (0.22, 0.75), (0.17, 1.0)], squash=0.85)
    fox.weigh = bone("chest")
    fox.lathe("scarf", 6, [(0.17, 0.9), (0.27, 0.98), (0.14, 1.08)])
    fox.weigh = bone("head")
    fox.lathe("cream", 8, [(0.12, 1.02), (0.38, 1.17)], squash=0.85)
    fox.lathe("fur", 8, [(0.38, 1.17), (0.34, 1.38), (0.2, 1.52), (0, 1.56)], squash=0.85)
    fox.lathe("cream", 4, [(0.17, 0), (0.06, 0.24)], (0, -0.24, 1.2), (93, 0, 0), 0.75)
    fox.lathe("dark", 4, [(0.06, 0.24), (0, 0.3)], (0, -0.24, 1.2), (93, 0, 0), 0.75)
    bones: list[tuple[str, str | None, Point]] = [
        ("hips", None, (0, 0, 0.55)),
        ("chest", "hips", (0, 0, 0.75)),
        ("head", "chest", (0, 0, 1.05)),
        ("tail", "hips", (0, 0.18, 0.58)),
    ]
    for side, x in SIDES:
        fox.weigh = bone("head")
        fox.lathe("fur", 4, [(0.16, 0), (0.08, 0.22)], (0.19 * x, 0, 1.43), (0, 20 * x, 0), 0.6)
        fox.lathe("dark", 4, [(0.08, 0.22), (0, 0.36)], (0.19 * x, 0, 1.43), (0, 20 * x, 0), 0.6)
        fox.lathe("dark", 4, [(0.05, 0), (0, 0.04)], (0.15 * x, -0.255, 1.34), (85, 0, 20 * x), 1.6)
        fox.weigh = joint(f"arm.{side}", f"hand.{side}", 0.72)
        fox.lathe("fur", 4, [(0.08, -0.22), (0.09, 0)], (0.2 * x, 0, 0.93), (0, -20 * x, 0))
        fox.lathe("dark", 4, [(0, -0.46), (0.1, -0.38), (0.08, -0.22)], (0.2 * x, 0, 0.93), (0, -20 * x, 0))
        fox.weigh = joint(f"thigh.{side}", f"shin.{side}", 0.28)
        fox.lathe("fur", 4, [(0.08, 0.12), (0.1, 0.28), (0.12, 0.52)], (0.12 * x, 0, 0))
        fox.box("dark", (0.12 * x - 0.08, -0.18, 0), (0.12 * x + 0.08, 0.08, 0.13), floor=True)
        bones += [
            (f"arm.{side}", "chest", (0.2 * x, 0, 0.92)),
            (f"hand.{side}", f"arm.{side}", (0.28 * x, 0, 0.72)),
            (f"thigh.{side}", "hips", (0.12 * x, 0, 0.5)),
            (f"shin.{side}", f"thigh.{side}", (0.12 * x, 0, 0.28)),
        ]
    fox.weigh = bone("tail")
    fox.lathe("fur", 5, [(0.04, 0), (0.17, 0.25), (0.15, 0.46)], (0, 0.16, 0.56), (-75, 0, 0))
    fox.lathe("cream", 5, [(0.15, 0.46), (0, 0.7)], (0, 0.16, 0.56), (-75, 0, 0))
    rig("hero", fox, bones, {"Idle": (48, idle), "Run": (12, run), "Jump": (16, jump), "Cheer": (16, cheer)})


def idle(phase: float) -> dict[str, Point]:
    sway = math.sin(phase)
    return {"chest": (2 * math.cos(2 * phase), 0, 0), "head": (0, 3 * sway, 12 * sway), "tail": (0, 0, 25 * sway)}


def run(phase: float) -> dict[str, Point]:
    swing = math.sin(phase)
    pose: dict[str, Point] = {
        "lift": (0, 0, 0.07 * swing**2),
        "chest": (12, 0, 10 * swing),
        "head": (-10, 0, -10 * swing),
        "tail": (10 * math.cos(2 * phase), 0, 18 * swing),
    }
    for side, x in SIDES:
        pose[f"thigh.{side}"] = (50 * x * swing - 10, 0, 0)
        pose[f"shin.{side}"] = (35 - 35 * x * math.cos(phase), 0, 0)
        pose[f"arm.{side}"] = (-55 * x * swing, 0, 0)
        pose[f"hand.{side}"] = (-50, 0, 0)
    return pose


def jump(phase: float) -> dict[str, Point]:
    flap = 100 + 12 * math.sin(phase)
    legs: dict[str, Point] = {"thigh.L": (-60, 0, 0), "shin.L": (70, 0, 0), "thigh.R": (20, 0, 0), "shin.R": (30, 0, 0)}
    return legs | {"arm.L": (0, -flap, 0), "arm.R": (0, flap, 0), "tail": (-25, 0, 0)}


def cheer(phase: float) -> dict[str, Point]:
    hop = math.sin(phase / 2) ** 2
    arms: dict[str, Point] = {"arm.L": (0, -70 - 50 * hop, 0), "arm.R": (0, 70 + 50 * hop, 0)}
    return arms | {"lift": (0, 0, 0.3 * hop), "head": (-12 * hop, 0, 0), "tail": (0, 0, 35 * math.sin(phase))}


def slime() -> None:
    blob = Shape()
    blob.weigh = bone("body")
    blob.lathe("jelly", 8, [(0.45, 0), (0.62, 0.22), (0.52, 0.55), (0.22, 0.8), (0, 0.92)])
    for _, x in SIDES:
        blob.lathe("cream", 4, [(0.15, 0), (0.08, 0.06)], (0.2 * x, -0.47, 0.45), (75, 0, 22 * x), 1.3)
        blob.lathe("dark", 4, [(0.08, 0.06), (0, 0.09)], (0.2 * x, -0.47, 0.45), (75, 0, 22 * x), 1.3)
    rig("slime", blob, [("body", None, (0, 0, 0))], {"Hop": (16, hop)})


def hop(phase: float) -> dict[str, Point]:
    wide = 1 + 0.15 * math.cos(phase)
    return {"lift": (0, 0, 0.25 * max(0, -math.cos(phase))), "stretch": (wide, 1 / wide**2, wide)}


def gem() -> None:
    cut = Shape().lathe("gem", 5, [(0, -0.45), (0.38, 0.1), (0, 0.4)], smooth=False)
    add_object("gem", cut.to_mesh("gem"))


def rig(name: str, shape: Shape, bones: list[tuple[str, str | None, Point]], clips: dict[str, tuple[int, Motion]]) -> None:
    """Skins `shape`, and keys each clip over its number of frames, at 24 a second."""
    armature = add_object("armature", bpy.data.armatures.new("armature"))
    bpy.context.view_layer.objects.active = armature
    bpy.ops.object.mode_set(mode="EDIT")
    for bone_name, parent, head in bones:
        made = armature.data.edit_bones.new(bone_name)
        made.head, made.tail = head, Vector(head) + Vector((0, 0, 0.2))
        made.parent = armature.data.edit_bones.get(parent or "")
    bpy.ops.object.mode_set(mode="OBJECT")

    skin = add_object(name, shape.to_mesh(name))
    skin.parent = skin.modifiers.new("skin", "ARMATURE").object = armature
    groups = {bone_name: skin.vertex_groups.new(name=bone_name) for bone_name, _, _ in bones}
    for vertex, weights in enumerate(shape.weights):
        for bone_name, weight in weights.items():
            groups[bone_name].add([vertex], weight, "REPLACE")

    animation = armature.animation_data_create()
    for clip, (frames, motion) in clips.items():
        animation.action = bpy.data.actions.new(clip)
        for frame in range(frames + 1):
            _key(armature, frame, motion(math.tau * frame / frames))
        track = animation.nla_tracks.new()
        track.name = clip
        track.strips.new(clip, 0, animation.action)
    animation.action = None


def _key(armature: bpy.types.Object, frame: int, pose: dict[str, Point]) -> None:
    for posed in armature.pose.bones:
        axes = posed.bone.matrix_local.to_quaternion()
        posed.rotation_quaternion = axes.inverted() @ rotation(pose.get(posed.name, (0, 0, 0))).to_quaternion() @ axes
        if posed.parent is None:
            posed.location = axes.inverted() @ Vector(pose.get("lift", (0, 0, 0)))
            posed.scale = pose.get("stretch", (1, 1, 1))
        for path in ("location", "rotation_quaternion", "scale"):
            posed.keyframe_insert(path, frame=frame)

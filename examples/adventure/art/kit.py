"""The pieces that levels are built from. Each stands on one tile, with its origin in the middle."""

import functools

import bpy

from shape import Shape

TILE = 3.0
HALF = TILE / 2
WALL_HEIGHT = 4.5
DOOR_HEIGHT = 3.375
SEA_LEVEL = -1.5


def battlements() -> Shape:
    shape = Shape()
    for x in (-HALF, HALF - 0.75):
        for y in (-HALF, HALF - 0.75):
            shape.box("stone", (x, y, WALL_HEIGHT), (x + 0.75, y + 0.75, WALL_HEIGHT + 0.75))
    return shape


def tower() -> Shape:
    shape = Shape().lathe("stone", 8, [(2.7, SEA_LEVEL), (2.4, 0), (2.4, 6), (2.8, 6.5), (2.8, 7.2)], smooth=False)
    shape.lathe("roof", 8, [(2.8, 7.2), (3.2, 7.1), (1.2, 9.4), (0, 12)], smooth=False)
    flag = [(0.0, 0.0, 11.8), (1.8, 0.0, 12.3), (0.0, 0.0, 12.8)]
    return shape.face("scarf", flag).face("scarf", flag[::-1])


def tree() -> Shape:
    shape = Shape().lathe("bark", 5, [(0.45, 0), (0.25, 0.6), (0.25, 2.4)])
    return shape.lathe("leaves", 7, [(0, 2.2), (1.3, 2.5), (1.7, 3.4), (1.2, 4.4), (0, 4.9)], smooth=False)


def pine() -> Shape:
    shape = Shape().lathe("bark", 5, [(0.3, 0), (0.25, 2)])
    tiers = [(0.0, 2.0), (1.5, 1.9), (0.7, 3.2), (1.15, 3.1), (0.4, 4.3), (0.75, 4.2), (0.0, 5.6)]
    return shape.lathe("pine", 6, tiers, smooth=False)


def flowers() -> Shape:
    shape = Shape()
    for x, y, color in ((-0.8, 0.5, "petal"), (0.6, 0.8, "cream"), (0.2, -0.7, "petal")):
        shape.lathe("leaves", 3, [(0.14, 0), (0, 0.4)], (x, y, 0))
        shape.lathe(color, 4, [(0.25, 0.3), (0, 0.45)], (x, y, 0))
    return shape


def brazier() -> Shape:
    shape = Shape().lathe("iron", 6, [(0.5, 0), (0.2, 0.3), (0.2, 1.2), (0.6, 1.6), (0.4, 1.6)], smooth=False)
    return shape.lathe("flame", 6, [(0.4, 1.6), (0.35, 1.9), (0, 2.5)])


def gate() -> Shape:
    return Shape().box("planks", (-HALF, -HALF + 0.2, 0), (HALF, -HALF + 0.5, DOOR_HEIGHT))


def portal() -> Shape:
    return Shape().lathe("portal", 8, [(1.1, 0), (1.0, 0.1), (0, 0.1)], smooth=False)


def bridge() -> Shape:
    """It is crossed along y."""
    shape = Shape().box("planks", (-1.3, -HALF, -0.3), (1.3, HALF, 0))
    for x in (-1.5, 1.3):
        shape.box("bark", (x, -0.1, SEA_LEVEL), (x + 0.2, 0.1, 0.9))
        shape.box("bark", (x + 0.05, -HALF, 0.6), (x + 0.15, HALF, 0.75))
    return shape


def raft() -> Shape:
    return Shape().box("planks", (-1.4, -1.4, -0.4), (1.4, 1.4, 0))


def block(height: int) -> Shape:
    return Shape().box("stone", (-HALF, -HALF, 0), (HALF, HALF, height), "path")


@functools.cache
def mesh(name: str) -> bpy.types.Mesh:
    """One mesh for all copies of a piece. The cache must be cleared with the scene."""
    return (block(int(name[-1])) if name.startswith("block") else globals()[name]()).to_mesh(name)

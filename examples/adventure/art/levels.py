"""The two levels, as maps with north at the top."""

from dataclasses import dataclass

import kit
from kit import DOOR_HEIGHT, HALF, SEA_LEVEL, TILE, WALL_HEIGHT
from shape import Point, Shape, add_object


@dataclass
class Plan:
    ground: str
    rows: list[str]
    # Places are (column, row). A route is a place, a turn in degrees, and how far it swings.
    gems: list[tuple[float, float]]
    slimes: list[tuple[float, float, float, float]]
    rafts: list[tuple[float, float, float, float]]


GARDEN = Plan(
    "grass",
    [
        "      ###      ",
        "  T####X####T  ",
        "  #t..#G#..p#  ",
        "  #3...:....#  ",
        "  #21..:..f.#  ",
        "  #f.:::::.t#  ",
        "  T####A####T  ",
        "    f..:..f    ",
        "    t..:..t    ",
        "       =       ",
        "p.   f.:..    p",
        "..   ..:... . .",
        "t.   t.S.t    f",
        "      ..f      ",
    ],
    gems=[(7, 9), (0.5, 11), (14, 11), (3, 3), (10, 3.5)],
    slimes=[(7, 7.4, 0, 4), (9, 4, 90, 3)],
    rafts=[(3, 11, 0, 3)],
)

KEEP = Plan(
    "paving",
    [
        "      ###      ",
        "   T###X###T   ",
        "   #b.#G#.b#   ",
        "   #...:...#   ",
        "   #...:...#   ",
        " T###A###A###T ",
        " #.....#.....# ",
        " #32...#.b.b.# ",
        " #.1...#.....# ",
        " T###A#######T ",
        "    .:b        ",
        "    .:..    .p ",
        "    b:..    .. ",
        "     =         ",
        "    bSb        ",
    ],
    gems=[(5, 11), (12, 12), (2, 7), (7, 4), (10, 8), (12, 6)],
    slimes=[(5, 7, 90, 3), (7, 3.2, 0, 6), (10.5, 6.2, 0, 4)],
    rafts=[(9.5, 12, 0, 4.5)],
)

# A wall, and the archways through one: open, with the gate, and over the exit.
WALLS = "#AGX"
PIECES = {
    **dict.fromkeys(WALLS, "battlements"),
    "T": "tower",
    "t": "tree",
    "p": "pine",
    "b": "brazier",
    "=": "bridge",
    "1": "block1",
    "2": "block2",
    "3": "block3",
}


def build(plan: Plan) -> None:
    kit.mesh.cache_clear()
    cells = {(x, y): sign for y, row in enumerate(plan.rows) for x, sign in enumerate(row) if sign != " "}

    def at(column: float, row: float, lift: float = 0) -> Point:
        sign = cells.get((round(column), round(row)), " ")
        return TILE * (column - 7), TILE * (7 - row), lift + (int(sign) if sign.isdigit() else 0)

    land = Shape()
    for (column, row), sign in cells.items():
        x, y, _ = at(column, row)
        if sign in PIECES:
            turn = 47 * (column + row) if sign in "tp" else 0
            add_object(PIECES[sign], kit.mesh(PIECES[sign]), (x, y, 0), turn)
        match sign:
            case "f":
                add_object("flowers", kit.mesh("flowers"), (x, y, 0), 90 * column, collision=0)
            case "G":
                add_object("gate", kit.mesh("gate"), (x, y, 0), moving=1)
            case "X":
                add_object("exit", kit.mesh("portal"), (x, y, 0))
            case "S":
                add_object("start", None, (x, y, 0))
        if sign in "=T":
            continue
        corners = [(x - HALF, y - HALF), (x + HALF, y - HALF), (x + HALF, y + HALF), (x - HALF, y + HALF)]
        if sign not in "#123":
            land.face("path" if sign in ":SAGX" else plan.ground, [(*corner, 0) for corner in corners])
        if sign in WALLS:
            land.face("paving", [(*corner, WALL_HEIGHT) for corner in corners])
        if sign in "AGX":
            land.face("stone", [(*corner, DOOR_HEIGHT) for corner in reversed(corners)])
        neighbours = [(column, row + 1), (column + 1, row), (column, row - 1), (column - 1, row)]
        for a, b, neighbour in zip(corners, corners[1:] + corners[:1], neighbours):
            # Only sides that show. One between two walls would leave a line where they meet.
            beyond = cells.get(neighbour, "=")
            for material, low, high, shows in (
                ("earth", SEA_LEVEL, 0, beyond in "=T"),
                ("stone", 0, DOOR_HEIGHT, sign == "#" and beyond != "#"),
                ("stone", DOOR_HEIGHT, WALL_HEIGHT, sign in WALLS and beyond not in WALLS),
            ):
                if shows:
                    land.face(material, [(*a, low), (*b, low), (*b, high), (*a, high)])
    add_object("land", land.to_mesh("land"))

    sea, side = Shape(), 48
    for x in range(-3 * side, 3 * side, side):
        for y in range(-3 * side, 3 * side, side):
            sea.face("water", [(x + dx, y + dy, SEA_LEVEL) for dx, dy in ((0, 0), (side, 0), (side, side), (0, side))])
    add_object("sea", sea.to_mesh("sea"), collision=0)

    for column, row in plan.gems:
        add_object("gem", None, at(column, row, 1))
    for column, row, turn, swing in plan.slimes:
        add_object("slime", None, at(column, row), turn, swing=float(swing))
    for column, row, turn, swing in plan.rafts:
        add_object("raft", kit.mesh("raft"), at(column, row), turn, moving=1, swing=float(swing))

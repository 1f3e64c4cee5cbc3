"""Plain colours, and small textures that repeat."""

import random
from collections.abc import Callable

import bpy

Color = tuple[int, int, int]
SIZE = 32

COLORS: dict[str, Color] = {
    "fur": (250, 140, 50),
    "cream": (255, 240, 215),
    "dark": (60, 40, 45),
    "tunic": (50, 120, 220),
    "scarf": (235, 60, 70),
    "jelly": (200, 90, 235),
    "gem": (255, 220, 70),
    "leaves": (70, 165, 75),
    "pine": (45, 130, 90),
    "bark": (125, 85, 55),
    "petal": (255, 190, 215),
    "iron": (85, 90, 110),
    "flame": (255, 175, 60),
    "portal": (130, 245, 255),
}


def noise(*place: int) -> float:
    return random.Random(str(place)).random()


def shade(color: Color, steps: float) -> Color:
    red, green, blue = (min(255, max(0, channel + 11 * round(steps))) for channel in color)
    return red, green, blue


def masonry(color: Color, width: int, height: int) -> Callable[[int, int], Color]:
    def texel(x: int, y: int) -> Color:
        row = y // height
        column, across = divmod((x + row % 2 * width // 2) % SIZE, width)
        if across == 0 or y % height == 0:
            return shade(color, -4)
        return shade(color, 2 * noise(column, row) - 1 + (y % height == height - 1))

    return texel


def grass(x: int, y: int) -> Color:
    return shade((110, 190, 80), (x // 16 + y // 16) % 2 - (noise(x, y // 2) > 0.92) * 1.4)


def earth(x: int, y: int) -> Color:
    return shade((160, 115, 80), 3 * noise((x + y // 4 * 3) % SIZE // 8, y // 4) - 2)


def water(x: int, y: int) -> Color:
    return shade((60, 150, 220), 2 * (noise((x + 5 * y) % SIZE // 4, y) > 0.95))


# Each texture's texels, and how many units it covers.
TEXTURES: dict[str, tuple[Callable[[int, int], Color], float]] = {
    "grass": (grass, 3),
    "earth": (earth, 3),
    "water": (water, 12),
    "path": (masonry((230, 205, 155), 16, 8), 3),
    "paving": (masonry((170, 165, 190), 16, 16), 3),
    "stone": (masonry((205, 200, 190), 16, 8), 3),
    "planks": (masonry((195, 140, 85), 32, 8), 3),
    "roof": (masonry((220, 90, 75), 8, 8), 3),
}


def add_all() -> None:
    for name, color in COLORS.items():
        linear = [((channel / 255 + 0.055) / 1.055) ** 2.4 for channel in color]
        shader = _add(name)
        shader.inputs["Base Color"].default_value = (*linear, 1)
        if name in ("flame", "portal", "gem"):
            shader.inputs["Emission"].default_value = (*(channel * 0.3 for channel in linear), 1)
    for name, (texel, tile) in TEXTURES.items():
        shader, material = _add(name), bpy.data.materials[name]
        material["tile"] = tile
        node = material.node_tree.nodes.new("ShaderNodeTexImage")
        node.image, node.interpolation = bpy.data.images.new(name, SIZE, SIZE), "Closest"
        node.image.pixels = [c / 255 for y in range(SIZE) for x in range(SIZE) for c in (*texel(x, y), 255)]
        node.image.pack()
        material.node_tree.links.new(node.outputs["Color"], shader.inputs["Base Color"])


def _add(name: str) -> bpy.types.Node:
    material = bpy.data.materials.new(name)
    material.use_nodes = material.use_backface_culling = True
    return material.node_tree.nodes["Principled BSDF"]

"""Meshes, put together from boxes and lathed forms. Blender's z is up."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import bpy
from mathutils import Matrix, Vector

Point = tuple[float, float, float]
Weights = Callable[[Vector], dict[str, float]]


class Shape:
    """Collects faces, and becomes a Blender mesh."""

    def __init__(self) -> None:
        self.points: list[Vector] = []
        self.weights: list[dict[str, float]] = []
        self.faces: list[tuple[list[int], str, bool]] = []
        self.weigh: Weights = lambda _: {}

    def face(self, material: str, corners: Sequence[Point]) -> Shape:
        self.faces.append(([self._add(Vector(c)) for c in corners], material, False))
        return self

    def box(self, material: str, low: Point, high: Point, top: str | None = None, floor: bool = False) -> Shape:
        (x0, y0, z0), (x1, y1, z1) = low, high
        ring = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
        for a, b in zip(ring, ring[1:] + ring[:1]):
            self.face(material, [(*a, z0), (*b, z0), (*b, z1), (*a, z1)])
        if floor:
            self.face(material, [(x, y, z0) for x, y in reversed(ring)])
        return self.face(top or material, [(x, y, z1) for x, y in ring])

    def lathe(
        self,
        material: str,
        sides: int,
        profile: Sequence[tuple[float, float]],
        at: Point = (0, 0, 0),
        tilt: Point = (0, 0, 0),
        squash: float = 1,
        smooth: bool = True,
    ) -> Shape:
        """Turns (radius, height) pairs about z, from the bottom up, then tilts them by degrees."""
        place = Matrix.Translation(at) @ rotation(tilt) @ Matrix.Diagonal((1, squash, 1, 1))
        angles = [math.tau * (side + 0.5) / sides for side in range(sides)]
        rings = [
            [self._add(place @ Vector((r * math.cos(a), r * math.sin(a), z))) for a in angles]
            if r
            else [self._add(place @ Vector((0, 0, z)))] * sides
            for r, z in profile
        ]
        for below, above in zip(rings, rings[1:]):
            for side in range(sides):
                corners = [below[side - 1], below[side], above[side], above[side - 1]]
                self.faces.append((list(dict.fromkeys(corners)), material, smooth))
        return self

    def to_mesh(self, name: str) -> bpy.types.Mesh:
        mesh = bpy.data.meshes.new(name)
        mesh.from_pydata(self.points, [], [corners for corners, _, _ in self.faces])
        names = list(dict.fromkeys(material for _, material, _ in self.faces))
        for material in names:
            mesh.materials.append(bpy.data.materials[material])
        uvs = mesh.uv_layers.new().data if any("tile" in m for m in mesh.materials) else None
        for polygon, (_, material, smooth) in zip(mesh.polygons, self.faces):
            polygon.material_index, polygon.use_smooth = names.index(material), smooth
            if uvs is not None:
                # Each face is mapped in its own plane, so that textures keep their scale.
                across = Vector((0, 0, 1)).cross(polygon.normal)
                across = across.normalized() if across.length > 0.1 else Vector((1, 0, 0))
                up, tile = polygon.normal.cross(across), bpy.data.materials[material].get("tile", 1e9)
                for loop, corner in zip(polygon.loop_indices, polygon.vertices):
                    uvs[loop].uv = (self.points[corner].dot(across) / tile, self.points[corner].dot(up) / tile)
        return mesh

    def _add(self, point: Vector) -> int:
        self.points.append(point)
        self.weights.append(self.weigh(point))
        return len(self.points) - 1


def rotation(degrees: Point) -> Matrix:
    x, y, z = (Matrix.Rotation(math.radians(angle), 4, axis) for angle, axis in zip(degrees, "XYZ"))
    return z @ y @ x


def add_object(
    name: str, data: bpy.types.ID | None, at: Point = (0, 0, 0), turn: float = 0, **properties: float
) -> bpy.types.Object:
    made = bpy.data.objects.new(name, data)
    made.location, made.rotation_euler.z = at, math.radians(turn)
    for key, value in properties.items():
        made[key] = value
    bpy.context.collection.objects.link(made)
    return made

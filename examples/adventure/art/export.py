"""Makes the adventure's glTF files, with Blender 3.4:

    blender --background --factory-startup --python-exit-code 1 --python art/export.py
"""

import sys
from collections.abc import Callable
from pathlib import Path

import bpy
import numpy

HERE = Path(__file__).parent
sys.path.append(str(HERE))
sys.dont_write_bytecode = True
# Blender 3.4's exporter uses a name that later releases of numpy dropped.
numpy.bool = bool

import characters
import levels
import materials

FILES: dict[str, Callable[[], None]] = {
    "hero": characters.hero,
    "slime": characters.slime,
    "gem": characters.gem,
    "garden": lambda: levels.build(levels.GARDEN),
    "keep": lambda: levels.build(levels.KEEP),
}

for name, build in FILES.items():
    bpy.ops.wm.read_factory_settings(use_empty=True)
    materials.add_all()
    build()
    path = HERE.parent / "assets" / f"{name}.glb"
    bpy.ops.export_scene.gltf(filepath=str(path), export_extras=True, export_cameras=True, export_apply=True)

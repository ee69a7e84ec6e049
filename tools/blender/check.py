"""Checks glTF conversion against Blender, both ways. `cargo xtask blender` runs it inside Blender.

Each file is exported and imported into Blender. Then a figure is made in Blender, exported, and
converted to M3G. At several times, every vertex that either program shows must have one of the
other's within TOLERANCE.
"""

import itertools
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy
from mathutils import Matrix, Vector, kdtree

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).parent))
import figure

# Blender 3.4's glTF add-on uses a name that NumPy 1.24 dropped.
vars(numpy).setdefault("bool", bool)

# Of the longest side of the box around all vertices.
TOLERANCE = 0.005
SHARES_OF_LENGTH = (0, 0.13, 0.37, 0.62, 0.91)


COMMAND, *FILES = sys.argv[sys.argv.index("--") + 1 :]


def m3g(*arguments: object) -> bytes:
    return subprocess.run([COMMAND, *map(str, arguments)], check=True, capture_output=True).stdout


def corners(strips: dict[str, Any]) -> Iterator[int]:
    """The vertices of the triangles that have an area."""
    indices = iter(strips["indices"])
    for length in strips["strip_lengths"]:
        strip = list(itertools.islice(indices, length))
        for triangle in zip(strip, strip[1:], strip[2:], strict=False):
            if len(set(triangle)) == 3:
                yield from triangle


def our_points(file: Path, time: int, *options: str) -> list[Vector]:
    objects = {it["id"]: it for it in json.loads(m3g("dump", file, "--arrays", "--time", time, *options))["objects"]}
    points: list[Vector] = []
    for mesh in (it for it in objects.values() if "deformed_positions" in it):
        to_root = Matrix([mesh["to_root"][row : row + 4] for row in range(0, 16, 4)])
        used = {vertex for it in mesh["submeshes"] for vertex in corners(objects[it["index_buffer"]])}
        points += (to_root @ Vector(mesh["deformed_positions"][vertex]) for vertex in used)
    return points


def blender_points(time: int) -> list[Vector]:
    """With +Y up. Sprites are quads here and no meshes in M3G, so they are passed over."""
    scene = bpy.context.scene
    frame, fraction = divmod(time * scene.render.fps / 1000, 1)
    scene.frame_set(int(frame), subframe=fraction)
    graph = bpy.context.evaluated_depsgraph_get()
    meshes = (it.evaluated_get(graph) for it in scene.objects if it.type == "MESH" and not is_sprite(it))
    points = (mesh.matrix_world @ vertex.co for mesh in meshes for vertex in mesh.data.vertices)
    return [Vector((x, z, -y)) for x, y, z in points]


def is_sprite(thing: bpy.types.Object) -> bool:
    return str(thing.data.name).startswith("Sprite3D")


def farthest(points: list[Vector], others: list[Vector]) -> float:
    tree = kdtree.KDTree(len(others))
    for index, point in enumerate(others):
        tree.insert(point, index)
    tree.balance()
    return max(float(tree.find(point)[2]) for point in points)


def compare(title: str, file: Path, times: list[int], *options: str) -> bool:
    errors, poses = [], []
    for time in times:
        ours, theirs = our_points(file, time, *options), blender_points(time)
        size = float(numpy.ptp(numpy.array(ours), axis=0).max())
        errors.append(max(farthest(ours, theirs), farthest(theirs, ours)) / size)
        poses.append(theirs)
    # A match says little unless something moved.
    motion = max(farthest(pose, poses[0]) for pose in poses[1:]) / size
    passed = max(errors) <= TOLERANCE < motion
    verdict = "ok  " if passed else "FAIL"
    print(f"{verdict} {title}: off by {max(errors):.3%} at most, in a motion of {motion:.1%}, at {times} ms")
    return passed


def check_export(file: Path, folder: Path) -> bool:
    exported = folder / "exported.gltf"
    m3g("convert", file, exported)
    gltf = json.loads(exported.read_text())
    seconds = max(gltf["accessors"][it["input"]]["max"][0] for it in gltf["animations"][0]["samplers"])
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=str(exported), loglevel=40)
    # As the export's warning says: Blender clamps weights to their sliders, which run from 0 to 1.
    for key in (key for keys in bpy.data.shape_keys for key in keys.key_blocks):
        key.slider_min, key.slider_max = -10, 10
    return compare(str(file), file, [round(share * seconds * 1000) for share in SHARES_OF_LENGTH])


def check_import(folder: Path) -> bool:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    figure.build()
    exported, converted = folder / "figure.glb", folder / "figure.m3g"
    bpy.ops.export_scene.gltf(filepath=str(exported), export_cameras=True, export_lights=True)
    m3g("convert", exported, converted)
    m3g("validate", converted)
    results = []
    for action in figure.ACTIONS:
        figure.play(action)
        results.append(compare(f"the figure's {action}", converted, [0, 130, 375, 620, 910], "--play", action))
    return all(results)


with tempfile.TemporaryDirectory() as temporary:
    outcomes = [check_export(Path(file), Path(temporary)) for file in FILES] + [check_import(Path(temporary))]
if not all(outcomes):
    raise SystemExit(1)

"""A rigged, textured figure with shape keys and two actions, made as docs/artists.md describes."""

import math
from collections.abc import Callable

import bpy
from bpy.types import ID, Key, Material, Object
from mathutils import Vector

Triple = tuple[float, float, float]

ACTIONS = ("Bow", "Sway")
BONES = ("Hips", "Chest", "Head")
RINGS, SIDES, HEIGHT = 19, 12, 3.0
FRAMES = (0, 12, 24)


def build() -> None:
    rig, body = add_rig(), add_body()
    body.parent = rig
    body.modifiers.new("Rig", "ARMATURE").object = rig
    rig.location, rig.rotation_euler.z, rig.scale = (0.5, 0, 0), 0.3, (1.2,) * 3
    # The smile is all on the head. The belly lies where two bones blend.
    add_shape_key(body, "Smile", lambda co: co.z > 2.5 and co.y < 0, lambda co: (0, -0.3, 0.1))
    add_shape_key(body, "Belly", lambda co: 0.6 < co.z < 1.4, lambda co: (co.x * 0.8, co.y * 0.8, 0))
    add_action(rig, body, "Bow", {"Chest": (0.9, 0, 0), "Head": (0.5, 0, 0)}, "Belly")
    add_action(rig, body, "Sway", {"Hips": (0, 0.8, 0.4), "Head": (0, 0, -0.7)}, "Smile")
    bpy.ops.object.camera_add(location=(5, -7, 2), rotation=(math.pi / 2, 0, 0.57))
    bpy.ops.object.light_add(type="SUN", rotation=(1, 0, 0.8))


def play(action: str) -> None:
    """Leaves one action to play, from the rest pose."""
    rig, keys = bpy.data.objects["Rig"], bpy.data.objects["Body"].data.shape_keys
    rest(rig, keys)
    for owner in (rig, keys):
        for track in owner.animation_data.nla_tracks:
            track.mute = track.name != action


def rest(rig: Object, keys: Key) -> None:
    for bone in rig.pose.bones:
        bone.rotation_mode, bone.rotation_euler = "XYZ", (0, 0, 0)
    for key in keys.key_blocks:
        key.value = 0


def link(name: str, data: ID) -> Object:
    thing = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(thing)
    return thing


def add_rig() -> Object:
    rig = bpy.context.view_layer.objects.active = link("Rig", bpy.data.armatures.new("Rig"))
    bpy.ops.object.mode_set(mode="EDIT")
    parent = None
    for level, name in enumerate(BONES):
        bone = rig.data.edit_bones.new(name)
        bone.head, bone.tail, bone.parent = (0, 0, level), (0, 0, level + 1), parent
        parent = bone
    bpy.ops.object.mode_set(mode="OBJECT")
    return rig


def add_body() -> Object:
    points = []
    for ring in range(RINGS):
        z = HEIGHT * ring / (RINGS - 1)
        radius = 0.08 + 0.35 * abs(math.sin(math.pi * (z / 2 if z < 2 else z - 2)))
        angles = (math.tau * side / SIDES for side in range(SIDES + 1))
        points += [(radius * math.cos(angle), radius * math.sin(angle), z) for angle in angles]
    row = SIDES + 1
    starts = (ring * row + side for ring in range(RINGS - 1) for side in range(SIDES))
    mesh = bpy.data.meshes.new("Body")
    mesh.from_pydata(points, [], [(at, at + 1, at + row + 1, at + row) for at in starts])
    mesh.polygons.foreach_set("use_smooth", [True] * len(mesh.polygons))
    for loop, corner in zip(mesh.loops, mesh.uv_layers.new().data, strict=True):
        corner.uv = (loop.vertex_index % row / SIDES, loop.vertex_index // row / (RINGS - 1))
    mesh.materials.append(chequered())
    body = link("Body", mesh)
    for level, name in enumerate(BONES):
        group = body.vertex_groups.new(name=name)
        for vertex in mesh.vertices:
            along = min(max(vertex.co.z - 0.5, 0), 2) if vertex.co.z < 2.1 else 2
            if abs(along - level) < 1:
                group.add([vertex.index], 1 - abs(along - level), "REPLACE")
    body.shape_key_add(name="Basis")
    return body


def chequered(width: int = 48, height: int = 40) -> Material:
    image = bpy.data.images.new("Skin", width, height)
    colors = ((0.9, 0.5, 0.1, 1), (0.2, 0.4, 0.9, 1))
    image.pixels = [it for y in range(height) for x in range(width) for it in colors[(x // 8 + y // 4) % 2]]
    image.pack()
    material = bpy.data.materials.new("Skin")
    material.use_nodes = True
    nodes = material.node_tree.nodes
    texture = nodes.new("ShaderNodeTexImage")
    texture.image = image
    material.node_tree.links.new(texture.outputs["Color"], nodes["Principled BSDF"].inputs["Base Color"])
    return material


def add_shape_key(body: Object, name: str, moves: Callable[[Vector], bool], shift: Callable[[Vector], Triple]) -> None:
    for point in body.shape_key_add(name=name, from_mix=False).data:
        if moves(point.co):
            point.co = [place + by for place, by in zip(point.co, shift(point.co), strict=True)]


def add_action(rig: Object, body: Object, name: str, turns: dict[str, Triple], shape_key: str) -> None:
    """Goes to a pose and back. Tracks of one name become one glTF animation."""
    keys = body.data.shape_keys
    rest(rig, keys)
    for frame, share in zip(FRAMES, (0, 1, 0), strict=True):
        for bone, turn in turns.items():
            rig.pose.bones[bone].rotation_euler = [angle * share for angle in turn]
            rig.pose.bones[bone].keyframe_insert("rotation_euler", frame=frame)
        keys.key_blocks[shape_key].value = share
        keys.key_blocks[shape_key].keyframe_insert("value", frame=frame)
    for owner in (rig, keys):
        data = owner.animation_data
        track = data.nla_tracks.new()
        track.name = name
        track.strips.new(name, FRAMES[0], data.action)
        data.action = None

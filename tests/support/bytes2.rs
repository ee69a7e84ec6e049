//! Builds version 2.0 files byte by byte from the format's description, sharing no code with the loader.

use super::bytes::{IDENTIFIER, Object, section};

/// Object types.
pub mod kind {
    pub const CONTROLLER: u8 = 1;
    pub const TRACK: u8 = 2;
    pub const APPEARANCE: u8 = 3;
    pub const BACKGROUND: u8 = 4;
    pub const CAMERA: u8 = 5;
    pub const COMPOSITING_MODE: u8 = 6;
    pub const FOG: u8 = 7;
    pub const POLYGON_MODE: u8 = 8;
    pub const GROUP: u8 = 9;
    pub const IMAGE: u8 = 10;
    pub const STRIP_ARRAY: u8 = 11;
    pub const LIGHT: u8 = 12;
    pub const MATERIAL: u8 = 13;
    pub const MESH: u8 = 14;
    pub const MORPHING_MESH: u8 = 15;
    pub const SKINNED_MESH: u8 = 16;
    pub const TEXTURE: u8 = 17;
    pub const SPRITE: u8 = 18;
    pub const SEQUENCE: u8 = 19;
    pub const VERTEX_ARRAY: u8 = 20;
    pub const VERTEX_BUFFER: u8 = 21;
    pub const WORLD: u8 = 22;
    pub const BLENDER: u8 = 23;
    pub const DYNAMIC_IMAGE: u8 = 24;
    pub const FRAGMENT_SHADER: u8 = 25;
    pub const IMAGE_CUBE: u8 = 26;
    pub const INDEX_BUFFER: u8 = 27;
    pub const POINT_SPRITE_MODE: u8 = 28;
    pub const RENDER_PASS: u8 = 29;
    pub const RENDER_TARGET: u8 = 30;
    pub const SHADER_APPEARANCE: u8 = 31;
    pub const SHADER_PROGRAM: u8 = 32;
    pub const SHADER_UNIFORMS: u8 = 33;
    pub const STENCIL: u8 = 34;
    pub const COMBINER: u8 = 35;
    pub const TEXTURE_CUBE: u8 = 36;
    pub const VERTEX_SHADER: u8 = 37;
    pub const EXTERNAL_OBJECTS: u8 = 253;
    pub const EXTERNAL_IMAGE: u8 = 254;
}
use kind::*;

pub const BYTE: u8 = 1;
pub const SHORT: u8 = 2;
pub const FIXED: u8 = 3;
pub const FLOAT: u8 = 4;
pub const HALF: u8 = 5;

pub const TRIANGLES: u8 = 8;
pub const LINES: u8 = 9;
pub const POINTS: u8 = 10;

pub const LUMINANCE: u32 = 97;
pub const RGB: u32 = 99;
pub const RGBA: u32 = 100;
pub const RGB565: u32 = 101;
pub const RGBA5551: u32 = 102;
pub const RGBA4444: u32 = 103;
pub const RGB_ETC: u32 = 104;
pub const LOSSLESS: u32 = 0x4000;
pub const NO_MIPMAPS: u32 = 0x8000;
pub const Y_UP: u32 = 0x1_0000;

/// A file in the making, which numbers its objects. External references must come first.
#[derive(Clone, Debug, Default)]
pub struct File {
    pub objects: Vec<Object>,
    taken: u32,
}

impl File {
    pub fn add(&mut self, object: Object) -> u32 {
        self.objects.push(object);
        self.taken += 1;
        self.taken + 1
    }

    /// Each ID takes a number.
    pub fn add_by_ids<const N: usize>(&mut self, uri: &str, ids: [u32; N]) -> [u32; N] {
        self.objects
            .push(Object::bare(EXTERNAL_OBJECTS).text(uri).list(&ids));
        ids.map(|_| {
            self.taken += 1;
            self.taken + 1
        })
    }

    /// The number that the next object will get.
    pub fn next(&self) -> u32 {
        self.taken + 2
    }

    pub fn bytes(&self) -> Vec<u8> {
        file(&self.objects)
    }
}

/// A file of `objects`, numbered from 2.
pub fn file(objects: &[Object]) -> Vec<u8> {
    const HEADER_SECTION: usize = 30;
    let (references, rest) =
        objects.split_at(objects.partition_point(|object| object.kind >= EXTERNAL_OBJECTS));
    let body = Vec::from_iter(
        [references, rest]
            .into_iter()
            .filter(|part| !part.is_empty())
            .flat_map(section),
    );
    let size = (IDENTIFIER.len() + HEADER_SECTION + body.len()) as u32;
    let header = Object::bare(0)
        .u8s(&[2, 0, (!references.is_empty()).into()])
        .u32s(&[size, size])
        .text("");
    [IDENTIFIER, &section(&[header]), &body].concat()
}

impl Object {
    pub fn u16s(mut self, values: &[u16]) -> Self {
        self.data
            .extend(values.iter().flat_map(|value| value.to_le_bytes()));
        self
    }

    /// The low `size` bytes of each value.
    pub fn numbers(self, size: usize, values: &[i32]) -> Self {
        values.iter().fold(self, |object, value| {
            object.u8s(&value.to_le_bytes()[..size])
        })
    }

    pub fn text(self, text: &str) -> Self {
        self.u8s(text.as_bytes()).u8s(&[0])
    }

    /// A flag, and the floats if there are any.
    fn maybe<const N: usize>(self, values: Option<[f32; N]>) -> Self {
        self.u8s(&[values.is_some().into()])
            .f32s(values.as_ref().map_or(&[], |values| values))
    }

    /// Gives an object that has no tracks these, each with its channel.
    pub fn tracks(mut self, tracks: &[[u32; 2]]) -> Self {
        let list = Self::bare(0)
            .u32s(&[tracks.len() as u32])
            .u32s(tracks.as_flattened());
        self.data.splice(4..8, list.data);
        self
    }

    /// Takes off the last bytes, for others to follow.
    pub fn without(mut self, bytes: usize) -> Self {
        self.data.truncate(self.data.len() - bytes);
        self
    }
}

/// The fields of Object3D, with every default.
pub fn object(kind: u8) -> Object {
    Object::new(kind).u8s(&[1])
}

/// The fields of Transformable and Node.
#[derive(Clone, Copy, Default)]
pub struct NodeFields {
    pub translation: Option<[f32; 3]>,
    /// The targets and the references, for Z and then Y.
    pub alignment: Option<([u8; 2], [u32; 2])>,
    pub bounding_box: Option<[f32; 6]>,
    pub sphere: Option<[f32; 4]>,
    pub never_collides: bool,
    pub shape: Option<(u32, [[f32; 13]; 2])>,
    pub resolution: f32,
}

impl NodeFields {
    pub fn of(self, kind: u8) -> Object {
        let components = self
            .translation
            .map(|[x, y, z]| [x, y, z, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
        let mut node = object(kind)
            .maybe(components)
            .u8s(&[0, 1, 1, 255])
            .u32s(&[u32::MAX]);
        node = match self.alignment {
            Some((targets, references)) => node.u8s(&[1]).u8s(&targets).u32s(&references),
            None => node.u8s(&[0]),
        };
        node = node
            .maybe(self.bounding_box)
            .maybe(self.sphere)
            .u8s(&[(!self.never_collides).into()]);
        node = match self.shape {
            Some((orientations, ends)) => node
                .u8s(&[1])
                .u32s(&[orientations])
                .f32s(ends.as_flattened()),
            None => node.u8s(&[0]),
        };
        node.f32s(&[self.resolution])
    }
}

/// Node fields, each at its default unless it is given.
macro_rules! node {
    ($kind:expr $(, $field:ident: $value:expr)* $(,)?) => {
        NodeFields { $($field: $value.into(),)* ..Default::default() }.of($kind)
    };
}
pub(crate) use node;

impl Object {
    /// The fields of Group. `lod` is the hysteresis and the offset.
    pub fn children(self, children: &[u32], lod: Option<[f32; 2]>) -> Self {
        self.list(children)
            .u8s(&[lod.is_some().into()])
            .f32s(&lod.unwrap_or_default())
    }

    /// The fields of Mesh. A submesh is an index buffer and an appearance.
    pub fn geometry(
        self,
        vertices: u32,
        submeshes: &[[u32; 2]],
        targets: &[(u32, f32)],
        subset: &[u32],
    ) -> Self {
        self.u32s(&[vertices, submeshes.len() as u32])
            .u32s(submeshes.as_flattened())
            .targets(targets)
            .list(subset)
    }

    pub fn targets(self, targets: &[(u32, f32)]) -> Self {
        let counted = self.u32s(&[targets.len() as u32]);
        targets.iter().fold(counted, |mesh, &(target, weight)| {
            mesh.u32s(&[target]).f32s(&[weight])
        })
    }

    /// Level 0 of an image or a face, and the smaller ones.
    pub fn levels(self, levels: &[&[u8]]) -> Self {
        let counted = self.byte_list(levels[0]).u8s(&[levels.len() as u8 - 1]);
        levels[1..]
            .iter()
            .fold(counted, |image, level| image.byte_list(level))
    }
}

pub fn group(children: &[u32]) -> Object {
    node!(GROUP).children(children, None)
}

pub fn controller() -> Object {
    object(CONTROLLER).f32s(&[1.0, 1.0]).u32s(&[0; 4])
}

pub fn track(sequence: u32, controller: u32, property: u16) -> Object {
    object(TRACK)
        .u32s(&[sequence, controller])
        .u16s(&[property])
}

/// A linear sequence of 1,000 ms, as far as its keys.
pub fn sequence(repeat_mode: u8, encoding: u8, [components, keys, channels]: [u32; 3]) -> Object {
    object(SEQUENCE).u8s(&[176, repeat_mode, encoding]).u32s(&[
        1000,
        0,
        keys - 1,
        components,
        keys,
        channels,
    ])
}

/// The fields of ImageBase.
pub fn image_base(kind: u8, format: u32, is_mutable: bool, size: [u32; 2]) -> Object {
    object(kind)
        .u32s(&[format])
        .u8s(&[is_mutable.into()])
        .u32s(&size)
}

pub fn image(format: u32, size: [u32; 2], levels: &[&[u8]]) -> Object {
    image_base(IMAGE, format, false, size)
        .byte_list(&[])
        .levels(levels)
}

/// The fields of Texture.
pub fn texture_base(kind: u8, image: u32, filters: [u8; 2]) -> Object {
    object(kind).u8s(&[0, 0]).u32s(&[image]).u8s(&filters)
}

/// It modulates, with the blend colour #01020304.
pub fn texture(image: u32, filters: [u8; 2], wraps: [u8; 2], combiner: u32) -> Object {
    texture_base(TEXTURE, image, filters)
        .u8s(&[1, 2, 3, 4, 227])
        .u8s(&wraps)
        .u32s(&[combiner])
}

/// The fields of AppearanceBase, in layer -3 and sorted by depth.
pub fn appearance_base(kind: u8, compositing_mode: u32, polygon_mode: u32) -> Object {
    object(kind)
        .numbers(1, &[-3])
        .u32s(&[compositing_mode, polygon_mode])
        .u8s(&[1])
}

/// `tests` are of depth and alpha, and `parts` are the blender and the stencil.
pub fn compositing_mode(blending: u8, tests: [u16; 2], parts: [u32; 2], mask: [u8; 4]) -> Object {
    object(COMPOSITING_MODE)
        .u8s(&[1, 0, blending, 0])
        .f32s(&[0.5, 2.0])
        .u16s(&tests)
        .u32s(&parts)
        .u8s(&mask)
}

/// It clears depth to 0.75 and the stencil to 9.
pub fn background(image: u32, stencil_mask: u32, color_mask: [u8; 4]) -> Object {
    let cropped = object(BACKGROUND)
        .u8s(&[16, 32, 48, 0])
        .u32s(&[image])
        .u8s(&[32, 33])
        .u32s(&[1, 2, 3, 4]);
    cropped
        .u8s(&[1])
        .f32s(&[0.75])
        .u32s(&[9, stencil_mask])
        .u8s(&color_mask)
}

/// A vertex array, as far as its data.
pub fn array(component_type: u8, components: u8, encoding: u8, vertices: u16) -> Object {
    object(VERTEX_ARRAY)
        .u8s(&[component_type, components, encoding])
        .u16s(&[vertices])
}

pub fn floats<const N: usize>(vertices: &[[f32; N]]) -> Object {
    array(FLOAT, N as u8, 0, vertices.len() as u16).f32s(vertices.as_flattened())
}

/// The arrays of a vertex buffer.
#[derive(Clone, Copy, Default)]
pub struct Arrays<'a> {
    pub positions: u32,
    pub normals: u32,
    pub colors: u32,
    pub tex_coords: &'a [u32],
    pub point_sizes: u32,
    /// Indices and weights.
    pub bones: [u32; 2],
}

impl Arrays<'_> {
    /// Nothing is scaled or biased, and the default point size is 3.
    pub fn buffer(self) -> Object {
        const UNSCALED: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
        let buffer = object(VERTEX_BUFFER)
            .u8s(&[255; 4])
            .u32s(&[self.positions])
            .f32s(&UNSCALED);
        let buffer = buffer.u32s(&[self.normals, self.colors, self.tex_coords.len() as u32]);
        let buffer = self.tex_coords.iter().fold(buffer, |buffer, &array| {
            buffer.u32s(&[array]).f32s(&UNSCALED)
        });
        buffer
            .u8s(&[1])
            .u32s(&[self.point_sizes])
            .f32s(&[3.0])
            .u32s(&self.bones)
            .u32s(&[0])
    }
}

/// A vertex buffer with the arrays that are given.
macro_rules! buffer {
    ($($field:ident: $value:expr),* $(,)?) => {
        Arrays { $($field: $value,)* ..Default::default() }.buffer()
    };
}
pub(crate) use buffer;

/// The bytes of each number in an encoding of indices or strips.
fn size_in(encoding: u8) -> usize {
    [4, 1, 2, 0][usize::from(encoding & 3)]
}

/// `counts` are the strip lengths, or the one count of a list. `values` are the indices, their
/// differences or the one start.
pub fn indices(
    kind: u8,
    primitive: u8,
    (strip_encoding, counts): (u8, &[i32]),
    (encoding, values): (u8, &[i32]),
) -> Object {
    let mut buffer = object(kind).u8s(&[encoding, 1, primitive, strip_encoding]);
    if strip_encoding >= 128 {
        buffer = buffer.numbers(size_in(strip_encoding), &[counts.len() as i32]);
    }
    buffer = buffer.numbers(size_in(strip_encoding), counts);
    if encoding >= 128 {
        buffer = buffer.u32s(&[values.len() as u32]);
    }
    buffer.numbers(size_in(encoding), values)
}

/// So many primitives of the vertices in order.
pub fn list(primitive: u8, count: i32) -> Object {
    indices(INDEX_BUFFER, primitive, (0, &[count]), (0, &[0]))
}

/// `links` are the scene, the camera, the background and the target. Depth runs from 0.25 to 0.5.
pub fn pass(links: [u32; 4], flags: u32, viewport: Option<[u32; 4]>) -> Object {
    let pass = object(RENDER_PASS)
        .u32s(&links)
        .u32s(&[flags])
        .f32s(&[0.25, 0.5]);
    pass.u8s(&[viewport.is_some().into()])
        .u32s(viewport.as_ref().map_or(&[], |viewport| viewport))
}

pub fn external_image(uri: &str, format: u32) -> Object {
    Object::bare(EXTERNAL_IMAGE).text(uri).u32s(&[format])
}

/// Adds one object of each shader type, and returns the appearance.
pub fn add_shaders(file: &mut File, compositing_mode: u32) -> u32 {
    const FLOAT_VARIABLE: u16 = 320;
    let keys = file.add(sequence(192, 0, [1, 1, 1]).u32s(&[0; 3]));
    let track = file.add(track(keys, 0, FLOAT_VARIABLE).u8s(&[0]));
    let stages =
        [FRAGMENT_SHADER, VERTEX_SHADER].map(|kind| file.add(object(kind).text("void main() {}")));
    let program = file.add(object(SHADER_PROGRAM).u32s(&stages));
    let uniforms = object(SHADER_UNIFORMS)
        .u32s(&[1])
        .text("glow")
        .u16s(&[FLOAT_VARIABLE, 0]);
    let uniforms = file.add(uniforms.u32s(&[1]).f32s(&[0.5]).u32s(&[1, track, 0]));
    file.add(
        appearance_base(SHADER_APPEARANCE, compositing_mode, 0)
            .u32s(&[program])
            .list(&[uniforms])
            .u8s(&[0]),
    )
}

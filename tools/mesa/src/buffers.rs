//! Buffer objects, in the type that the array was made from wherever the API takes that.

#![allow(unsafe_code)]

use m3g::gles::{Array, ArrayLayout, ComponentType, ContentId, Indices, Primitive};

use crate::Api;
use crate::gl::constants::*;
use crate::gl::{Gl, Tracker, set};
use crate::uploads::Uploads;

/// What an array is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Positions,
    Normals,
    Colors,
    TexCoords(u32),
    PointSizes,
}

impl Role {
    /// The nearest layout to `array`'s that the API has for this role.
    fn layout(self, api: Api, array: &Array) -> ArrayLayout {
        use ComponentType::*;
        let (types, components): (&[_], _) = match self {
            Self::Positions | Self::TexCoords(_) => {
                (&[Byte, Short, Fixed], array.components().max(2))
            }
            Self::Normals => (&[Byte, Short, Fixed], 3),
            Self::Colors => (&[UnsignedByte, Fixed], 4),
            Self::PointSizes => (&[Fixed], 1),
        };
        let is_native = api == Api::Es
            && components == array.components()
            && types.contains(&array.component_type());
        ArrayLayout::packed(
            if is_native {
                array.component_type()
            } else {
                Float
            },
            components,
        )
    }

    /// Each vertex as the four floats that it stands for.
    pub fn floats(self, array: &Array) -> impl Iterator<Item = [f32; 4]> + '_ {
        let (scale, bias) = match (self, array.component_type()) {
            (Self::Normals | Self::Colors, ComponentType::Byte) => (2.0 / 255.0, 1.0 / 255.0),
            (Self::Normals | Self::Colors, ComponentType::UnsignedByte) => (1.0 / 255.0, 0.0),
            (Self::Normals | Self::Colors, ComponentType::Short) => (2.0 / 65535.0, 1.0 / 65535.0),
            _ => (1.0, 0.0),
        };
        let mut values = array.values();
        (0..array.len()).map(move |_| {
            let mut vertex = [0.0, 0.0, 0.0, 1.0];
            for (component, value) in vertex[..array.components()].iter_mut().zip(&mut values) {
                *component = value * scale + bias;
            }
            vertex
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct VertexBuffer {
    pub name: u32,
    pub layout: ArrayLayout,
}

#[derive(Clone, Copy)]
pub(crate) struct IndexBuffer {
    pub name: u32,
    pub primitive: Primitive,
    pub index_type: u32,
    pub index_size: usize,
    pub len: usize,
    /// The first vertex, if all follow it in their own order.
    pub run_from: Option<u32>,
}

/// Sets the names of index buffers apart from those of vertex buffers.
const INDEX_NAMES: u32 = 1 << 30;

pub(crate) struct Buffers {
    api: Api,
    arrays: Uploads<(ContentId, Role), VertexBuffer>,
    /// By whether all of it is drawn.
    indices: Uploads<(ContentId, bool), IndexBuffer>,
}

impl Buffers {
    pub fn new(api: Api) -> Self {
        Self {
            api,
            arrays: Uploads::new(),
            indices: Uploads::new(),
        }
    }

    pub fn array(&mut self, gl: &mut Tracker, array: &Array, role: Role) -> VertexBuffer {
        self.arrays
            .get_or_upload((array.content_id(), role), |name| {
                let layout = role.layout(self.api, array);
                let mut bytes = Vec::with_capacity(array.len() * layout.stride);
                match layout.component_type {
                    ComponentType::Byte => {
                        bytes.extend(array.values().map(|value| value as i8 as u8))
                    }
                    ComponentType::UnsignedByte => {
                        bytes.extend(array.values().map(|value| value as u8))
                    }
                    ComponentType::Short => bytes.extend(
                        array
                            .values()
                            .flat_map(|value| (value as i16).to_ne_bytes()),
                    ),
                    ComponentType::Fixed => bytes.extend(
                        array
                            .values()
                            .flat_map(|value| ((value * 65536.0) as i32).to_ne_bytes()),
                    ),
                    _ => role.floats(array).for_each(|vertex| {
                        bytes.extend_from_slice(bytemuck::cast_slice(&vertex[..layout.components]))
                    }),
                }
                upload(gl, ARRAY_BUFFER, name, &bytes);
                VertexBuffer { name, layout }
            })
    }

    /// Gives Mesa the very bytes that `array` was picked out of.
    pub fn define(
        &mut self,
        gl: &mut Tracker,
        array: &Array,
        role: Role,
        layout: ArrayLayout,
        bytes: &[u8],
    ) {
        assert!(
            Array::from_bytes(layout, array.len(), bytes)
                .is_ok_and(|same| same.len() == array.len())
        );
        self.arrays
            .get_or_upload((array.content_id(), role), |name| {
                upload(gl, ARRAY_BUFFER, name, bytes);
                VertexBuffer { name, layout }
            });
    }

    pub fn indices(&mut self, gl: &mut Tracker, indices: &Indices, is_whole: bool) -> IndexBuffer {
        self.indices
            .get_or_upload((indices.content_id(), is_whole), |name| {
                let strip = (is_whole && indices.primitive() == Primitive::Triangles)
                    .then(|| as_strip(indices.as_slice()))
                    .flatten();
                let (primitive, list) = match &strip {
                    Some(strip) => (Primitive::TriangleStrip, &strip[..]),
                    None => (indices.primitive(), indices.as_slice()),
                };
                let (index_type, index_size, bytes): (_, _, Vec<u8>) =
                    match list.iter().max().copied().unwrap_or(0) {
                        0..=0xff => (
                            UNSIGNED_BYTE,
                            1,
                            list.iter().map(|&index| index as u8).collect(),
                        ),
                        0x100..=0xffff => (
                            UNSIGNED_SHORT,
                            2,
                            list.iter()
                                .flat_map(|&index| (index as u16).to_ne_bytes())
                                .collect(),
                        ),
                        _ => (UNSIGNED_INT, 4, bytemuck::cast_slice(list).to_vec()),
                    };
                let name = INDEX_NAMES + name;
                upload(gl, ELEMENT_ARRAY_BUFFER, name, &bytes);
                let run_from = list
                    .first()
                    .copied()
                    .filter(|&first| (first..).zip(list).all(|(next, &index)| next == index));
                IndexBuffer {
                    name,
                    primitive,
                    index_type,
                    index_size,
                    len: list.len(),
                    run_from,
                }
            })
    }

    pub fn end_frame(&mut self, gl: &Gl) {
        // SAFETY: One name is read.
        let delete = |name: u32| unsafe { (gl.delete_buffers)(1, &name) };
        self.arrays.end_frame(|buffer| delete(buffer.name));
        self.indices.end_frame(|buffer| delete(buffer.name));
    }
}

fn upload(gl: &mut Tracker, target: u32, name: u32, bytes: &[u8]) {
    set!(gl, bind_buffer[target](name));
    // SAFETY: The pointer and the length are one slice's.
    unsafe {
        (gl.gl.buffer_data)(
            target,
            bytes.len() as isize,
            bytes.as_ptr().cast(),
            STATIC_DRAW,
        )
    };
}

/// The triangles as one strip, if they came from long strips. M3G stores those, and llvmpipe
/// transforms fewer vertices twice when it is given them.
fn as_strip(list: &[u32]) -> Option<Vec<u32>> {
    let mut strip = Vec::new();
    for &[a, b, c] in list.as_chunks().0 {
        let shared = if strip.len() % 2 == 0 { [a, b] } else { [b, a] };
        if !strip.ends_with(&shared) {
            if let Some(&last) = strip.last() {
                strip.push(last);
                strip.resize((strip.len() + 1).next_multiple_of(2), a);
            }
            strip.extend([a, b]);
        }
        strip.push(c);
    }
    (strip.len() * 2 < list.len()).then_some(strip)
}

//! Pointing Mesa at a draw's arrays, and drawing.

#![allow(unsafe_code)]

use std::ptr;

use m3g::gles::{Array, ArrayLayout, ComponentType, Draw, PointShape, Primitive, State};
use rustc_hash::FxHashMap;

use crate::buffers::{Buffers, Role, VertexBuffer};
use crate::gl::constants::*;
use crate::gl::{Matrix, Named, Tracker, set};
use crate::skinning::{Skinner, Vertex};
use crate::state::vertex_color;
use crate::{Api, Error};

pub(crate) struct Geometry {
    api: Api,
    pub buffers: Buffers,
    skinner: Skinner,
    faded_colors: Vec<[f32; 4]>,
    pointers: Pointers,
}

impl Geometry {
    pub fn new(api: Api) -> Self {
        Self {
            api,
            buffers: Buffers::new(api),
            skinner: Skinner::default(),
            faded_colors: Vec::new(),
            pointers: Pointers::default(),
        }
    }

    /// `draw` must come from a pass, which has checked its indices against its arrays.
    pub fn draw(&mut self, gl: &mut Tracker, state: &State, draw: &Draw<'_>) -> Result<(), Error> {
        let count = draw.indices.primitive_count();
        let primitives = draw.primitives.start..draw.primitives.end.min(count);
        if primitives.is_empty() {
            return Ok(());
        }
        gl.load_matrix(Matrix::Modelview, &draw.modelview);
        self.positions_and_normals(gl, state, draw);
        self.colors(gl, state, draw);
        for ((n, unit), array) in (0..).zip(&state.textures).zip(&draw.vertices.tex_coords) {
            self.attach(
                gl,
                Role::TexCoords(n),
                array.as_ref().filter(|_| unit.is_some()),
            );
        }
        let are_points = draw.indices.primitive() == Primitive::Points;
        // While sprites are on, Mesa replaces the coordinates of lines and triangles too.
        gl.switch(
            POINT_SPRITE_OES,
            are_points && state.points.shape == PointShape::Sprite,
        );
        let sizes = draw.vertices.point_sizes.as_ref().filter(|_| are_points);
        match self.api {
            Api::Es => self.attach(gl, Role::PointSizes, sizes),
            Api::Desktop if sizes.is_some() => {
                return Err(Error::Unsupported("point sizes on the desktop"));
            }
            Api::Desktop => {}
        }

        let is_whole = primitives.len() == count;
        let buffer = self.buffers.indices(gl, draw.indices, is_whole);
        let indices = match buffer.primitive {
            _ if is_whole => 0..buffer.len,
            Primitive::Points => primitives,
            Primitive::Lines => primitives.start * 2..primitives.end * 2,
            Primitive::Triangles => primitives.start * 3..primitives.end * 3,
            _ => return Err(Error::Unsupported("a part of a strip, a loop or a fan")),
        };
        let (mode, len) = (buffer.primitive.name(), indices.len() as i32);
        if let Some(first) = buffer.run_from {
            // SAFETY: Every enabled array was just set from this draw, and holds all its vertices.
            unsafe { (gl.gl.draw_arrays)(mode, first as i32 + indices.start as i32, len) };
        } else {
            set!(gl, bind_buffer[ELEMENT_ARRAY_BUFFER](buffer.name));
            let offset = ptr::without_provenance(indices.start * buffer.index_size);
            // SAFETY: As above, and the range lies within the bound indices.
            unsafe { (gl.gl.draw_elements)(mode, len, buffer.index_type, offset) };
        }
        Ok(())
    }

    fn positions_and_normals(&mut self, gl: &mut Tracker, state: &State, draw: &Draw<'_>) {
        let vertices = draw.vertices;
        let normals = vertices
            .normals
            .as_ref()
            .filter(|_| crate::state::uses_normals(state));
        let Some(skin) = &vertices.skin else {
            self.attach(gl, Role::Positions, Some(&vertices.positions));
            return self.attach(gl, Role::Normals, normals);
        };
        let normal = state.normal.extend(0.0).to_array();
        let skinned = self
            .skinner
            .skin(skin, &vertices.positions, normals, normal, draw.palette);
        let (start, stride) = (skinned.as_ptr().expose_provenance(), size_of::<Vertex>());
        let components = vertices.positions.components().max(3);
        self.pointers.set(
            gl,
            Role::Positions,
            Some(floats_at(start, components, stride)),
        );
        self.pointers.set(
            gl,
            Role::Normals,
            crate::state::uses_normals(state).then(|| floats_at(start + stride / 2, 3, stride)),
        );
    }

    fn colors(&mut self, gl: &mut Tracker, state: &State, draw: &Draw<'_>) {
        let uses_array = vertex_color(gl, state, draw);
        match draw.vertices.colors.as_ref().filter(|_| uses_array) {
            Some(colors) if draw.alpha_scale != 1.0 => {
                self.faded_colors.clear();
                self.faded_colors.extend(
                    Role::Colors
                        .floats(colors)
                        .map(|[r, g, b, a]| [r, g, b, a.clamp(0.0, 1.0) * draw.alpha_scale]),
                );
                let start = self.faded_colors.as_ptr().expose_provenance();
                self.pointers.set(
                    gl,
                    Role::Colors,
                    Some(floats_at(start, 4, size_of::<[f32; 4]>())),
                );
            }
            colors => self.attach(gl, Role::Colors, colors),
        }
    }

    fn attach(&mut self, gl: &mut Tracker, role: Role, array: Option<&Array>) {
        let buffer = array.map(|array| self.buffers.array(gl, array, role));
        self.pointers.set(gl, role, buffer);
    }
}

/// Floats in our own memory. With buffer 0, OpenGL takes the offset as an address.
fn floats_at(address: usize, components: usize, stride: usize) -> VertexBuffer {
    VertexBuffer {
        name: 0,
        layout: ArrayLayout::interleaved(ComponentType::Float, components, address, stride),
    }
}

/// Where each array points, or `None` if it is switched off.
#[derive(Default)]
struct Pointers(FxHashMap<Role, Option<VertexBuffer>>);

impl Pointers {
    fn set(&mut self, gl: &mut Tracker, role: Role, buffer: Option<VertexBuffer>) {
        if self.0.insert(role, buffer).flatten() == buffer {
            return;
        }
        let (array, unit) = match role {
            Role::Positions => (VERTEX_ARRAY, 0),
            Role::Normals => (NORMAL_ARRAY, 0),
            Role::Colors => (COLOR_ARRAY, 0),
            Role::TexCoords(unit) => (TEXTURE_COORD_ARRAY, unit),
            Role::PointSizes => (POINT_SIZE_ARRAY_OES, 0),
        };
        gl.switch_array(array, unit, buffer.is_some());
        let Some(VertexBuffer { name, layout }) = buffer else {
            return;
        };
        set!(gl, bind_buffer[ARRAY_BUFFER](name));
        if let Role::TexCoords(unit) = role {
            gl.select_array_unit(unit);
        }
        let (size, kind, stride) = (
            layout.components as i32,
            layout.component_type.name(),
            layout.stride as i32,
        );
        let start = ptr::with_exposed_provenance(layout.offset);
        // SAFETY: These only note the pointer. It is read by a draw, before which it is set again.
        unsafe {
            match role {
                Role::Positions => (gl.gl.vertex_pointer)(size, kind, stride, start),
                Role::Normals => (gl.gl.normal_pointer)(kind, stride, start),
                Role::Colors => (gl.gl.color_pointer)(size, kind, stride, start),
                Role::TexCoords(_) => (gl.gl.tex_coord_pointer)(size, kind, stride, start),
                Role::PointSizes => (gl.gl.point_size_pointer)(kind, stride, start),
            }
        }
    }
}

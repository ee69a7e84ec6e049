//! Remembers the last value of each piece of state, and passes on only the changes.

use m3g::glam::{Mat4, Vec4};
use m3g::gles::MAX_TEXTURE_UNITS;
use rustc_hash::FxHashMap;

use super::Gl;
use super::constants::*;

/// A piece of state: the function that sets it, as an offset in [`Gl`], and what selects it.
pub(crate) type Slot = (usize, [u32; 2]);

/// Calls a function unless its last call with the selectors in brackets had the same values.
macro_rules! set {
    ($tracker:expr, $function:ident $([$($selector:expr),+])? ($($value:expr),+)) => {{
        let selectors: &[u32] = &[$($($selector),+)?];
        let slot = $crate::gl::Tracker::slot(std::mem::offset_of!($crate::gl::Gl, $function), selectors);
        if $tracker.changes(slot, &[$(f64::from($value)),+]) {
            ($tracker.gl.$function)($($($selector,)+)? $($value),+);
        }
    }};
    ($tracker:expr, $function:ident [$($selector:expr),+] = $vector:expr) => {{
        let slot = $crate::gl::Tracker::slot(std::mem::offset_of!($crate::gl::Gl, $function), &[$($selector),+]);
        let vector: [f32; 4] = $vector.into();
        if $tracker.changes(slot, &vector.map(f64::from)) {
            ($tracker.gl.$function)($($selector,)+ &vector);
        }
    }};
}
pub(crate) use set;

macro_rules! slot {
    ($function:ident $(, $selector:expr)*) => {
        Self::slot(std::mem::offset_of!(Gl, $function), &[$($selector),*])
    };
}

#[derive(Clone, Copy)]
pub(crate) enum Matrix {
    Modelview,
    Projection,
    Texture(u32),
}

pub(crate) struct Tracker {
    pub gl: Gl,
    values: FxHashMap<Slot, [f64; 4]>,
    matrices: [Mat4; 2 + MAX_TEXTURE_UNITS],
}

impl Tracker {
    pub fn new(gl: Gl) -> Self {
        Self {
            gl,
            values: FxHashMap::default(),
            matrices: Default::default(),
        }
    }

    #[inline]
    pub fn slot(function: usize, selectors: &[u32]) -> Slot {
        (function, padded(selectors))
    }

    /// Notes the values, and tells whether they are new.
    #[inline]
    pub fn changes(&mut self, slot: Slot, values: &[f64]) -> bool {
        let values = padded(values);
        self.values.insert(slot, values) != Some(values)
    }

    /// `glEnable` or `glDisable`. Gives `on` back.
    pub fn switch(&mut self, capability: u32, on: bool) -> bool {
        if self.changes(slot!(enable, capability), &[on.into()]) {
            (if on { self.gl.enable } else { self.gl.disable })(capability);
        }
        on
    }

    /// Switches on what is `Some`, and gives it back.
    pub fn switch_some<T>(&mut self, capability: u32, setting: Option<T>) -> Option<T> {
        self.switch(capability, setting.is_some());
        setting
    }

    pub fn select_unit(&mut self, unit: u32) {
        set!(self, active_texture(TEXTURE0 + unit));
    }

    /// `glEnable` or `glDisable` of something that each texture unit has.
    pub fn switch_in_unit(&mut self, unit: u32, capability: u32, on: bool) {
        if self.changes(slot!(enable, capability, unit), &[on.into()]) {
            self.select_unit(unit);
            (if on { self.gl.enable } else { self.gl.disable })(capability);
        }
    }

    pub fn bind_texture(&mut self, unit: u32, kind: u32, texture: u32) {
        if self.changes(slot!(bind_texture, unit, kind), &[texture.into()]) {
            self.select_unit(unit);
            (self.gl.bind_texture)(kind, texture);
        }
    }

    pub fn tex_env(&mut self, unit: u32, name: u32, value: Vec4) {
        if self.changes(slot!(tex_env, name, unit), &value.to_array().map(f64::from)) {
            self.select_unit(unit);
            let target = if name == COORD_REPLACE_OES {
                POINT_SPRITE_OES
            } else {
                TEXTURE_ENV
            };
            (self.gl.tex_env)(target, name, &value.to_array());
        }
    }

    pub fn select_array_unit(&mut self, unit: u32) {
        set!(self, client_active_texture(TEXTURE0 + unit));
    }

    /// `unit` is 0 for all arrays but texture coordinates.
    pub fn switch_array(&mut self, array: u32, unit: u32, on: bool) {
        if self.changes(slot!(enable_client_state, array, unit), &[on.into()]) {
            self.select_array_unit(unit);
            (if on {
                self.gl.enable_client_state
            } else {
                self.gl.disable_client_state
            })(array);
        }
    }

    pub fn select_matrix(&mut self, matrix: Matrix) {
        let mode = match matrix {
            Matrix::Modelview => MODELVIEW,
            Matrix::Projection => PROJECTION,
            Matrix::Texture(unit) => {
                self.select_unit(unit);
                TEXTURE
            }
        };
        set!(self, matrix_mode(mode));
    }

    pub fn load_matrix(&mut self, matrix: Matrix, value: &Mat4) {
        let known = &mut self.matrices[match matrix {
            Matrix::Modelview => 0,
            Matrix::Projection => 1,
            Matrix::Texture(unit) => 2 + unit as usize,
        }];
        if known != value {
            *known = *value;
            self.select_matrix(matrix);
            (self.gl.load_matrix)(value.as_ref());
        }
    }

    /// Sets a light's position or direction, which OpenGL takes through the modelview matrix.
    pub fn light_in_eye_space(&mut self, light: u32, name: u32, value: Vec4) {
        if self.changes(slot!(light, light, name), &value.to_array().map(f64::from)) {
            self.load_matrix(Matrix::Modelview, &Mat4::IDENTITY);
            (self.gl.light)(light, name, &value.to_array());
        }
    }

    /// For when back faces have been given a stencil test of their own.
    pub fn forget_stencil_test(&mut self) {
        for slot in [slot!(stencil_func), slot!(stencil_op), slot!(stencil_mask)] {
            self.values.remove(&slot);
        }
    }

    /// Colour material overwrites these two for good.
    pub fn forget_material_colors(&mut self) {
        for name in [AMBIENT, DIFFUSE] {
            self.values.remove(&slot!(material, FRONT_AND_BACK, name));
        }
    }
}

#[inline]
fn padded<T: Copy + Default, const N: usize>(values: &[T]) -> [T; N] {
    std::array::from_fn(|n| values.get(n).copied().unwrap_or_default())
}

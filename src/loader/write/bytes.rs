//! The format's data types, as bytes.

use glam::{Mat4, Vec3};

use super::length;
use crate::loader::format::{Coded, RECORD_HEAD, RecordType};
use crate::scene::error::{ensure, fault};
use crate::scene::{Color, Crop, Result};

#[derive(Debug, Default)]
pub(super) struct Bytes(Vec<u8>);

/// Negative zero and denormals may not be stored, and become zero.
pub(super) fn flushed(value: f32) -> f32 {
    if value.abs() < f32::MIN_POSITIVE {
        0.0
    } else {
        value
    }
}

impl Bytes {
    pub fn into_vec(self) -> Vec<u8> {
        self.0
    }

    /// Writes a record of the fields that `fill` writes.
    pub fn record(
        &mut self,
        kind: RecordType,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.u8(kind
            .code()
            .ok_or_else(|| fault!(InvalidState, "a file cannot hold a {kind}"))?);
        self.u32(0);
        let start = self.0.len();
        fill(self)?;
        let size = length(self.0.len() - start)?;
        self.0[start + 1 - RECORD_HEAD..start].copy_from_slice(&size.to_le_bytes());
        Ok(())
    }

    pub fn raw(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    pub fn u8(&mut self, value: u8) {
        self.0.push(value);
    }

    pub fn u16(&mut self, value: u16) {
        self.raw(&value.to_le_bytes());
    }

    pub fn u32(&mut self, value: u32) {
        self.raw(&value.to_le_bytes());
    }

    pub fn i32(&mut self, value: i32) {
        self.raw(&value.to_le_bytes());
    }

    /// A count too great for its field makes the record too long, which is refused.
    pub fn count(&mut self, count: usize) {
        self.u32(count as u32);
    }

    pub fn list(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.raw(bytes);
    }

    pub fn bools<const N: usize>(&mut self, values: [bool; N]) {
        self.raw(&values.map(u8::from));
    }

    pub fn code(&mut self, value: impl Coded) {
        self.u8(value.encode() as u8);
    }

    pub fn fraction(&mut self, value: f32) {
        self.u8(Color::channel_from_f32(value));
    }

    pub fn rgb(&mut self, color: Color) {
        self.raw(&color.to_array()[..3]);
    }

    pub fn rgba(&mut self, color: Color) {
        self.raw(&color.to_array());
    }

    pub fn crop(
        &mut self,
        Crop {
            x,
            y,
            width,
            height,
        }: Crop,
    ) {
        [x, y, width, height]
            .into_iter()
            .for_each(|value| self.i32(value));
    }

    pub fn floats(&mut self, name: &str, values: &[f32]) -> Result<()> {
        for &value in values {
            ensure!(
                value.is_finite(),
                InvalidState,
                "its {name} holds {value}, which a file cannot"
            );
            self.raw(&flushed(value).to_le_bytes());
        }
        Ok(())
    }

    pub fn vec3(&mut self, name: &str, value: Vec3) -> Result<()> {
        self.floats(name, &value.to_array())
    }

    pub fn matrix(&mut self, name: &str, value: Mat4) -> Result<()> {
        self.floats(name, &value.transpose().to_cols_array())
    }
}

//! Reading the fields of one object, knowing at each step which field and byte that is.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;

use glam::{Mat4, Vec3};

use super::report::Report;
use crate::loader::format::{Coded, RecordType};
use crate::loader::{BytePosition, LoadError, LoadErrorKind};
use crate::scene::{Color, Version};

pub(super) type Result<T, E = LoadError> = std::result::Result<T, E>;

/// One object's data and its place in the file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a> {
    pub index: u32,
    pub kind: RecordType,
    pub version: Version,
    pub data: &'a [u8],
    /// Where `data` starts.
    pub position: BytePosition,
}

/// A field that has been read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub name: &'static str,
    offset: usize,
}

/// A cursor over a [`Record`]. Errors and repairs are placed at the field that was read last.
pub(super) struct Fields<'a> {
    record: Record<'a>,
    rest: &'a [u8],
    pub field: Field,
    file: &'a str,
    report: &'a mut Report,
    /// The last array of floats reported, so that it gives one warning and not one an element.
    reported_floats: Option<&'static str>,
}

impl<'a> Fields<'a> {
    pub fn new(record: Record<'a>, file: &'a str, report: &'a mut Report) -> Self {
        let field = Field {
            name: "length",
            offset: 0,
        };
        Self {
            record,
            rest: record.data,
            field,
            file,
            report,
            reported_floats: None,
        }
    }

    pub fn index(&self) -> u32 {
        self.record.index
    }

    /// Whether the file has the layouts of version 2.0.
    pub fn is_v2(&self) -> bool {
        self.record.version >= Version::V2
    }

    /// Gives an error this file, object, field and byte.
    pub fn place(&self, error: impl Into<LoadError>) -> LoadError {
        let Record {
            index,
            kind,
            version,
            position,
            ..
        } = self.record;
        let error = error
            .into()
            .in_file(self.file)
            .in_object(index, kind, version);
        error
            .in_field(self.field.name)
            .at(position.plus(self.field.offset))
    }

    /// An error whose message is the field's name followed by `complaint`.
    pub fn error(&self, kind: LoadErrorKind, complaint: impl Display) -> LoadError {
        self.place(LoadError::new(
            kind,
            format_args!("{} {complaint}", self.field.name),
        ))
    }

    pub fn invalid(&self, complaint: impl Display) -> LoadError {
        self.error(LoadErrorKind::Value, complaint)
    }

    /// Reports a fault that the caller goes on to repair, unless this returns it.
    pub fn repair(&mut self, fault: LoadError, repair: impl Display) -> Result<()> {
        self.report.repair(fault, repair)
    }

    /// [`Self::repair`] for a value that the field may not hold.
    pub fn repair_value(&mut self, complaint: impl Display, repair: impl Display) -> Result<()> {
        self.repair(self.invalid(complaint), repair)
    }

    /// [`Self::repair_value`] for a fault that phones let pass.
    pub fn tolerate_value(&mut self, complaint: impl Display, repair: impl Display) -> Result<()> {
        self.report.tolerate(self.invalid(complaint), repair)
    }

    /// Says that something valid is not supported, and what becomes of it.
    pub fn unsupported(&mut self, what: &str, outcome: &str) {
        let message = format_args!("{what} are not supported");
        self.report.skip(
            self.place(LoadError::new(LoadErrorKind::Unsupported, message)),
            outcome,
        );
    }

    /// Reports a fault that has no repair. Only validation goes on, with any stand-in.
    pub fn fail(&mut self, fault: LoadError) -> Result<()> {
        self.report.fail(fault)
    }

    fn begin(&mut self, name: &'static str) {
        self.field = Field {
            name,
            offset: self.record.data.len() - self.rest.len(),
        };
    }

    fn overrun(&self, needed: impl Display) -> LoadError {
        let left = self.rest.len();
        let complaint = format_args!("needs {needed} bytes, but the object has only {left} left");
        self.error(LoadErrorKind::Structure, complaint)
    }

    /// Tests that `count` elements of `size` bytes each are there, before anything is allocated.
    pub fn expect(&self, count: u32, size: u64) -> Result<usize> {
        let needed = u128::from(count) * u128::from(size);
        if needed > self.rest.len() as u128 {
            return Err(self.overrun(needed));
        }
        Ok(count as usize)
    }

    pub fn bytes(&mut self, name: &'static str, length: usize) -> Result<&'a [u8]> {
        self.begin(name);
        self.rest
            .split_off(..length)
            .ok_or_else(|| self.overrun(length))
    }

    pub fn array<const N: usize>(&mut self, name: &'static str) -> Result<[u8; N]> {
        self.begin(name);
        let (bytes, rest) = self
            .rest
            .split_first_chunk()
            .ok_or_else(|| self.overrun(N))?;
        self.rest = rest;
        Ok(*bytes)
    }

    pub fn u8(&mut self, name: &'static str) -> Result<u8> {
        self.array(name).map(u8::from_le_bytes)
    }

    pub fn u16(&mut self, name: &'static str) -> Result<u16> {
        self.array(name).map(u16::from_le_bytes)
    }

    pub fn u32(&mut self, name: &'static str) -> Result<u32> {
        self.array(name).map(u32::from_le_bytes)
    }

    pub fn i32(&mut self, name: &'static str) -> Result<i32> {
        self.array(name).map(i32::from_le_bytes)
    }

    /// The count before a list whose elements take at least `size` bytes each.
    pub fn count(&mut self, name: &'static str, size: u64) -> Result<usize> {
        let count = self.u32(name)?;
        self.expect(count, size)
    }

    /// A count and then that many elements of `size` bytes, undecoded.
    pub fn list(&mut self, name: &'static str, size: usize) -> Result<&'a [u8]> {
        let length = self.count(name, size as u64)? * size;
        self.rest
            .split_off(..length)
            .ok_or_else(|| self.overrun(length))
    }

    pub fn bool(&mut self, name: &'static str) -> Result<bool> {
        let byte = self.u8(name)?;
        if byte > 1 {
            self.repair_value(
                format_args!("is {byte}, but a boolean is 0 or 1"),
                "read as true",
            )?;
        }
        Ok(byte != 0)
    }

    /// A byte that stands for a value from 0 to 1.
    pub fn fraction(&mut self, name: &'static str) -> Result<f32> {
        Ok(f32::from(self.u8(name)?) / 255.0)
    }

    pub fn rgb(&mut self, name: &'static str) -> Result<Color> {
        self.array::<3>(name).map(Color::from)
    }

    pub fn rgba(&mut self, name: &'static str) -> Result<Color> {
        self.array::<4>(name).map(Color::from)
    }

    pub fn code<T: Coded>(&mut self, name: &'static str) -> Result<T> {
        let code = self.u8(name)?;
        self.decode(code.into())
    }

    /// A constant on which no later field depends. The repair of an unknown one is `usual`.
    pub fn code_or<T: Coded + Debug>(&mut self, name: &'static str, usual: T) -> Result<T> {
        let code = self.u8(name)?;
        self.decode_or(code.into(), usual)
    }

    pub fn decode_or<T: Coded + Debug>(&mut self, code: u32, usual: T) -> Result<T> {
        self.decode(code).or_else(|fault| {
            let meant = T::decode(code, Version::V2).unwrap_or(usual);
            self.repair(fault, format_args!("read as {meant:?}"))
                .map(|()| meant)
        })
    }

    /// A constant that is stored in 16 bits.
    pub fn wide_code<T: Coded>(&mut self, name: &'static str) -> Result<T> {
        let code = self.u16(name)?;
        self.decode(code.into())
    }

    pub fn decode<T: Coded>(&self, code: u32) -> Result<T> {
        T::decode(code, self.record.version)
            .ok_or_else(|| self.invalid(format_args!("has the unknown value {code}")))
    }

    /// A float as it is stored, for a caller that has its own repair for NaN.
    pub fn f32_or_nan(&mut self, name: &'static str) -> Result<f32> {
        let value = self.array(name).map(f32::from_le_bytes)?;
        if value.is_normal() || value.to_bits() == 0 || value.is_nan() {
            return Ok(value);
        }
        let (what, repaired) = match value {
            0.0 => ("negative zero (-0)", 0.0),
            _ if value.is_infinite() => ("infinity", f32::MAX.copysign(value)),
            _ => ("a denormal", 0.0),
        };
        if self.reported_floats.replace(name) != Some(name) {
            let complaint = format_args!("holds {what}, which is not a legal float");
            self.repair_value(complaint, format_args!("read as {repaired:?}"))?;
        }
        Ok(repaired)
    }

    pub fn f32(&mut self, name: &'static str) -> Result<f32> {
        let value = self.f32_or_nan(name)?;
        if value.is_nan() {
            self.fail(self.invalid("holds NaN, which is not a legal float"))?;
            return Ok(1.0);
        }
        Ok(value)
    }

    pub fn floats<const N: usize>(&mut self, name: &'static str) -> Result<[f32; N]> {
        self.several(name, Self::f32)
    }

    /// Reads `N` floats as one field.
    pub fn several<const N: usize>(
        &mut self,
        name: &'static str,
        read: impl Fn(&mut Self, &'static str) -> Result<f32>,
    ) -> Result<[f32; N]> {
        self.begin(name);
        let field = self.field;
        let mut values = [0.0; N];
        for value in &mut values {
            *value = read(self, name)?;
        }
        self.field = field;
        Ok(values)
    }

    pub fn vec3(&mut self, name: &'static str) -> Result<Vec3> {
        self.floats(name).map(Vec3::from_array)
    }

    pub fn matrix(&mut self, name: &'static str) -> Result<Mat4> {
        Ok(Mat4::from_cols_array(&self.floats(name)?).transpose())
    }

    /// Holds the field just read to `range`. The repair is the nearest value inside.
    pub fn clamp<T>(&mut self, value: T, range: RangeInclusive<T>) -> Result<T>
    where
        T: PartialOrd + Copy + Display,
    {
        let (least, most) = range.into_inner();
        let (side, bound) = match value {
            _ if value < least => ("least", least),
            _ if value > most => ("most", most),
            _ => return Ok(value),
        };
        let complaint = format_args!("is {value}, but must be at {side} {bound}");
        self.repair_value(complaint, format_args!("read as {bound}"))?;
        Ok(bound)
    }

    /// An unsigned field that stands for a Java `int` from 0 up.
    pub fn natural(&mut self, name: &'static str) -> Result<i32> {
        let value = self.u32(name)?;
        self.clamp(value, 0..=i32::MAX.cast_unsigned())
            .map(u32::cast_signed)
    }

    pub fn i32_in(&mut self, name: &'static str, range: RangeInclusive<i32>) -> Result<i32> {
        let value = self.i32(name)?;
        self.clamp(value, range)
    }

    pub fn f32_in(&mut self, name: &'static str, range: RangeInclusive<f32>) -> Result<f32> {
        let value = self.f32(name)?;
        self.clamp(value, range)
    }

    pub fn string(&mut self, name: &'static str) -> Result<String> {
        self.begin(name);
        let length = self.rest.iter().position(|&byte| byte == 0);
        let text = &self.rest[..length.unwrap_or(self.rest.len())];
        self.rest = self.rest.get(text.len() + 1..).unwrap_or_default();
        if length.is_none() {
            let fault = self.error(LoadErrorKind::Structure, "does not end with a zero byte");
            self.repair(fault, "read to the end of the object")?;
        }
        if str::from_utf8(text).is_err() {
            self.tolerate_value("is not UTF-8", "the bytes that are not were replaced")?;
        }
        Ok(String::from_utf8_lossy(text).into_owned())
    }

    /// The bytes that have not been read.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn skip_rest(&mut self) {
        self.rest = &[];
    }

    pub fn is_spent(&self) -> bool {
        self.rest.is_empty()
    }

    /// Tests that the fields have used the data up.
    pub fn finish(&mut self) -> Result<()> {
        let left = self.rest.len();
        if left == 0 {
            return Ok(());
        }
        self.begin("length");
        let complaint = format_args!("leaves {left} bytes over after the last field");
        self.repair(
            self.error(LoadErrorKind::Structure, complaint),
            "they are ignored",
        )
    }
}

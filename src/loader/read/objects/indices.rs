//! Index buffers.

use super::{Made, Reader, Result};
use crate::loader::format::indices::{DIFFERENCES, EXPLICIT, U8, U16, U32};
use crate::scene::{IndexBuffer, MAX_VERTICES, PrimitiveType, TriangleStripArray};

pub(super) fn strips(r: &mut Reader<'_>) -> Made {
    if r.is_v2() {
        return Layout::read(r)?.add(r, true);
    }
    let encoding = r.u8("encoding")?;
    let size = width(r, encoding, EXPLICIT)?;
    let is_explicit = encoding & EXPLICIT != 0;
    let stored = if is_explicit {
        r.list("indices", size)?
    } else {
        r.bytes("start index", size)?
    };
    let mut numbers = stored.chunks_exact(size).map(little_endian);
    r.spend(numbers.len(), 2)?;
    let indices_field = r.field;
    let lengths: Vec<u32> = r
        .list("strip lengths", 4)?
        .chunks_exact(4)
        .map(little_endian)
        .collect();
    r.spend(lengths.len(), 4)?;
    if let Some((place, index)) = (0u64..)
        .zip(numbers.clone())
        .find(|&(_, index)| index > u16::MAX.into())
    {
        let lengths_field = std::mem::replace(&mut r.field, indices_field);
        let complaint = format_args!("reach {index}, but may be at most {}", u16::MAX);
        if place < lengths.iter().copied().map(u64::from).sum() {
            r.repair_value(complaint, DRAWS_NOTHING)?;
            return nothing(r);
        }
        r.tolerate_value(complaint, "no strip uses it")?;
        r.field = lengths_field;
    }
    let first = numbers.clone().next().unwrap_or(0);
    let strips = if is_explicit {
        TriangleStripArray::new(
            numbers
                .clone()
                .map(|index| index as u16)
                .collect::<Vec<_>>(),
            &*lengths,
        )
    } else {
        TriangleStripArray::implicit(first, &*lengths)
    };
    let strips = match r.repair_or_fail(strips, "only the whole triangles are kept")? {
        Some(strips) => Some(strips),
        None if is_explicit => salvage(&mut numbers, &lengths),
        None => salvage(&mut (first..MAX_VERTICES as u32), &lengths),
    };
    let Some(strips) = strips else {
        return nothing(r);
    };
    // Drawing and picking keep the triangles as a list.
    r.spend(strips.index_count(), 2)?;
    Ok(r.add(strips))
}

const DRAWS_NOTHING: &str = "its submeshes draw nothing";

/// One triangle without area, which keeps the numbers of a mesh's other submeshes as they are.
fn nothing(r: &mut Reader<'_>) -> Made {
    Ok(r.add(r.check(TriangleStripArray::new([0; 3], [3]))?))
}

/// Cuts strips from `indices` for as long as they last, and drops those too short for a triangle.
fn salvage(indices: &mut dyn Iterator<Item = u32>, lengths: &[u32]) -> Option<TriangleStripArray> {
    let (mut kept, mut kept_lengths) = (Vec::new(), Vec::new());
    for &length in lengths {
        let start = kept.len();
        kept.extend(
            (&mut *indices)
                .take(length as usize)
                .map(|index| index as u16),
        );
        match kept.len() - start {
            ..3 => kept.truncate(start),
            length => kept_lengths.push(length as u32),
        }
    }
    TriangleStripArray::new(kept, kept_lengths).ok()
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes
        .iter()
        .rev()
        .fold(0, |number, &byte| number << 8 | u32::from(byte))
}

/// The bytes of each number, by an encoding that may have `flags` besides.
fn width(r: &Reader<'_>, encoding: u8, flags: u8) -> Result<usize> {
    match encoding & !flags {
        U32 => Ok(4),
        U8 => Ok(1),
        U16 => Ok(2),
        _ => Err(r
            .invalid(format_args!("has the unknown value {encoding}"))
            .into()),
    }
}

pub(super) fn buffer(r: &mut Reader<'_>) -> Made {
    Layout::read(r)?.add(r, false)
}

/// An index buffer of version 2.0, as it is stored.
struct Layout {
    primitive_type: PrimitiveType,
    grouping: Grouping,
    indices: Vec<u32>,
}

enum Grouping {
    /// So many separate primitives.
    List(u32),
    Strips(Vec<u32>),
    OneStrip,
}

impl Grouping {
    fn read(r: &mut Reader<'_>) -> Result<Self> {
        /// Unknown to the other sources, and what the only known exporter writes for one strip.
        const ONE_STRIP: u8 = 131;
        let encoding = r.u8("strip encoding")?;
        if encoding == ONE_STRIP {
            return Ok(Self::OneStrip);
        }
        let size = width(r, encoding, EXPLICIT)?;
        let count = little_endian(r.bytes("primitive count", size)?);
        if encoding & EXPLICIT == 0 {
            return Ok(Self::List(count));
        }
        let count = r.expect(count, size as u64)?;
        r.spend(count, 4)?;
        Ok(Self::Strips(
            r.bytes("strip lengths", count * size)?
                .chunks_exact(size)
                .map(little_endian)
                .collect(),
        ))
    }

    fn index_count(&self, primitive_type: PrimitiveType) -> u64 {
        match self {
            Self::List(count) => u64::from(*count) * primitive_type.vertex_count() as u64,
            Self::Strips(lengths) => lengths.iter().copied().map(u64::from).sum(),
            Self::OneStrip => 0,
        }
    }
}

impl Layout {
    fn read(r: &mut Reader<'_>) -> Result<Self> {
        let encoding = r.u8("encoding")?;
        let is_explicit = encoding & EXPLICIT != 0;
        let size = width(
            r,
            encoding,
            if is_explicit {
                EXPLICIT | DIFFERENCES
            } else {
                0
            },
        )?;
        r.bool("immutable flag")?;
        let (primitive_type, mut grouping) = (r.code("primitive type")?, Grouping::read(r)?);
        let needed = grouping.index_count(primitive_type);
        let indices = if is_explicit {
            let stored = r
                .list("indices", size)?
                .chunks_exact(size)
                .map(little_endian);
            r.spend(stored.len(), 4)?;
            if encoding & DIFFERENCES == 0 {
                stored.collect()
            } else {
                running_sums(stored, size)
            }
        } else {
            let first = little_endian(r.bytes("start index", size)?);
            let end = (u64::from(first) + needed).min(1 << u16::BITS) as u32;
            r.spend(end.saturating_sub(first) as usize, 4)?;
            Vec::from_iter(first..end)
        };
        // That exporter also writes one strip's length in a byte, and stray memory after it.
        let count = indices.len() as u32;
        if is_explicit
            && needed > count.into()
            && matches!(&grouping, Grouping::Strips(lengths) if lengths[0] == count % 256)
        {
            grouping = Grouping::OneStrip;
        }
        Ok(Self {
            primitive_type,
            grouping,
            indices,
        })
    }

    fn add(self, r: &mut Reader<'_>, is_strip_array: bool) -> Made {
        let Self {
            primitive_type,
            grouping,
            mut indices,
        } = self;
        let (needed, size) = (
            grouping.index_count(primitive_type),
            primitive_type.vertex_count(),
        );
        let is_short = needed > indices.len() as u64;
        if is_short {
            r.repair_value(
                format_args!(
                    "give {} indices, but the primitives take {needed}",
                    indices.len()
                ),
                "only the whole primitives are kept",
            )?;
        }
        let lengths = match grouping {
            Grouping::List(_) => {
                indices.truncate(needed.min((indices.len() / size * size) as u64) as usize);
                if indices.is_empty() {
                    return nothing(r);
                }
                None
            }
            Grouping::Strips(lengths) if is_short => {
                Some(whole_strips(&lengths, indices.len() as u32, size as u32))
            }
            Grouping::Strips(lengths) => Some(lengths),
            Grouping::OneStrip => Some(vec![indices.len() as u32]),
        };
        if let Some(lengths) = &lengths {
            indices.truncate(lengths.iter().map(|&length| length as usize).sum());
        }
        if let Some(index) = indices.iter().find(|&&index| index > u16::MAX.into()) {
            let complaint = format_args!("reach {index}, but may be at most {}", u16::MAX);
            r.repair_value(complaint, DRAWS_NOTHING)?;
            return nothing(r);
        }
        // Drawing and picking keep the primitives as a list.
        r.spend(indices.len(), 4 * size as u64)?;
        let made = match lengths {
            Some(lengths) if is_strip_array && primitive_type == PrimitiveType::Triangles => {
                let narrow = Vec::from_iter(indices.iter().map(|&index| index as u16));
                TriangleStripArray::new(narrow, lengths).map(|strips| r.add(strips))
            }
            Some(lengths) => {
                IndexBuffer::strips(primitive_type, indices, lengths).map(|buffer| r.add(buffer))
            }
            None => IndexBuffer::list(primitive_type, indices).map(|buffer| r.add(buffer)),
        };
        match r.repair_or_fail(made, DRAWS_NOTHING)? {
            Some(buffer) => Ok(buffer),
            None => nothing(r),
        }
    }
}

/// Signed steps of `size` bytes, summed from 0. Those of 16 bits wrap, so that they reach every index.
fn running_sums(steps: impl Iterator<Item = u32>, size: usize) -> Vec<u32> {
    let sums = steps.scan(0_u32, |sum, step| {
        *sum = match size {
            1 => sum.wrapping_add_signed((step as i8).into()),
            2 => (*sum + step) & u32::from(u16::MAX),
            _ => sum.wrapping_add(step),
        };
        Some(*sum)
    });
    sums.collect()
}

/// The strips that `supply` indices reach, the last cut short if it still holds a primitive.
fn whole_strips(lengths: &[u32], mut supply: u32, least: u32) -> Vec<u32> {
    let reached = lengths.iter().map(|&length| {
        let length = length.min(supply);
        supply -= length;
        length
    });
    reached.take_while(|&length| length >= least).collect()
}

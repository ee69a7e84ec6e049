//! The few operations that `fearless_simd` does not name, each in the best form that a level has.

use std::ops::{BitAnd, BitOr, Shl};

use fearless_simd::{Level, f32x8, u32x4, u32x8};

use super::lanes::*;
#[cfg(target_arch = "x86_64")]
use super::x86;

/// `a · b / 2¹⁵`, rounded to nearest.
#[inline(always)]
pub(in crate::gles) fn mul_fraction<S: Simd>(a: Pairs<S>, b: Pairs<S>) -> Pairs<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(product) = x86::mul_fraction(a, b) {
        return product;
    }
    let (low, high) = a.widening_mul(b);
    ((low + 0x4000) >> 15).narrow((high + 0x4000) >> 15)
}

/// The greater of the two, and `floor` where either is NaN, for which `max` may give either operand.
#[inline(always)]
pub(in crate::gles) fn at_least<S: Simd>(
    value: Floats<S>,
    floor: impl SimdInto<Floats<S>, S>,
) -> Floats<S> {
    let floor = floor.simd_into(value.simd);
    #[cfg(target_arch = "x86_64")]
    if let Some(greater) = x86::at_least(value, floor) {
        return greater;
    }
    value.simd_gt(floor).select(value, floor)
}

/// Rounds toward zero. NaN, and whatever does not fit, gives the least integer.
#[inline(always)]
pub(in crate::gles) fn truncate_or_least<S: Simd>(value: Floats<S>) -> Ints<S> {
    // That is what x86 does by itself.
    if cfg!(target_arch = "x86_64") && has_permute(value.simd) {
        return Ints::truncate_from(value);
    }
    let fits = value.abs().simd_lt(-(i32::MIN as f32));
    fits.select(Ints::truncate_from(value), i32::MIN.splat(value.simd))
}

/// Two values, each held to sixteen bits with a sign, as the halves of a lane.
#[inline(always)]
pub(in crate::gles) fn saturating_pair<S: Simd>(low: Ints<S>, high: Ints<S>) -> Pairs<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(pairs) = x86::saturating_pair(low, high) {
        return pairs;
    }
    let (least, most) = (i32::from(i16::MIN), i32::from(i16::MAX));
    (low.max(least).min(most) & 0xffff | high.max(least).min(most) << 16).bitcast()
}

/// Whether the level has vector instructions of its own, and so a quick [`permute`].
#[inline(always)]
pub(in crate::gles) fn has_permute<S: Simd>(simd: S) -> bool {
    !matches!(simd.level(), Level::Fallback(_))
}

/// Asks for an item to be brought into the cache. The index need not be in range.
#[inline(always)]
pub(in crate::gles) fn prefetch<S: Simd, T>(simd: S, items: *const T, index: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(token) = simd.level().as_sse4_2() {
        x86::prefetch(token, items.wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (simd, items, index);
}

/// For each lane, the entry of `table` that the low four bits of its index name.
#[inline(always)]
pub(in crate::gles) fn permute<S: Simd>(table: Words<S>, indices: Words<S>) -> Words<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(entries) = x86::permute(table, indices) {
        return entries;
    }
    if has_permute(table.simd) {
        // The table look-ups of NEON, SSE and WebAssembly take an index for each byte.
        let bytes = (indices & (LANES as u32 - 1)) * 0x0404_0404 + u32::from_ne_bytes([0, 1, 2, 3]);
        return table.swizzle_dyn(bytes.to_bytes());
    }
    let mut entries = [0; LANES];
    for (entry, index) in entries.iter_mut().zip(indices.as_array()) {
        *entry = table[*index as usize % LANES];
    }
    entries.simd_into(table.simd)
}

/// Writes the chosen lanes one after another, and gives their number. All sixteen places may change.
#[inline(always)]
pub(in crate::gles) fn store_chosen<S: Simd>(
    values: Words<S>,
    chosen: Mask<S>,
    places: &mut [u32],
) -> usize {
    let places = &mut places[..LANES];
    #[cfg(target_arch = "x86_64")]
    if values.simd.level().as_avx512().is_some() {
        values.compress(chosen).store_slice(places);
        return bits(chosen).count_ones() as usize;
    }
    let ((low, high), (in_low, in_high)) = (values.split(), values.simd.split_mask32x16(chosen));
    let middle = (in_low.to_bitmask() as u8).count_ones() as usize;
    low.compress(in_low).store_slice(&mut places[..LANES / 2]);
    high.compress(in_high)
        .store_slice(&mut places[middle..][..LANES / 2]);
    middle + (in_high.to_bitmask() as u8).count_ones() as usize
}

/// Treats each quarter of the four vectors as a 4×4 matrix with a row in each, and transposes it.
#[inline(always)]
pub(in crate::gles) fn transpose_within_quarters<S: Simd>(rows: [Words<S>; 4]) -> [Words<S>; 4] {
    #[cfg(target_arch = "x86_64")]
    if let Some(columns) = x86::transpose_within_quarters(rows) {
        return columns;
    }
    let rows = [
        quarters(rows[0]),
        quarters(rows[1]),
        quarters(rows[2]),
        quarters(rows[3]),
    ];
    let mut columns = rows;
    for quarter in 0..4 {
        let (low_even, high_even) = rows[0][quarter].interleave(rows[2][quarter]);
        let (low_odd, high_odd) = rows[1][quarter].interleave(rows[3][quarter]);
        (columns[0][quarter], columns[1][quarter]) = low_even.interleave(low_odd);
        (columns[2][quarter], columns[3][quarter]) = high_even.interleave(high_odd);
    }
    [
        join(columns[0]),
        join(columns[1]),
        join(columns[2]),
        join(columns[3]),
    ]
}

/// Where the four words of a lane are, among the 64 that [`transpose_within_quarters`] gives.
#[inline(always)]
pub(in crate::gles) fn place_in_group<T>(lane: T) -> T
where
    T: Copy + BitAnd<u32, Output = T> + BitOr<Output = T> + Shl<u32, Output = T>,
{
    (lane & 3) << 4 | lane & 12
}

/// From the four words of each of eight lanes to a vector for each word.
#[inline(always)]
pub(in crate::gles) fn transpose_eight<S: Simd>(simd: S, quads: [&[f32]; 8]) -> [f32x8<S>; 4] {
    let mut rows = [u32x8::splat(simd, 0); 4];
    for (n, row) in rows.iter_mut().enumerate() {
        let (low, high) = (
            bytemuck::cast_slice(quads[n]),
            bytemuck::cast_slice(quads[n + 4]),
        );
        *row = u32x4::from_slice(simd, low).combine(u32x4::from_slice(simd, high));
    }
    #[cfg(target_arch = "x86_64")]
    if let Some([a, b, c, d]) = x86::transpose_half(rows) {
        return [a.bitcast(), b.bitcast(), c.bitcast(), d.bitcast()];
    }
    let [a, b, c, d] = rows;
    let [a, b, c, d] =
        transpose_within_quarters([a.combine(a), b.combine(b), c.combine(c), d.combine(d)]);
    [
        a.split().0.bitcast(),
        b.split().0.bitcast(),
        c.split().0.bitcast(),
        d.split().0.bitcast(),
    ]
}

/// Treats the sixteen quarters of the four vectors as a 4×4 matrix, and transposes it.
#[inline(always)]
pub(in crate::gles) fn transpose_quarters<S: Simd>(rows: [Words<S>; 4]) -> [Words<S>; 4] {
    let [a, b, c, d] = [
        quarters(rows[0]),
        quarters(rows[1]),
        quarters(rows[2]),
        quarters(rows[3]),
    ];
    [
        join([a[0], b[0], c[0], d[0]]),
        join([a[1], b[1], c[1], d[1]]),
        join([a[2], b[2], c[2], d[2]]),
        join([a[3], b[3], c[3], d[3]]),
    ]
}

type Quarter<S> = u32x4<S>;

#[inline(always)]
fn quarters<S: Simd>(vector: Words<S>) -> [Quarter<S>; 4] {
    let (low, high) = vector.split();
    let ((a, b), (c, d)) = (low.split(), high.split());
    [a, b, c, d]
}

#[inline(always)]
pub(in crate::gles) fn join<S: Simd>([a, b, c, d]: [Quarter<S>; 4]) -> Words<S> {
    a.combine(b).combine(c.combine(d))
}

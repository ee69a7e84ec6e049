//! The few operations that `fearless_simd` does not name, each in the best form that a level has.

use fearless_simd::{Level, u32x8};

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

/// The entries that a permute chooses among at full speed. Kernels may divide their work by it, if
/// every division gives the same bytes.
#[inline(always)]
pub(in crate::gles) fn permute_width<S: Simd>(simd: S) -> usize {
    match simd.level() {
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(_) => LANES,
        #[cfg(target_arch = "aarch64")]
        Level::Neon(_) => LANES,
        Level::Fallback(_) => LANES,
        _ => LANES / 2,
    }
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
        return table.swizzle_dyn(byte_indices(indices & (LANES as u32 - 1)).to_bytes());
    }
    let mut entries = [0; LANES];
    for (entry, index) in entries.iter_mut().zip(indices.as_array()) {
        *entry = table[*index as usize % LANES];
    }
    entries.simd_into(table.simd)
}

/// [`permute`] for indices that all lie in the same aligned run of [`permute_width`] entries as `near`.
#[inline(always)]
pub(in crate::gles) fn permute_near<S: Simd>(
    table: &Lanes<f32>,
    near: usize,
    indices: Words<S>,
) -> Floats<S> {
    const HALF: usize = LANES / 2;
    let simd = indices.simd;
    if permute_width(simd) == LANES {
        return permute(table.get(simd).bitcast(), indices).bitcast();
    }
    let table: u32x8<S> =
        fearless_simd::f32x8::from_slice(simd, &table[near & HALF..][..HALF]).bitcast();
    #[cfg(target_arch = "x86_64")]
    if let Some(entries) = x86::permute_half(table, indices) {
        return entries.bitcast();
    }
    let (low, high) = byte_indices(indices & (HALF as u32 - 1)).split();
    table
        .swizzle_dyn(low.to_bytes())
        .combine(table.swizzle_dyn(high.to_bytes()))
        .bitcast()
}

/// The indices of the four bytes of each word, for the table look-ups of NEON, SSE and WebAssembly.
#[inline(always)]
fn byte_indices<S: Simd>(words: Words<S>) -> Words<S> {
    words * 0x0404_0404 + u32::from_ne_bytes([0, 1, 2, 3])
}

/// Writes the chosen lanes one after another, and gives their number. All sixteen places may change.
#[inline(always)]
pub(in crate::gles) fn store_chosen<S: Simd>(
    values: Words<S>,
    chosen: Mask<S>,
    places: &mut [u32],
) -> usize {
    let places = &mut places[..LANES];
    if permute_width(values.simd) == LANES {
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

type Quarter<S> = fearless_simd::u32x4<S>;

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

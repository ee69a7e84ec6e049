//! The x86 instructions behind [`native`](super::native). Each gives `None` at a level that lacks it.

use std::arch::x86_64::*;

use fearless_simd::{f32x4, f32x8, i16x8, i16x16, kernel, u32x8};

use super::lanes::*;

#[inline(always)]
pub fn mul_fraction<S: Simd>(a: Pairs<S>, b: Pairs<S>) -> Option<Pairs<S>> {
    if let Some(token) = a.simd.level().as_avx512() {
        return Some(mul_fraction_512(token, a.into(), b.into()).simd_into(a.simd));
    }
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    Some(mul_fraction_half(a_low, b_low)?.combine(mul_fraction_half(a_high, b_high)?))
}

#[inline(always)]
fn mul_fraction_half<S: Simd>(a: i16x16<S>, b: i16x16<S>) -> Option<i16x16<S>> {
    let simd = a.simd;
    if let Some(token) = simd.level().as_avx2() {
        return Some(mul_fraction_256(token, a.into(), b.into()).simd_into(simd));
    }
    let token = simd.level().as_sse4_2()?;
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    let low: i16x8<S> = mul_fraction_128(token, a_low.into(), b_low.into()).simd_into(simd);
    let high: i16x8<S> = mul_fraction_128(token, a_high.into(), b_high.into()).simd_into(simd);
    Some(low.combine(high))
}

#[inline(always)]
pub fn at_least<S: Simd>(a: Floats<S>, b: Floats<S>) -> Option<Floats<S>> {
    if let Some(token) = a.simd.level().as_avx512() {
        return Some(max_512(token, a.into(), b.into()).simd_into(a.simd));
    }
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    Some(at_least_half(a_low, b_low)?.combine(at_least_half(a_high, b_high)?))
}

#[inline(always)]
fn at_least_half<S: Simd>(a: f32x8<S>, b: f32x8<S>) -> Option<f32x8<S>> {
    let simd = a.simd;
    if let Some(token) = simd.level().as_avx2() {
        return Some(max_256(token, a.into(), b.into()).simd_into(simd));
    }
    let token = simd.level().as_sse4_2()?;
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    let low: f32x4<S> = max_128(token, a_low.into(), b_low.into()).simd_into(simd);
    let high: f32x4<S> = max_128(token, a_high.into(), b_high.into()).simd_into(simd);
    Some(low.combine(high))
}

#[inline(always)]
pub fn permute<S: Simd>(table: Words<S>, indices: Words<S>) -> Option<Words<S>> {
    let simd = table.simd;
    if let Some(token) = simd.level().as_avx512() {
        return Some(permute_512(token, table.into(), indices.into()).simd_into(simd));
    }
    let token = simd.level().as_avx2()?;
    let ((first, second), (low, high)) = (table.split(), indices.split());
    let low: u32x8<S> = permute_256(token, first.into(), second.into(), low.into()).simd_into(simd);
    let high: u32x8<S> =
        permute_256(token, first.into(), second.into(), high.into()).simd_into(simd);
    Some(low.combine(high))
}

#[inline(always)]
pub fn permute_half<S: Simd>(table: u32x8<S>, indices: Words<S>) -> Option<Words<S>> {
    let (simd, (low, high)) = (table.simd, indices.split());
    let token = simd.level().as_avx2()?;
    let low: u32x8<S> = permute_half_256(token, table.into(), low.into()).simd_into(simd);
    let high: u32x8<S> = permute_half_256(token, table.into(), high.into()).simd_into(simd);
    Some(low.combine(high))
}

#[inline(always)]
pub fn transpose_within_quarters<S: Simd>([a, b, c, d]: [Words<S>; 4]) -> Option<[Words<S>; 4]> {
    let simd = a.simd;
    let mut columns = [a; 4];
    if let Some(token) = simd.level().as_avx512() {
        let whole = transpose_512(token, [a.into(), b.into(), c.into(), d.into()]);
        for (column, whole) in columns.iter_mut().zip(whole) {
            *column = whole.simd_into(simd);
        }
        return Some(columns);
    }
    let token = simd.level().as_avx2()?;
    let (a, b, c, d) = (a.split(), b.split(), c.split(), d.split());
    let low = transpose_256(token, [a.0.into(), b.0.into(), c.0.into(), d.0.into()]);
    let high = transpose_256(token, [a.1.into(), b.1.into(), c.1.into(), d.1.into()]);
    for n in 0..4 {
        columns[n] = u32x8::simd_from(simd, low[n]).combine(u32x8::simd_from(simd, high[n]));
    }
    Some(columns)
}

kernel!(
    #[inline(always)]
    pub fn prefetch(token: Sse4_2, address: *const i8) {
        _mm_prefetch::<_MM_HINT_T0>(address);
    }
);
kernel!(
    #[inline(always)]
    fn mul_fraction_512(token: Avx512, a: __m512i, b: __m512i) -> __m512i {
        _mm512_mulhrs_epi16(a, b)
    }
);
kernel!(
    #[inline(always)]
    fn mul_fraction_256(token: Avx2, a: __m256i, b: __m256i) -> __m256i {
        _mm256_mulhrs_epi16(a, b)
    }
);
kernel!(
    #[inline(always)]
    fn mul_fraction_128(token: Sse4_2, a: __m128i, b: __m128i) -> __m128i {
        _mm_mulhrs_epi16(a, b)
    }
);
kernel!(
    #[inline(always)]
    fn max_512(token: Avx512, a: __m512, b: __m512) -> __m512 {
        _mm512_max_ps(a, b)
    }
);
kernel!(
    #[inline(always)]
    fn max_256(token: Avx2, a: __m256, b: __m256) -> __m256 {
        _mm256_max_ps(a, b)
    }
);
kernel!(
    #[inline(always)]
    fn max_128(token: Sse4_2, a: __m128, b: __m128) -> __m128 {
        _mm_max_ps(a, b)
    }
);
kernel!(
    #[inline(always)]
    fn permute_512(token: Avx512, table: __m512i, indices: __m512i) -> __m512i {
        _mm512_permutexvar_epi32(indices, table)
    }
);
kernel!(
    #[inline(always)]
    fn permute_256(token: Avx2, first: __m256i, second: __m256i, indices: __m256i) -> __m256i {
        let first = _mm256_permutevar8x32_ps(_mm256_castsi256_ps(first), indices);
        let second = _mm256_permutevar8x32_ps(_mm256_castsi256_ps(second), indices);
        let in_second = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(indices));
        _mm256_castps_si256(_mm256_blendv_ps(first, second, in_second))
    }
);

kernel!(
    #[inline(always)]
    fn permute_half_256(token: Avx2, table: __m256i, indices: __m256i) -> __m256i {
        _mm256_permutevar8x32_epi32(table, indices)
    }
);

macro_rules! transpose {
    ($rows:expr, $low32:ident, $high32:ident, $low64:ident, $high64:ident) => {{
        let [a, b, c, d] = $rows;
        let (ab, cd, ab_high, cd_high) = ($low32(a, b), $low32(c, d), $high32(a, b), $high32(c, d));
        [
            $low64(ab, cd),
            $high64(ab, cd),
            $low64(ab_high, cd_high),
            $high64(ab_high, cd_high),
        ]
    }};
}
kernel!(
    #[inline(always)]
    fn transpose_512(token: Avx512, rows: [__m512i; 4]) -> [__m512i; 4] {
        transpose!(
            rows,
            _mm512_unpacklo_epi32,
            _mm512_unpackhi_epi32,
            _mm512_unpacklo_epi64,
            _mm512_unpackhi_epi64
        )
    }
);
kernel!(
    #[inline(always)]
    fn transpose_256(token: Avx2, rows: [__m256i; 4]) -> [__m256i; 4] {
        transpose!(
            rows,
            _mm256_unpacklo_epi32,
            _mm256_unpackhi_epi32,
            _mm256_unpacklo_epi64,
            _mm256_unpackhi_epi64
        )
    }
);

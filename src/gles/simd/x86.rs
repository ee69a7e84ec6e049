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
pub fn saturating_pair<S: Simd>(low: Ints<S>, high: Ints<S>) -> Option<Pairs<S>> {
    /// Packing leaves four of `low` and then four of `high` in each quarter.
    const IN_TURNS: [u8; 16] = [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15];
    let simd = low.simd;
    let packed: Pairs<S> = if let Some(token) = simd.level().as_avx512() {
        pack_512(token, low.into(), high.into()).simd_into(simd)
    } else {
        let (token, low, high) = (simd.level().as_avx2()?, low.split(), high.split());
        let first: i16x16<S> = pack_256(token, low.0.into(), high.0.into()).simd_into(simd);
        first.combine(i16x16::simd_from(
            simd,
            pack_256(token, low.1.into(), high.1.into()),
        ))
    };
    Some(
        packed
            .swizzle_dyn_within_blocks(fearless_simd::u8x64::block_splat(IN_TURNS.simd_into(simd))),
    )
}

#[inline(always)]
pub fn bilinear<S: Simd>([a, b, c, d]: [Words<S>; 4], weights: Words<S>) -> Option<Words<S>> {
    let simd = a.simd;
    if let Some(token) = simd.level().as_avx512() {
        return Some(
            bilinear_512(
                token,
                [a.into(), b.into(), c.into(), d.into()],
                weights.into(),
            )
            .simd_into(simd),
        );
    }
    let token = simd.level().as_avx2()?;
    let (a, b, c, d, weights) = (a.split(), b.split(), c.split(), d.split(), weights.split());
    let low = bilinear_256(
        token,
        [a.0.into(), b.0.into(), c.0.into(), d.0.into()],
        weights.0.into(),
    );
    let high = bilinear_256(
        token,
        [a.1.into(), b.1.into(), c.1.into(), d.1.into()],
        weights.1.into(),
    );
    Some(u32x8::simd_from(simd, low).combine(u32x8::simd_from(simd, high)))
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
pub fn transpose_half<S: Simd>([a, b, c, d]: [u32x8<S>; 4]) -> Option<[u32x8<S>; 4]> {
    let simd = a.simd;
    let [a, b, c, d] = transpose_256(
        simd.level().as_avx2()?,
        [a.into(), b.into(), c.into(), d.into()],
    );
    Some([
        a.simd_into(simd),
        b.simd_into(simd),
        c.simd_into(simd),
        d.simd_into(simd),
    ])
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
    fn pack_512(token: Avx512, a: __m512i, b: __m512i) -> __m512i {
        _mm512_packs_epi32(a, b)
    }
);
kernel!(
    #[inline(always)]
    fn pack_256(token: Avx2, a: __m256i, b: __m256i) -> __m256i {
        _mm256_packs_epi32(a, b)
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

/// Two samples fill a quarter with their channels, so nothing needs transposing.
macro_rules! bilinear {
    ($quads:ident, $weights:ident, $repeat:ident, $shuffle:ident, $low:ident, $high:ident, $dot:ident, $add:ident, $sub:ident, $mul:ident, $splat:ident, $pack:ident) => {{
        // Each channel of the top beside that of the bottom. Knowing the order, the compiler would
        // merge it with the next step into twice as many shuffles.
        const ORDER: [i64; 2] = [0x0703_0602_0501_0400, 0x0f0b_0e0a_0d09_0c08];
        let [low, high] = *std::hint::black_box(&ORDER);
        let order = $repeat(_mm_set_epi64x(high, low));
        let mut pairs = [$weights; 2];
        for n in 0..2 {
            // One half of the weights of each of two samples, four times over.
            let halves = $repeat(_mm_set_epi64x(0x0504_0504_0504_0504, 0x0100_0100_0100_0100));
            let down = $shuffle($weights, $add(halves, $splat(0x0808 * n as i16)));
            let across = $shuffle($weights, $add(halves, $splat(0x0808 * n as i16 + 0x0202)));
            let (first, second) = (
                $shuffle($quads[2 * n], order),
                $shuffle($quads[2 * n + 1], order),
            );
            let (left, right) = (
                $dot($low(first, second), down),
                $dot($high(first, second), down),
            );
            pairs[n] = $mul($add(left, $mul($sub(right, left), across)), $splat(-256));
        }
        $pack(pairs[0], pairs[1])
    }};
}
kernel!(
    #[inline(always)]
    fn bilinear_512(token: Avx512, quads: [__m512i; 4], weights: __m512i) -> __m512i {
        bilinear!(
            quads,
            weights,
            _mm512_broadcast_i32x4,
            _mm512_shuffle_epi8,
            _mm512_unpacklo_epi64,
            _mm512_unpackhi_epi64,
            _mm512_maddubs_epi16,
            _mm512_add_epi16,
            _mm512_sub_epi16,
            _mm512_mulhrs_epi16,
            _mm512_set1_epi16,
            _mm512_packus_epi16
        )
    }
);
kernel!(
    #[inline(always)]
    fn bilinear_256(token: Avx2, quads: [__m256i; 4], weights: __m256i) -> __m256i {
        bilinear!(
            quads,
            weights,
            _mm256_broadcastsi128_si256,
            _mm256_shuffle_epi8,
            _mm256_unpacklo_epi64,
            _mm256_unpackhi_epi64,
            _mm256_maddubs_epi16,
            _mm256_add_epi16,
            _mm256_sub_epi16,
            _mm256_mulhrs_epi16,
            _mm256_set1_epi16,
            _mm256_packus_epi16
        )
    }
);

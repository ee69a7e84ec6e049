//! Sixteen lanes at a time, on whatever vectors the processor has.
//!
//! Every kernel is written once over sixteen lanes: sixteen vertices, sixteen triangles, or a block
//! of 4×4 pixels. That is one register with AVX-512, two with AVX2 and four with SSE or NEON. Since
//! the width never changes, neither does the order of any sum, and every level gives the same
//! bytes. The rest of that promise is kept by what kernels leave out: fused multiply-add,
//! approximate reciprocals, and conversions that differ for a float out of range.
//!
//! A [`vectorized!`] body is compiled for each level. What it calls with vectors must be
//! `#[inline(always)]`, and must not hide vector work in a closure.

mod bilinear;
mod lanes;
mod level;
mod math;
mod native;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(super) use bilinear::*;
pub(super) use lanes::*;
pub use level::SimdLevel;
pub(super) use level::dispatch;
pub(super) use math::*;
pub(super) use native::*;

/// Compiles a function's body with the instructions of a level. `fearless_simd`'s attribute for
/// this has the compiler optimise every body for all levels, once a level, before it drops the rest.
macro_rules! vectorized {
    ($simd:expr, $body:block) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(super) use vectorized;

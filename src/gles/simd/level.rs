//! Choosing the instruction set at run time.

use std::fmt;

use fearless_simd::Level;

/// An instruction set that the kernels are compiled for. All give the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// No vector instructions beyond what the compiler finds by itself.
    Scalar,
    /// x86-64-v2.
    Sse4_2,
    /// x86-64-v3.
    Avx2,
    /// AVX-512 as of Ice Lake and Zen 4.
    Avx512,
    /// 64-bit Arm.
    Neon,
    /// WebAssembly, in a build with the target feature `simd128`.
    Simd128,
}

impl SimdLevel {
    /// The levels that this processor has, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        [
            Self::Scalar,
            Self::Sse4_2,
            Self::Avx2,
            Self::Avx512,
            Self::Neon,
            Self::Simd128,
        ]
        .into_iter()
        .filter(|level| level.token().is_some())
    }

    /// The fastest level that this processor has.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Scalar)
    }

    /// The token that shows the processor to have this level.
    pub(in crate::gles) fn token(self) -> Option<Level> {
        match self {
            Self::Scalar => Some(Level::fallback()),
            #[cfg(target_arch = "x86_64")]
            Self::Sse4_2 => Level::new().as_sse4_2().map(Level::Sse4_2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Level::new().as_avx2().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Level::new().as_avx512().map(Level::Avx512),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Level::new().as_neon().map(Level::Neon),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Self::Simd128 => Level::new().as_wasm_simd128().map(Level::WasmSimd128),
            _ => None,
        }
    }
}

impl fmt::Display for SimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Scalar => "scalar",
            Self::Sse4_2 => "sse4.2",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
            Self::Simd128 => "simd128",
        })
    }
}

/// Evaluates an expression with the token of exactly this level. `fearless_simd`'s own macro may
/// pick a better one, which would leave the lower levels untested.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {
        match $level.token() {
            #[cfg(target_arch = "x86_64")]
            Some(fearless_simd::Level::Sse4_2($simd)) => $body,
            #[cfg(target_arch = "x86_64")]
            Some(fearless_simd::Level::Avx2($simd)) => $body,
            #[cfg(target_arch = "x86_64")]
            Some(fearless_simd::Level::Avx512($simd)) => $body,
            #[cfg(target_arch = "aarch64")]
            Some(fearless_simd::Level::Neon($simd)) => $body,
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Some(fearless_simd::Level::WasmSimd128($simd)) => $body,
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $body
            }
        }
    };
}
pub(in crate::gles) use dispatch;

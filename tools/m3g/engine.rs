//! The arguments that say how pixels are made.

use std::num::NonZeroUsize;

use m3g::gles::SimdLevel;
use m3g::{BindOptions, Graphics3D};

use crate::failure::{Failure, Result};

/// More threads than this only wait for each other, and a slip of the finger should not start them.
const MOST_THREADS: usize = 256;

#[derive(Debug, clap::Args)]
pub struct EngineArgs {
    /// Smooth the edges, with four samples a pixel
    #[arg(long)]
    antialias: bool,

    /// The most threads to draw on; every count gives the same picture [default: one a core]
    #[arg(long, value_name = "N", value_parser = thread_count)]
    threads: Option<NonZeroUsize>,

    /// The instruction set; every one gives the same picture [default: the best there is]
    #[arg(long, value_name = "LEVEL")]
    simd: Option<Simd>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Simd {
    Scalar,
    #[value(name = "sse4.2")]
    Sse4_2,
    Avx2,
    Avx512,
    Neon,
}

impl EngineArgs {
    pub fn start(&self) -> Result<Graphics3D> {
        let mut g3d = Graphics3D::new();
        if let Some(simd) = self.simd {
            g3d.set_simd_level(simd.into()).map_err(Failure::usage)?;
        }
        if let Some(threads) = self.threads {
            g3d.set_threads(threads).map_err(Failure::unusable)?;
        }
        Ok(g3d)
    }

    pub fn bind_options(&self) -> BindOptions {
        BindOptions::new().with_antialias(self.antialias)
    }
}

impl From<Simd> for SimdLevel {
    fn from(simd: Simd) -> Self {
        match simd {
            Simd::Scalar => Self::Scalar,
            Simd::Sse4_2 => Self::Sse4_2,
            Simd::Avx2 => Self::Avx2,
            Simd::Avx512 => Self::Avx512,
            Simd::Neon => Self::Neon,
        }
    }
}

fn thread_count(text: &str) -> Result<NonZeroUsize, String> {
    let count = text.parse::<NonZeroUsize>().ok();
    let count = count.filter(|count| count.get() <= MOST_THREADS);
    count.ok_or_else(|| format!("give a number from 1 to {MOST_THREADS}"))
}

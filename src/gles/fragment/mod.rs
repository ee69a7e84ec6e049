//! Shading: from covered pixels to colours in the tile.
//!
//! A batch of blocks passes through one stage after another: interpolate, sample, combine, fog,
//! test, blend. A stage is a small loop over the batch that is specialised on its own state alone.
//! So there is no explosion of variants, a stage that a draw does not use is never entered, and the
//! blocks in flight hide each other's latency. A pixel is shaded once, at its centre, however many
//! samples it has.

mod batch;
mod blend;
mod color;
mod combine;
mod coverage;
mod cube;
mod fog;
mod footprint;
mod interpolate;
mod magnified;
mod mipmaps;
mod output;
mod primary;
mod sample;
mod span;
mod texels;

pub(super) use batch::{Batch, Column, MAX_SLOTS, ShadingContext};
pub(super) use interpolate::Addresses;
pub(super) use magnified::Magnified;
pub(super) use output::quantize;
pub(super) use span::TrianglePlanes;

use super::MAX_TEXTURE_UNITS;
use super::block::{Framebuffer, PlaneStore};
use super::grid::MAX_SAMPLES;
use super::simd::*;
use super::varyings::ColorLayout;
use batch::{Varyings, column};
use combine::{Operands, samples_into_color};
use interpolate::Interpolated;
use sample::{Lookup, Sampler};
use span::Span;

/// Which triangles a batch's pixels belong to.
#[derive(Clone, Copy)]
pub(super) enum Triangles<'a> {
    Large(&'a TrianglePlanes, Option<&'a Magnified<'a>>),
    Small(&'a PlaneStore, Addresses<'a>),
}

/// The working memory of the stages.
#[derive(Default)]
pub(super) struct Shader {
    span: Span,
    interpolated: Box<Interpolated>,
    stages: Box<Stages>,
}

struct Stages {
    /// For each unit that needs it, the square of the texels that a pixel steps over.
    footprints: [Column<f32>; MAX_TEXTURE_UNITS],
    sampler: Sampler,
    colors: Column<u32>,
    /// Those of the unit at hand, in the first. With the crossbar, those of each unit.
    texels: [Column<u32>; MAX_TEXTURE_UNITS],
    /// Kept only for combiners.
    primary: Column<u32>,
    depths: [Column<f32>; MAX_SAMPLES],
}

impl Default for Stages {
    fn default() -> Self {
        Self {
            footprints: [column(); _],
            sampler: Sampler::default(),
            colors: column(),
            texels: [column(); _],
            primary: column(),
            depths: [column(); _],
        }
    }
}

impl Shader {
    /// The depths of each sample, to be filled in where the tests come after shading.
    #[inline(always)]
    pub fn depths(&mut self) -> &mut [Column<f32>; MAX_SAMPLES] {
        &mut self.stages.depths
    }

    /// Shades a batch into the tile.
    pub fn shade<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        triangles: Triangles<'_>,
        batch: Batch<'_>,
        target: &mut Framebuffer<'_>,
    ) {
        let Self {
            span,
            interpolated,
            stages,
        } = self;
        let footprints = &mut stages.footprints;
        match triangles {
            _ if shading.layout.words() == 0 => {}
            Triangles::Large(planes, magnified) => {
                let progress = magnified.map_or(Progress::None, |magnified| {
                    stages.sample_magnified(simd, shading, magnified, &batch)
                });
                if progress == Progress::None || shading.layout.varyings() > 2 {
                    span.prepare(simd, shading, planes, &batch, &mut stages.footprints);
                }
                return stages.run(simd, shading, span, progress, batch, target);
            }
            Triangles::Small(planes, addresses) => {
                interpolated.prepare(simd, shading, (planes, addresses), &batch, footprints)
            }
        }
        stages.run(
            simd,
            shading,
            &**interpolated,
            Progress::None,
            batch,
            target,
        );
    }
}

/// What has been done about the first texture.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    None,
    Sampled,
    Applied,
}

impl Stages {
    fn sample_magnified<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        magnified: &Magnified<'_>,
        batch: &Batch<'_>,
    ) -> Progress {
        let unit = magnified.unit;
        let is_tinted =
            shading.layout.color == ColorLayout::Constant && !combine::gives_texel(shading, unit);
        magnified.sample(
            simd,
            batch,
            is_tinted.then_some(shading.constant),
            &mut self.colors,
        );
        if is_tinted {
            Progress::Applied
        } else {
            Progress::Sampled
        }
    }

    fn run<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        varyings: &impl Varyings,
        progress: Progress,
        mut batch: Batch<'_>,
        target: &mut Framebuffer<'_>,
    ) {
        self.texture(simd, shading, varyings, progress, &batch);
        let (key, state) = (shading.key, &shading.pipeline.state);
        let colors = &mut self.colors[..batch.len()];
        if let (Some(fog), Some(varying)) = (&state.fog, key.fog) {
            fog::apply(simd, fog, varyings, varying.into(), colors);
        }
        if let Some(outline) = key.outline {
            coverage::apply_outline(simd, shading, varyings, outline.into(), &mut batch, colors);
        }
        if shading.pipeline.multisampled
            && (state.multisample.alpha_to_coverage || state.multisample.alpha_to_one)
        {
            coverage::convert_alpha(simd, shading, &mut batch, colors);
        }
        if key.tests_late {
            coverage::test_late(
                simd,
                shading,
                &mut batch,
                (colors, &self.depths),
                target.samples,
            );
        }
        output::write(simd, shading, &batch, colors, target);
    }

    /// The primary colour, and each texture over it.
    fn texture<S: Simd>(
        &mut self,
        simd: S,
        shading: &ShadingContext<'_>,
        varyings: &impl Varyings,
        progress: Progress,
        batch: &Batch<'_>,
    ) {
        let (state, len) = (&shading.pipeline.state, batch.len());
        let colors = &mut self.colors[..len];
        let lookups = state.textures.iter().enumerate().filter_map(|(n, unit)| {
            let lookup = Lookup {
                unit: unit.as_ref()?,
                varyings,
                coordinates: shading.key.units[n],
                footprints: &self.footprints[n],
                stamps: batch.stamps,
            };
            Some((n, lookup))
        });
        let mut rest = lookups.clone().peekable();
        if let Some((_, lookup)) =
            rest.next_if(|(_, first)| samples_into_color(shading, first.unit))
        {
            if progress == Progress::None {
                self.sampler.sample(simd, &lookup, colors);
            }
            if progress != Progress::Applied && !combine::gives_texel(shading, lookup.unit) {
                primary::modulate(
                    simd,
                    shading,
                    varyings,
                    lookup.unit.texture.format(),
                    colors,
                );
            }
        } else {
            primary::start(simd, shading, varyings, colors);
            if shading.pipeline.has_combiner {
                self.primary[..len].copy_from_slice(colors);
            }
        }
        let has_crossbar = shading.pipeline.has_crossbar;
        if has_crossbar {
            for texels in &mut self.texels {
                texels[..len].fill(Lanes::default());
            }
            for (n, lookup) in lookups {
                self.sampler
                    .sample(simd, &lookup, &mut self.texels[n][..len]);
            }
        }
        for (n, lookup) in rest {
            if !has_crossbar {
                self.sampler
                    .sample(simd, &lookup, &mut self.texels[0][..len]);
            }
            let operands = Operands {
                colors,
                texels: &self.texels[if has_crossbar { n } else { 0 }][..len],
                primary: &self.primary,
                units: &self.texels,
            };
            combine::combine(simd, lookup.unit, operands);
        }
    }
}

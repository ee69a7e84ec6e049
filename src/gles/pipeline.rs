//! States boiled down to what the kernels ask about.

use glam::{Vec2, Vec3, Vec4};

use super::grid::{MAX_SAMPLES, SAMPLE_OFFSETS, SAMPLE_RADIUS, SUBPIXELS};
use super::lighting::LightingTerms;
use super::*;

/// A state, with whatever cannot have an effect on its target taken out.
#[derive(Clone)]
pub(super) struct PipelineState {
    pub state: State,
    pub lights: Option<LightingTerms>,
    /// Normalised device coordinates to sub-pixels, in which pixel centres are whole pixels, and depth.
    pub window_scale: Vec3,
    pub window_offset: Vec3,
    /// What `State::depth_test` comes to, and likewise below.
    pub depth: Option<DepthTest>,
    pub stencil: Option<StencilTest>,
    pub alpha_test: Option<AlphaTest>,
    pub blend: Blend,
    pub blend_color: u32,
    pub write_mask: u32,
    /// Whether some unit can ask for the primary colour after others have changed it.
    pub has_combiner: bool,
    /// Whether some unit asks for the texel of a unit by its number.
    pub has_crossbar: bool,
    pub generates_coordinates: bool,
    pub multisampled: bool,
    /// A bit for each sample that may be covered.
    pub samples: u8,
    /// A bit for each unit whose sampling depends on how many texels a pixel covers.
    pub footprints: u16,
    pub texture_sizes: [[f32; 2]; MAX_TEXTURE_UNITS],
    /// The pixels that points and lines may touch, and those that triangles may.
    pub scissor: Rect,
    pub viewport: Rect,
    /// A state of the pass that treats fragments as this one does: an earlier one, or else itself.
    pub peer: usize,
    /// The state of the pass that back faces take, if they have a stencil test of their own.
    pub back: Option<usize>,
}

impl PipelineState {
    pub fn new(index: usize, state: &State, target: Rect, config: Config) -> Self {
        let viewport = state.viewport.unwrap_or(target);
        let scissor = state
            .scissor
            .map_or(target, |scissor| scissor.intersection(target));
        let half = Vec2::new(viewport.width as f32, viewport.height as f32) * 0.5;
        let centre = Vec2::new(viewport.x as f32, viewport.y as f32) + half - 0.5;
        let [near, far] = state.depth_range.map(unit_interval);
        let multisampled = config.samples != Samples::One && state.multisample.enabled;
        let covered = (1 << (unit_interval(state.multisample.coverage) * 4.0 + 0.5) as u32) - 1;
        let passes_all = |test: &AlphaTest| {
            test.compare == Compare::Always
                || test.compare == Compare::GreaterOrEqual && to_byte(test.reference) == 0
        };
        let units = state.textures.iter().flatten();
        let combiners = units
            .clone()
            .filter_map(|unit| match unit.function {
                TextureFunction::Combine { color, alpha } => Some([color, alpha]),
                _ => None,
            })
            .flatten();
        Self {
            state: state.clone(),
            lights: state.lighting.as_ref().map(LightingTerms::new),
            window_scale: (half * Vec2::new(SUBPIXELS, -SUBPIXELS)).extend((far - near) * 0.5),
            window_offset: (centre * SUBPIXELS).extend((far + near) * 0.5),
            depth: state
                .depth_test
                .filter(|test| config.depth && (test.write || test.compare != Compare::Always)),
            stencil: state.stencil_test.filter(|_| config.stencil),
            alpha_test: state.alpha_test.filter(|test| !passes_all(test)),
            blend: state.blend.simplified(),
            blend_color: to_pixel(state.blend_color),
            write_mask: config.color.write_mask(state.color_mask),
            has_combiner: combiners.clone().next().is_some(),
            has_crossbar: combiners
                .flat_map(|combiner| combiner.operands)
                .any(|(source, _)| source.unit().is_some()),
            generates_coordinates: units.clone().any(|unit| unit.generation.is_some()),
            multisampled,
            samples: match (multisampled, state.multisample.invert_coverage) {
                (false, _) => 0xf,
                (true, false) => covered,
                (true, true) => !covered & 0xf,
            },
            footprints: state.textures.iter().rev().fold(0, |bits, unit| {
                bits << 1 | u16::from(unit.as_ref().is_some_and(TextureUnit::needs_footprint))
            }),
            texture_sizes: state.textures.each_ref().map(|unit| {
                unit.as_ref().map_or([0.0; 2], |unit| {
                    [unit.texture.width() as f32, unit.texture.height() as f32]
                })
            }),
            scissor,
            viewport: viewport.intersection(scissor),
            peer: index,
            back: None,
        }
    }

    /// Whether the two differ only in what happens before triangles are binned: lights, materials,
    /// matrices and the like. Their triangles can then share runs in a tile.
    pub fn treats_fragments_like(&self, other: &Self) -> bool {
        fn of_fragments(state: &State) -> impl PartialEq {
            // Every field is named, so that a new one cannot be overlooked.
            let State {
                viewport: _,
                depth_range: _,
                scissor: _,
                projection: _,
                clip_planes: _,
                lighting: _,
                shading: _,
                cull: _,
                front_face: _,
                points: _,
                normal: _,
                back_stencil_test: _,
                polygon_offset,
                lines,
                textures,
                fog,
                multisample,
                alpha_test,
                stencil_test,
                depth_test,
                blend,
                blend_color,
                dither,
                color_mask,
            } = state;
            let units = textures.each_ref().map(|unit| {
                let TextureUnit {
                    matrix: _,
                    sprite_coordinates: _,
                    coordinates: _,
                    generation: _,
                    texture,
                    mag_filter,
                    min_filter,
                    mipmap_filter,
                    wrap_s,
                    wrap_t,
                    function,
                    color,
                } = unit.as_ref()?;
                Some((
                    texture,
                    mag_filter,
                    min_filter,
                    mipmap_filter,
                    wrap_s,
                    wrap_t,
                    function,
                    color,
                ))
            });
            (
                units,
                polygon_offset,
                lines,
                fog,
                multisample,
                alpha_test,
                stencil_test,
                depth_test,
                (blend, blend_color),
                dither,
                color_mask,
            )
        }
        of_fragments(&self.state) == of_fragments(&other.state)
    }

    /// From a pixel's centre to where each sample is tested, in sub-pixels.
    #[inline]
    pub fn sample_offsets(&self) -> &'static [[i32; 2]; MAX_SAMPLES] {
        if self.multisampled {
            &SAMPLE_OFFSETS
        } else {
            &[[0; 2]; MAX_SAMPLES]
        }
    }

    /// How far from a pixel's centre those lie, in sub-pixels.
    #[inline]
    pub fn sample_radius(&self) -> i32 {
        if self.multisampled { SAMPLE_RADIUS } else { 0 }
    }

    /// Whether the only test is that of depth, with less-or-equal and writing.
    #[inline]
    pub fn is_plain_depth_test(&self) -> bool {
        self.depth == Some(DepthTest::new(Compare::LessOrEqual)) && self.stencil.is_none()
    }

    #[inline]
    pub fn writes_depth(&self) -> bool {
        self.depth.is_some_and(|test| test.write)
    }

    /// Whether a fragment behind the stored depth has no effect at all.
    #[inline]
    pub fn nearest_wins(&self) -> bool {
        self.stencil.is_none()
            && self
                .depth
                .is_some_and(|test| matches!(test.compare, Compare::Less | Compare::LessOrEqual))
    }

    /// Whether no stored depth can grow.
    #[inline]
    pub fn depth_only_falls(&self) -> bool {
        self.depth.is_none_or(|test| {
            !test.write
                || matches!(
                    test.compare,
                    Compare::Never | Compare::Less | Compare::Equal | Compare::LessOrEqual
                )
        })
    }
}

impl ColorFormat {
    /// The bits of a pixel that a mask lets change. An alpha that is always 1 counts as written
    /// with the colour, which keeps the usual case a plain store.
    pub(super) fn write_mask(self, mask: ColorMask) -> u32 {
        match self {
            Self::Rgba8 => mask.bits(),
            Self::Rgb8 | Self::Rgb565 => ColorMask {
                alpha: mask.red || mask.green || mask.blue,
                ..mask
            }
            .bits(),
        }
    }
}

/// Clamps to `0..=1`, taking NaN to 0.
pub(super) fn unit_interval(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

pub(super) fn to_byte(value: f32) -> u8 {
    (unit_interval(value) * 255.0 + 0.5) as u8
}

/// Red in the lowest byte, alpha in the highest.
pub(super) fn to_pixel(color: Vec4) -> u32 {
    u32::from_le_bytes(color.to_array().map(to_byte))
}

impl TextureUnit {
    /// The filter between levels, if there is more than one.
    pub(super) fn level_filter(&self) -> Option<Filter> {
        self.mipmap_filter
            .filter(|_| self.texture.level_count() > 1)
    }

    /// Whether sampling depends on how many texels a pixel covers.
    pub(super) fn needs_footprint(&self) -> bool {
        self.level_filter().is_some() || self.min_filter != self.mag_filter
    }
}

//! States and draws boiled down to what the kernels ask about.

use glam::{Vec2, Vec3, Vec4};

use super::grid::SUBPIXELS;
use super::lighting::LightingTerms;
use super::*;

/// The most values interpolated across a primitive: colour, fog, three a unit, and an outline.
pub(super) const MAX_VARYINGS: usize = 4 + 1 + 3 * MAX_TEXTURE_UNITS + 4;

/// A state, with whatever cannot have an effect on its target taken out.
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
    pub write_mask: u32,
    pub multisampled: bool,
    /// A bit for each sample that may be covered.
    pub samples: u8,
    /// A bit for each unit whose sampling depends on how many texels a pixel covers.
    pub footprints: u16,
    pub texture_sizes: [[f32; 2]; MAX_TEXTURE_UNITS],
    /// The pixels that points and lines may touch, and those that triangles may.
    scissor: Rect,
    viewport: Rect,
    /// The pipeline key of the latest draw, which the next is likely to share.
    pub recent_key: Option<u16>,
}

impl PipelineState {
    pub fn new(state: &State, target: Rect, config: Config) -> Self {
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
            blend: match state.blend {
                Blend::Factors(BlendFactor::One, BlendFactor::Zero) => Blend::Replace,
                other => other,
            },
            write_mask: config.color.write_mask(state.color_mask),
            multisampled,
            samples: match (multisampled, state.multisample.invert_coverage) {
                (false, _) => 0xf,
                (true, false) => covered,
                (true, true) => !covered,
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
            recent_key: None,
        }
    }

    /// Whether a fragment behind the stored depth has no effect at all.
    pub fn nearest_wins(&self) -> bool {
        self.stencil.is_none()
            && self
                .depth
                .is_some_and(|test| matches!(test.compare, Compare::Less | Compare::LessOrEqual))
    }

    /// Whether no stored depth can grow.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Points,
    Lines,
    Triangles,
}

/// Where a texture unit's coordinates lie among the varyings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Coordinates {
    pub first: u8,
    /// Whether a q follows s and t.
    pub projective: bool,
}

/// How the fragments of a draw are made: its state, and which values vary across a primitive.
///
/// Only those that do are stored and interpolated, so state that a draw does not use costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PipelineKey {
    pub state: usize,
    pub shape: Shape,
    /// The pixels that it may touch.
    pub bounds: Rect,
    /// How many of red, green, blue and alpha vary: 0, 3 or 4. They come first, from 0 to 255.
    pub color_channels: u8,
    /// The value of the others.
    pub constant: u32,
    /// Where the eye's z lies, for fog.
    pub fog: Option<u8>,
    pub units: [Coordinates; MAX_TEXTURE_UNITS],
    /// Where the four values lie that give the outline of a round point or a smooth line.
    pub outline: Option<u8>,
    pub varyings: u8,
    /// Whether shading can drop a fragment, so that depth and stencil must wait for it.
    pub tests_late: bool,
    /// Whether a fragment that passes the depth test wipes out all that was there.
    pub opaque: bool,
}

impl PipelineKey {
    pub fn new(index: usize, pipeline: &PipelineState, draw: &Draw<'_>) -> Self {
        let state = &pipeline.state;
        let shape = match draw.indices.primitive() {
            Primitive::Points => Shape::Points,
            Primitive::Lines | Primitive::LineStrip | Primitive::LineLoop => Shape::Lines,
            Primitive::Triangles | Primitive::TriangleStrip | Primitive::TriangleFan => {
                Shape::Triangles
            }
        };
        let (color_channels, constant) = color_layout(pipeline, draw, shape);
        let mut varyings = color_channels;
        let mut take = |count: u8| {
            varyings += count;
            varyings - count
        };
        let fog = state.fog.map(|_| take(1));
        let mut units = [Coordinates::default(); MAX_TEXTURE_UNITS];
        for ((coordinates, unit), array) in units
            .iter_mut()
            .zip(&state.textures)
            .zip(&draw.vertices.tex_coords)
        {
            if let Some(unit) = unit {
                let has_q = array
                    .as_ref()
                    .map_or(unit.coordinates.w != 1.0, |array| array.components() == 4);
                let projective = has_q || unit.matrix.row(3) != Vec4::W;
                *coordinates = Coordinates {
                    first: take(2 + u8::from(projective)),
                    projective,
                };
            }
        }
        let outlined = match (shape, state.points.shape) {
            (Shape::Points, PointShape::Square) => pipeline.multisampled,
            (Shape::Points, PointShape::Smooth) => true,
            (Shape::Lines, _) => state.lines.smooth && !pipeline.multisampled,
            (Shape::Points, PointShape::Sprite) | (Shape::Triangles, _) => false,
        };
        let outline = outlined.then(|| take(4));
        let bounds = if shape == Shape::Triangles {
            pipeline.viewport
        } else {
            pipeline.scissor
        };
        let tests_late = pipeline.alpha_test.is_some()
            || pipeline.multisampled && (state.multisample.alpha_to_coverage || outlined);
        let opaque = pipeline.nearest_wins()
            && pipeline.depth.is_some_and(|test| test.write)
            && !tests_late
            && pipeline.blend == Blend::Replace
            && pipeline.write_mask == u32::MAX;
        Self {
            state: index,
            shape,
            bounds,
            color_channels,
            constant,
            fog,
            units,
            outline,
            varyings,
            tests_late,
            opaque,
        }
    }
}

fn color_layout(pipeline: &PipelineState, draw: &Draw<'_>, shape: Shape) -> (u8, u32) {
    let alpha_only = |alpha: f32| {
        (
            3,
            u32::from(to_byte(unit_interval(alpha) * draw.alpha_scale)) << 24,
        )
    };
    match (&pipeline.state.lighting, &draw.vertices.colors) {
        // Points can fade one by one.
        _ if shape == Shape::Points => (4, 0),
        (Some(lighting), _) if !lighting.color_material => alpha_only(lighting.material.diffuse.w),
        (_, Some(colors)) if colors.components() == 4 => (4, 0),
        (_, Some(_)) => alpha_only(1.0),
        (Some(_), None) => alpha_only(draw.color.w),
        (None, None) => (
            0,
            to_pixel(
                draw.color
                    .with_w(unit_interval(draw.color.w) * draw.alpha_scale),
            ),
        ),
    }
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

//! A state and a draw boiled down to how their fragments are made.

use glam::Vec4;

use super::pipeline::{PipelineState, to_byte, to_pixel, unit_interval};
use super::varyings::{ColorLayout, Layout};
use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Points,
    Lines,
    Triangles,
    /// Triangles that each cover all of their bounds, which spares sprites a diagonal.
    Rectangles,
}

/// Where a texture unit's coordinates lie among the varyings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Coordinates {
    pub first: u8,
    pub kind: CoordinateKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum CoordinateKind {
    /// s and t.
    #[default]
    Plain,
    /// s, t and q.
    Projective,
    /// s, t and r, for a cube map.
    Direction,
}

impl CoordinateKind {
    /// The row of the texture matrix that gives the third value, if there is one.
    #[inline]
    pub fn third_row(self) -> Option<usize> {
        match self {
            Self::Plain => None,
            Self::Projective => Some(3),
            Self::Direction => Some(2),
        }
    }

    #[inline]
    pub fn len(self) -> u8 {
        2 + u8::from(self != Self::Plain)
    }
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
    pub layout: Layout,
    /// The channels that the layout leaves out.
    pub constant: u32,
    /// Where the eye's z lies, for fog.
    pub fog: Option<u8>,
    pub units: [Coordinates; MAX_TEXTURE_UNITS],
    /// Where the four values lie that give the outline of a round point or a smooth line.
    pub outline: Option<u8>,

    /// Whether shading can drop a fragment, so that depth and stencil must wait for it.
    pub tests_late: bool,
    /// Whether a fragment that passes its tests wipes out all that was there.
    pub opaque: bool,
    /// Whether it is opaque and the nearest wins, so that the depth buffer tells what shows.
    pub solid: bool,
}

impl PipelineKey {
    pub fn new(pipeline: &PipelineState, draw: &Draw<'_>) -> Self {
        let state = &pipeline.state;
        let shape = match draw.indices.primitive() {
            Primitive::Points => Shape::Points,
            Primitive::Lines | Primitive::LineStrip | Primitive::LineLoop => Shape::Lines,
            Primitive::Triangles | Primitive::TriangleStrip | Primitive::TriangleFan => {
                Shape::Triangles
            }
        };
        let (color, constant) = color_layout(pipeline, draw, shape);
        let mut floats = 0;
        let mut take = |count: u8| {
            floats += count;
            floats - count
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
                let kind = if unit.texture.is_cube() {
                    CoordinateKind::Direction
                } else if has_q && unit.generation.is_none() || unit.matrix.row(3) != Vec4::W {
                    CoordinateKind::Projective
                } else {
                    CoordinateKind::Plain
                };
                *coordinates = Coordinates {
                    first: take(kind.len()),
                    kind,
                };
            }
        }
        let outlined = match (shape, state.points.shape) {
            (Shape::Points, PointShape::Square) => pipeline.multisampled,
            (Shape::Points, PointShape::Smooth) => true,
            (Shape::Lines, _) => state.lines.smooth && !pipeline.multisampled,
            (Shape::Points, PointShape::Sprite) | (Shape::Triangles | Shape::Rectangles, _) => {
                false
            }
        };
        let outline = outlined.then(|| take(4));
        let bounds = if shape == Shape::Triangles {
            pipeline.viewport
        } else {
            pipeline.scissor
        };
        let tests_late = pipeline.alpha_test.is_some()
            || pipeline.multisampled && (state.multisample.alpha_to_coverage || outlined);
        let opaque =
            !tests_late && pipeline.blend == Blend::Replace && pipeline.write_mask == u32::MAX;
        Self {
            state: pipeline.peer,
            shape,
            bounds,
            layout: Layout { floats, color },
            constant,
            fog,
            units,
            outline,
            tests_late,
            opaque,
            solid: opaque && pipeline.nearest_wins() && pipeline.writes_depth(),
        }
    }
}

fn color_layout(pipeline: &PipelineState, draw: &Draw<'_>, shape: Shape) -> (ColorLayout, u32) {
    let state = &pipeline.state;
    let faded = |alpha: f32| unit_interval(alpha) * draw.alpha_scale;
    let alpha = match (&state.lighting, &draw.vertices.colors) {
        // Points can fade one by one.
        _ if shape == Shape::Points => return (ColorLayout::Flat, 0),
        (Some(lighting), _) if !lighting.color_material => Some(lighting.material.diffuse.w),
        (_, Some(colors)) => (colors.components() < 4).then_some(1.0),
        (Some(_), None) => Some(draw.color.w),
        (None, None) => {
            return (
                ColorLayout::Constant,
                to_pixel(draw.color.with_w(faded(draw.color.w))),
            );
        }
    };
    let constant = alpha.map_or(0, |alpha| u32::from(to_byte(faded(alpha))) << 24);
    let varying = if alpha.is_some() {
        0x00ff_ffff
    } else {
        u32::MAX
    };
    let layout = match alpha {
        _ if varying & !replaced_channels(pipeline) == 0 => ColorLayout::Constant,
        _ if state.shading == Shading::Flat => ColorLayout::Flat,
        Some(_) => ColorLayout::Rgb,
        None => ColorLayout::Rgba,
    };
    (layout, constant)
}

/// The bits of a vertex's colour that the first texture replaces unseen, which need no lighting.
fn replaced_channels(pipeline: &PipelineState) -> u32 {
    match pipeline.state.textures.iter().flatten().next() {
        Some(unit) if unit.function == TextureFunction::Replace && !pipeline.has_combiner => {
            unit.texture.format().channels()
        }
        _ => 0,
    }
}

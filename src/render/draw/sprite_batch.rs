//! Sprites in a row that share their state, as one draw.

use glam::{Vec2, Vec4};

use super::sprite_layout::{Quad, WHOLE_IMAGE};
use crate::Result;
use crate::gles::{Array, Draw, Indices, Pass, Primitive, StateId, Vertices};
use crate::render::FrameStats;
use crate::render::cache::DynamicArrays;

/// Enough to make the cost of a draw vanish, and few enough for its vertices to stay in L1.
const MAX_SPRITES: usize = 512;

#[derive(Debug, Default)]
pub(super) struct SpriteBatch {
    state: Option<StateId>,
    quads: Vec<Quad>,
    /// See [`SpriteLayout::steps`](super::sprite_layout::SpriteLayout::steps).
    pub steps: [Vec4; 2],
    /// Whether those run along the axes of eye space.
    pub is_upright: bool,
    positions: Vec<[[f32; 3]; 4]>,
    tex_coords: Vec<[[f32; 2]; 4]>,
    colors: Vec<[[f32; 4]; 4]>,
    /// For batches of up to 1, 2, 4… sprites: the triangles, and the coordinates if they show whole
    /// images only. An array must reach as far as its indices do, and its size is rounded likewise.
    patterns: [Option<(Indices, Array)>; MAX_SPRITES.ilog2() as usize + 1],
}

impl SpriteBatch {
    #[inline]
    pub fn takes(&self, state: StateId) -> bool {
        self.state == Some(state) && self.quads.len() < MAX_SPRITES
    }

    #[inline]
    pub fn push(&mut self, state: StateId, quad: &Quad) {
        self.state = Some(state);
        self.quads.push(*quad);
    }

    #[inline]
    pub fn flush(
        &mut self,
        pass: &mut Pass<'_>,
        dynamic: &mut DynamicArrays,
        stats: &mut FrameStats,
    ) -> Result<()> {
        let Some(state) = self.state.take() else {
            return Ok(());
        };
        stats.draws += 1;
        stats.sprites += self.quads.len();
        stats.triangles += 2 * self.quads.len();
        let drawn = self.draw(state, pass, dynamic);
        self.quads.clear();
        drawn
    }

    /// Particles mostly show one whole image at one alpha, and then only positions are written.
    fn draw(
        &mut self,
        state: StateId,
        pass: &mut Pass<'_>,
        dynamic: &mut DynamicArrays,
    ) -> Result<()> {
        self.place_corners();
        let mut vertices =
            Vertices::new(dynamic.take(3, self.positions.as_flattened().as_flattened())?);
        let capacity = self.quads.len().next_power_of_two();
        let (indices, whole_images) = match &mut self.patterns[capacity.ilog2() as usize] {
            Some(pattern) => pattern,
            empty => empty.insert(pattern(capacity)?),
        };
        vertices.tex_coords[0] = Some(
            if self.quads.iter().all(|quad| quad.source == WHOLE_IMAGE) {
                whole_images.clone()
            } else {
                self.tex_coords.clear();
                self.tex_coords.extend(
                    self.quads
                        .iter()
                        .map(|quad| corners(quad.source).map(Into::<[f32; 2]>::into)),
                );
                dynamic.take(2, self.tex_coords.as_flattened().as_flattened())?
            },
        );
        let mut alpha_scale = self.quads[0].alpha;
        if self.quads.iter().any(|quad| quad.alpha != alpha_scale) {
            alpha_scale = 1.0;
            self.colors.clear();
            self.colors.extend(
                self.quads
                    .iter()
                    .map(|quad| [[1.0, 1.0, 1.0, quad.alpha]; 4]),
            );
            vertices.colors = Some(dynamic.take(4, self.colors.as_flattened().as_flattened())?);
        }
        let draw = Draw {
            primitives: 0..2 * self.quads.len(),
            alpha_scale,
            is_rectangles: self.is_upright,
            ..Draw::new(&vertices, indices)
        };
        Ok(pass.draw(state, draw)?)
    }

    fn place_corners(&mut self) {
        let [right, up] = self.steps;
        self.positions.clear();
        if self.is_upright {
            self.positions.extend(self.quads.iter().map(|quad| {
                let opposite = quad
                    .corners
                    .map(|corner| quad.origin.truncate() + corner * Vec2::new(right.x, up.y));
                corners(opposite).map(|corner| [corner.x, corner.y, quad.origin.z])
            }));
        } else {
            self.positions.extend(self.quads.iter().map(|quad| {
                let points = corners(quad.corners)
                    .map(|corner| quad.origin.extend(1.0) + right * corner.x + up * corner.y);
                points.map(|point| (point.truncate() / point.w).to_array())
            }));
        }
    }
}

/// All four corners from the top left and the bottom right one, in the order of a strip.
#[inline]
fn corners([first, last]: [Vec2; 2]) -> [Vec2; 4] {
    [
        first,
        Vec2::new(first.x, last.y),
        Vec2::new(last.x, first.y),
        last,
    ]
}

fn pattern(sprites: usize) -> Result<(Indices, Array)> {
    let indices =
        (0..sprites as u32).flat_map(|sprite| [0, 1, 2, 2, 1, 3].map(|corner| 4 * sprite + corner));
    let tex_coords = corners(WHOLE_IMAGE)
        .map(|corner| corner.to_array())
        .repeat(sprites);
    Ok((
        Indices::new(Primitive::Triangles, &Vec::from_iter(indices)),
        Array::new(2, tex_coords.as_flattened())?,
    ))
}

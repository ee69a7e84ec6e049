//! Drawing egui's triangles with the ES core.
//!
//! Panels cover half a window and seldom change, and here every pixel costs processor time. So the
//! painter keeps the last frame's meshes, and tells which parts of the picture are out of date.

use std::collections::HashMap;

use egui::epaint::{ClippedShape, ImageDelta, Primitive as EguiPrimitive};
use egui::{ClippedPrimitive, ImageData, TextureFilter, TextureId, TexturesDelta};
use m3g::glam::{Mat4, Vec3};
use m3g::gles::{
    Array, Blend, BlendFactor, ColorFormat, Config, Context, Draw, Error, Filter, Indices,
    PixelFormat, PixelsMut, Primitive, Rect, State, Texture, TextureFunction, TextureUnit,
    Vertices, Wrap,
};

/// The width of egui's glyph atlas, and the most that any other texture needs.
pub const TEXTURE_SIDE: usize = 2048;

#[derive(Debug, Default)]
pub struct Painter {
    textures: HashMap<TextureId, TextureUnit>,
    /// Textures that the present meshes may still use, and the next ones will not.
    expiring: Vec<TextureId>,
    batches: Vec<Batch>,
    pixels_per_point: f32,
}

#[derive(Debug)]
struct Batch {
    mesh: egui::Mesh,
    /// The pixels that it can touch.
    area: Rect,
    vertices: Vertices,
    indices: Indices,
}

impl Painter {
    /// Takes over a frame of egui's. Returns the areas that look different now.
    pub fn update(
        &mut self,
        egui: &egui::Context,
        shapes: Vec<ClippedShape>,
        textures: TexturesDelta,
    ) -> Result<Vec<Rect>, Error> {
        let scale = egui.pixels_per_point();
        let is_all_new = !textures.set.is_empty() || scale != self.pixels_per_point;
        self.pixels_per_point = scale;
        for id in std::mem::replace(&mut self.expiring, textures.free) {
            self.textures.remove(&id);
        }
        textures
            .set
            .into_iter()
            .try_for_each(|(id, delta)| self.upload(id, &delta))?;

        let (mut stale, mut old) = (Vec::new(), std::mem::take(&mut self.batches).into_iter());
        for ClippedPrimitive {
            clip_rect,
            primitive,
        } in egui.tessellate(shapes, scale)
        {
            let EguiPrimitive::Mesh(mesh) = primitive else {
                continue;
            };
            let area = to_pixels(clip_rect.intersect(mesh.calc_bounds().expand(1.0)), scale);
            match old.next() {
                Some(batch) if !is_all_new && batch.area == area && batch.mesh == mesh => {
                    self.batches.push(batch)
                }
                replaced => {
                    stale.extend(replaced.map(|batch| batch.area).into_iter().chain([area]));
                    self.batches.push(Batch::new(mesh, area)?);
                }
            }
        }
        stale.extend(old.map(|batch| batch.area));
        Ok(stale)
    }

    /// Draws the part of the frame that lies in `region` over what `pixels` hold.
    pub fn paint(
        &self,
        context: &mut Context,
        pixels: PixelsMut<'_>,
        region: Rect,
    ) -> Result<(), Error> {
        let scale = 2.0 * self.pixels_per_point
            / Vec3::new(pixels.width() as f32, -(pixels.height() as f32), 1.0);
        let mut state = State::default();
        state.projection =
            Mat4::from_translation(Vec3::new(-1.0, 1.0, 0.0)) * Mat4::from_scale(scale);
        // egui's colours are premultiplied.
        state.blend = Blend::Factors(BlendFactor::One, BlendFactor::OneMinusSourceAlpha);

        let mut config = Config::default();
        (config.color, config.depth, config.stencil) = (ColorFormat::Rgb8, false, false);
        let mut pass = context.begin_pixels(pixels, config);
        for batch in &self.batches {
            let visible = batch.area.intersection(region);
            if !visible.is_empty() {
                state.scissor = Some(visible);
                state.textures[0] = self.textures.get(&batch.mesh.texture_id).cloned();
                let state = pass.prepare(&state);
                pass.draw(state, Draw::new(&batch.vertices, &batch.indices))?;
            }
        }
        Ok(())
    }

    fn upload(&mut self, id: TextureId, delta: &ImageDelta) -> Result<(), Error> {
        let ImageData::Color(image) = &delta.image;
        let [width, height] = image.size.map(|side| side as u32);
        let texels: Vec<[u8; 4]> = image.pixels.iter().map(egui::Color32::to_array).collect();
        if let (Some([x, y]), Some(unit)) = (delta.pos, self.textures.get_mut(&id)) {
            let place = Rect::new(x as i32, y as i32, width, height);
            return unit
                .texture
                .write(0, place, PixelFormat::Rgba8, texels.as_flattened());
        }
        let filter = |filter| {
            if filter == TextureFilter::Nearest {
                Filter::Nearest
            } else {
                Filter::Linear
            }
        };
        let mut unit = TextureUnit::new(Texture::new(
            width,
            height,
            PixelFormat::Rgba8,
            texels.as_flattened(),
        )?);
        (unit.mag_filter, unit.min_filter) = (
            filter(delta.options.magnification),
            filter(delta.options.minification),
        );
        (unit.wrap_s, unit.wrap_t) = (Wrap::ClampToEdge, Wrap::ClampToEdge);
        (unit.mipmap_filter, unit.function) = (None, TextureFunction::Modulate);
        self.textures.insert(id, unit);
        Ok(())
    }
}

impl Batch {
    fn new(mesh: egui::Mesh, area: Rect) -> Result<Self, Error> {
        let positions: Vec<[f32; 2]> = mesh
            .vertices
            .iter()
            .map(|vertex| vertex.pos.into())
            .collect();
        let tex_coords: Vec<[f32; 2]> = mesh
            .vertices
            .iter()
            .map(|vertex| vertex.uv.into())
            .collect();
        let colors: Vec<[u8; 4]> = mesh
            .vertices
            .iter()
            .map(|vertex| vertex.color.to_array())
            .collect();
        let mut vertices = Vertices::new(Array::new(2, positions.as_flattened())?);
        vertices.tex_coords[0] = Some(Array::new(2, tex_coords.as_flattened())?);
        vertices.colors = Some(Array::new(4, colors.as_flattened())?);
        Ok(Self {
            indices: Indices::new(Primitive::Triangles, &mesh.indices),
            vertices,
            area,
            mesh,
        })
    }
}

/// The pixels whose centres lie in a rectangle of points.
pub fn to_pixels(points: egui::Rect, pixels_per_point: f32) -> Rect {
    let (min, max) = (
        (points.min * pixels_per_point).round(),
        (points.max * pixels_per_point).round(),
    );
    Rect::new(
        min.x as i32,
        min.y as i32,
        (max.x - min.x) as u32,
        (max.y - min.y) as u32,
    )
}

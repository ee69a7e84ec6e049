//! Sprites as quads, which face the active camera as it stands at time 0.

use glam::{Mat3, Mat4, Vec2, Vec3};
use gltf_json::Index;
use gltf_json::accessor::Type;
use gltf_json::mesh::Semantic;

use super::context::{Export, Sampled};
use super::material::Surface;
use super::texture::{Mapping, Unit};
use super::tree::{Inherited, Tree};
use super::vertices::Columns;
use crate::gltf::WarningKind;
use crate::{
    Color, Culling, Handle, ImageFilter, LevelFilter, Node, PolygonMode, Property, Result,
    Sprite3D, TextureFunction, TransformExt, Wrap,
};

/// An unscaled sprite gets the size that it has on a screen of this many rows.
const SCREEN_HEIGHT: f32 = 240.0;

impl Export<'_> {
    pub(super) fn sprite(
        &mut self,
        node: Handle<Node>,
        sprite: &Sprite3D,
        inherited: &Inherited,
        tree: &Tree<'_>,
    ) -> Result<Option<Index<gltf_json::Mesh>>> {
        let (image, crop) = (self.scene.try_get(sprite.image())?, sprite.crop());
        let size = Vec2::new(image.width() as f32, image.height() as f32);
        let (corner, sides) = (
            Vec2::new(crop.x as f32, crop.y as f32),
            Vec2::new(crop.width as f32, crop.height as f32),
        );
        let (least, most) = (corner.max(Vec2::ZERO), (corner + sides.abs()).min(size));
        if sprite.appearance().is_none() || !least.cmplt(most).all() {
            return Ok(None);
        }
        let [right, up] = self.sprite_axes(sprite, sides.abs(), inherited, tree);
        let pixels = [
            least,
            Vec2::new(least.x, most.y),
            most,
            Vec2::new(most.x, least.y),
        ];
        let positions = pixels.map(|pixel| {
            let from_center = (pixel - corner - sides.abs() / 2.0) / sides;
            (right * from_center.x - up * from_center.y).to_array()
        });
        let columns = Columns::from([
            (Semantic::Positions, (Type::Vec3, positions.concat())),
            (
                Semantic::TexCoords(0),
                (
                    Type::Vec2,
                    pixels.map(|pixel| (pixel / size).to_array()).concat(),
                ),
            ),
        ]);
        let unit = Unit {
            texture: None,
            sampled: Sampled {
                image: sprite.image(),
                wrap: [Wrap::Clamp; 2],
                filters: (LevelFilter::BaseLevel, ImageFilter::Nearest),
            },
            format: image.format().unpacked(),
            function: TextureFunction::Modulate,
            blend_color: Color::BLACK,
            mapping: Mapping::Planar(Mat4::IDENTITY),
        };
        let material = self.material(&Surface {
            appearance: sprite.appearance(),
            material: None,
            polygons: PolygonMode::new().with_culling(Culling::None),
            units: vec![unit],
            uniform_color: Some(Color::WHITE),
            buffer: None,
            sprite: node.downcast(),
            alpha: inherited.alpha,
            fade: inherited.fade,
            point_size: None,
        })?;
        self.warn(
            WarningKind::Sprite,
            node,
            "it becomes a quad, which does not turn with the camera",
        );
        if self
            .bindings
            .animated
            .contains(&(node.erase(), Property::Crop))
        {
            let message = "its crop moves the texture on a quad that keeps its size at time 0";
            self.warn(WarningKind::Sprite, node, message);
        }
        let primitive = self.primitive(&columns, &[0, 1, 2, 0, 2, 3], material)?;
        Ok(Some(self.add_mesh(node, vec![primitive])))
    }

    /// The sprite's width and height as vectors in its own space.
    fn sprite_axes(
        &self,
        sprite: &Sprite3D,
        pixels: Vec2,
        inherited: &Inherited,
        tree: &Tree<'_>,
    ) -> [Vec3; 2] {
        let facing = tree.camera.and_then(|(camera, world_to_eye)| {
            let to_eye = world_to_eye * inherited.to_world;
            let size = if sprite.is_scaled() {
                Vec2::new(to_eye.x_axis.length(), to_eye.y_axis.length())
            } else {
                let projection = self.scene[camera].projection().matrix().ok()?;
                pixels * 2.0 / SCREEN_HEIGHT
                    * ((projection * to_eye.w_axis).w / projection.y_axis.y).abs()
            };
            let from_eye = Mat3::from_mat4(to_eye.invert().ok()?);
            Some([from_eye.x_axis * size.x, from_eye.y_axis * size.y])
        });
        facing
            .filter(|axes| axes.iter().all(|axis| axis.is_finite()))
            .unwrap_or([Vec3::X, Vec3::Y])
    }
}

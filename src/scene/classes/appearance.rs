use super::{
    CompositingMode, Fog, Material, Object3D, PointSpriteMode, PolygonMode, TEXTURE_UNITS,
    Texture2D, TextureCube,
};
use crate::scene::error::{ensure, in_bounds};
use crate::scene::macros::{builder, extends, property};
use crate::scene::{Handle, Result};

/// How a submesh or a sprite is drawn. Its parts are objects of their own, and can be shared.
#[derive(Clone, Debug)]
pub struct Appearance {
    object: Object3D,
    layer: i32,
    compositing_mode: Option<Handle<CompositingMode>>,
    fog: Option<Handle<Fog>>,
    polygon_mode: Option<Handle<PolygonMode>>,
    material: Option<Handle<Material>>,
    textures: [Option<Handle<Texture2D>>; TEXTURE_UNITS],
    cube_textures: [Option<Handle<TextureCube>>; TEXTURE_UNITS],
    point_sprite_mode: Option<Handle<PointSpriteMode>>,
    is_depth_sort_enabled: bool,
}

extends!(Appearance, object: Object3D);

impl Appearance {
    /// An unlit, untextured, opaque appearance in layer 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The layer. Lower layers are drawn first.
    #[doc(alias = "getLayer")]
    pub fn layer(&self) -> i32 {
        self.layer
    }

    /// Sets the layer, from −63 to 63.
    #[doc(alias = "setLayer")]
    pub fn set_layer(&mut self, layer: i32) -> Result<()> {
        ensure!(
            (-63..=63).contains(&layer),
            IndexOutOfBounds,
            "the layer is {layer}, but must be from -63 to 63"
        );
        self.layer = layer;
        Ok(())
    }

    builder!(with_layer => set_layer(layer: i32)?);

    property! {
        /// Blending and the depth and alpha tests; with `None`, their defaults.
        compositing_mode -> Option<Handle<CompositingMode>>, set_compositing_mode,
        with_compositing_mode; "getCompositingMode", "setCompositingMode"
    }

    property! {
        /// The fog, if any.
        fog -> Option<Handle<Fog>>, set_fog, with_fog; "getFog", "setFog"
    }

    property! {
        /// Culling, winding and shading; with `None`, their defaults.
        polygon_mode -> Option<Handle<PolygonMode>>, set_polygon_mode, with_polygon_mode;
        "getPolygonMode", "setPolygonMode"
    }

    property! {
        /// The response to light; with `None`, the vertex colours are used unlit.
        material -> Option<Handle<Material>>, set_material, with_material;
        "getMaterial", "setMaterial"
    }

    property! {
        /// How the size of point sprites follows their distance; with `None`, it does not.
        point_sprite_mode -> Option<Handle<PointSpriteMode>>, set_point_sprite_mode, with_point_sprite_mode;
        "getPointSpriteMode", "setPointSpriteMode"
    }

    property! {
        /// Whether what is blended with it is drawn from far to near within its layer, by the origin
        /// of each node, after all that is not; off by default.
        is_depth_sort_enabled -> bool, set_depth_sort_enabled, with_depth_sort_enabled;
        "isDepthSortEnabled", "setDepthSortEnabled"
    }

    /// The texture of `unit`, or `None` if the unit is off, has a cube map or does not exist.
    #[doc(alias = "getTexture")]
    pub fn texture(&self, unit: usize) -> Option<Handle<Texture2D>> {
        *self.textures.get(unit)?
    }

    /// The texture of each unit.
    pub fn textures(&self) -> &[Option<Handle<Texture2D>>] {
        &self.textures
    }

    /// Sets the texture of a unit below [`TEXTURE_UNITS`], or switches the unit off.
    #[doc(alias = "setTexture")]
    pub fn set_texture(
        &mut self,
        unit: usize,
        texture: impl Into<Option<Handle<Texture2D>>>,
    ) -> Result<()> {
        let unit = in_bounds("texture unit", unit, TEXTURE_UNITS)?;
        (self.textures[unit], self.cube_textures[unit]) = (texture.into(), None);
        Ok(())
    }

    /// The cube map of each unit that has one in place of a flat texture.
    #[doc(alias = "getTextureCube")]
    pub fn cube_textures(&self) -> &[Option<Handle<TextureCube>>] {
        &self.cube_textures
    }

    /// Gives a unit below [`TEXTURE_UNITS`] a cube map, or switches the unit off.
    #[doc(alias = "setTextureCube")]
    pub fn set_cube_texture(
        &mut self,
        unit: usize,
        texture: impl Into<Option<Handle<TextureCube>>>,
    ) -> Result<()> {
        self.set_texture(unit, None)?;
        self.cube_textures[unit] = texture.into();
        Ok(())
    }

    builder!(with_cube_texture => set_cube_texture(unit: usize, texture: Handle<TextureCube>)?);

    /// Returns this appearance with `texture` in unit 0.
    #[must_use]
    pub fn with_texture(mut self, texture: impl Into<Option<Handle<Texture2D>>>) -> Self {
        (self.textures[0], self.cube_textures[0]) = (texture.into(), None);
        self
    }
}

impl Default for Appearance {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            layer: 0,
            compositing_mode: None,
            fog: None,
            polygon_mode: None,
            material: None,
            textures: [None; TEXTURE_UNITS],
            cube_textures: [None; TEXTURE_UNITS],
            point_sprite_mode: None,
            is_depth_sort_enabled: false,
        }
    }
}

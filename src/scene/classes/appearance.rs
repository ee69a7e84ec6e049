use super::{CompositingMode, Fog, Material, Object3D, PolygonMode, TEXTURE_UNITS, Texture2D};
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

    /// The texture of `unit`, or `None` if the unit is off or does not exist.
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
        self.textures[in_bounds("texture unit", unit, TEXTURE_UNITS)?] = texture.into();
        Ok(())
    }

    /// Returns this appearance with `texture` in unit 0.
    #[must_use]
    pub fn with_texture(mut self, texture: impl Into<Option<Handle<Texture2D>>>) -> Self {
        self.textures[0] = texture.into();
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
        }
    }
}

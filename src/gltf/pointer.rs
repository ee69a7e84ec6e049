//! What a channel of `KHR_animation_pointer` can point at.

use crate::Property;

pub(super) const POINTER: &str = "KHR_animation_pointer";

/// One property of the element at `index` of the list that `field` belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Pointer {
    pub index: usize,
    pub field: Field,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Field {
    /// One that a channel can also name without a pointer.
    Node(Property),
    /// Of one morph target.
    Weight(usize),
    Visible,
    BaseColor,
    Emissive,
    Texture(Slot, Part),
    Yfov,
    Xmag,
    Ymag,
    Znear(Lens),
    Zfar(Lens),
    LightColor,
    Intensity,
    InnerCone,
    OuterCone,
    /// A property that glTF lacks. It lies in `M3G_state`, in the units of an M3G track.
    State(Holder, Property),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Slot {
    BaseColor,
    /// The same, in the specular-glossiness model.
    Diffuse,
    Emissive,
    /// The second unit of `M3G_state`.
    Second,
}

/// Of a texture transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Part {
    Offset,
    Rotation,
    Scale,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Lens {
    Perspective,
    Orthographic,
}

/// The M3G object that a property of `M3G_state` belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Holder {
    Light,
    Material,
    Fog,
    Unit(usize),
    Background,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Offset, Self::Rotation, Self::Scale];

    fn name(self) -> &'static str {
        match self {
            Self::Offset => "offset",
            Self::Rotation => "rotation",
            Self::Scale => "scale",
        }
    }
}

impl Holder {
    const ALL: [Self; 6] = [
        Self::Light,
        Self::Material,
        Self::Fog,
        Self::Unit(0),
        Self::Unit(1),
        Self::Background,
    ];

    /// Those that `M3G_state` can animate.
    pub fn properties(self) -> &'static [Property] {
        use Property::*;
        match self {
            Self::Light => &[Color, Intensity, SpotAngle, SpotExponent],
            Self::Material => &[AmbientColor, SpecularColor, Shininess],
            Self::Fog => &[Color, Density, NearDistance, FarDistance],
            Self::Unit(_) => &[Color],
            Self::Background => &[Color, Alpha, Crop],
        }
    }
}

const NODES: &str = "/nodes";
const MATERIALS: &str = "/materials";
const CAMERAS: &str = "/cameras";
const LIGHTS: &str = "/extensions/KHR_lights_punctual/lights";
const SCENES: &str = "/scenes";
const ANIMATED: &str = "extensions/M3G_state/animated";

impl Field {
    fn all() -> impl Iterator<Item = Self> {
        use Property::{MorphWeights, Orientation, Scale, Translation};
        let lenses = [Lens::Perspective, Lens::Orthographic];
        let slots = [Slot::BaseColor, Slot::Diffuse, Slot::Emissive, Slot::Second];
        let of_state = |holder: Holder| {
            let properties = holder.properties().iter();
            properties.map(move |&property| Self::State(holder, property))
        };
        [Translation, Orientation, Scale, MorphWeights]
            .map(Self::Node)
            .into_iter()
            .chain([Self::Visible, Self::BaseColor, Self::Emissive])
            .chain([Self::Yfov, Self::Xmag, Self::Ymag])
            .chain([Self::LightColor, Self::Intensity])
            .chain([Self::InnerCone, Self::OuterCone])
            .chain(lenses.map(Self::Znear))
            .chain(lenses.map(Self::Zfar))
            .chain(
                slots
                    .into_iter()
                    .flat_map(|slot| Part::ALL.map(|part| Self::Texture(slot, part))),
            )
            .chain(Holder::ALL.into_iter().flat_map(of_state))
    }

    /// Whether only this engine plays it.
    pub fn is_state(self) -> bool {
        matches!(self, Self::State(..) | Self::Texture(Slot::Second, _))
    }

    /// The pointer of its list, and the way to it from an element.
    fn path(self) -> (&'static str, String) {
        const PBR: &str = "pbrMetallicRoughness";
        const TRANSFORM: &str = "extensions/KHR_texture_transform";
        let lens = |lens| match lens {
            Lens::Perspective => "perspective",
            Lens::Orthographic => "orthographic",
        };
        match self {
            Self::Node(Property::Translation) => (NODES, "translation".into()),
            Self::Node(Property::Orientation) => (NODES, "rotation".into()),
            Self::Node(Property::Scale) => (NODES, "scale".into()),
            Self::Node(_) => (NODES, "weights".into()),
            Self::Weight(target) => (NODES, format!("weights/{target}")),
            Self::Visible => (NODES, "extensions/KHR_node_visibility/visible".into()),
            Self::BaseColor => (MATERIALS, format!("{PBR}/baseColorFactor")),
            Self::Emissive => (MATERIALS, "emissiveFactor".into()),
            Self::Texture(slot, part) => {
                let transform = match slot {
                    Slot::BaseColor => format!("{PBR}/baseColorTexture/{TRANSFORM}"),
                    Slot::Diffuse => format!(
                        "extensions/KHR_materials_pbrSpecularGlossiness/diffuseTexture/{TRANSFORM}"
                    ),
                    Slot::Emissive => format!("emissiveTexture/{TRANSFORM}"),
                    Slot::Second => format!("{PBR}/{ANIMATED}/unit1"),
                };
                (MATERIALS, format!("{transform}/{}", part.name()))
            }
            Self::Yfov => (CAMERAS, "perspective/yfov".into()),
            Self::Xmag => (CAMERAS, "orthographic/xmag".into()),
            Self::Ymag => (CAMERAS, "orthographic/ymag".into()),
            Self::Znear(it) => (CAMERAS, format!("{}/znear", lens(it))),
            Self::Zfar(it) => (CAMERAS, format!("{}/zfar", lens(it))),
            Self::LightColor => (LIGHTS, "color".into()),
            Self::Intensity => (LIGHTS, "intensity".into()),
            Self::InnerCone => (LIGHTS, "spot/innerConeAngle".into()),
            Self::OuterCone => (LIGHTS, "spot/outerConeAngle".into()),
            Self::State(holder, property) => {
                let (list, object) = match holder {
                    Holder::Light => (NODES, format!("{ANIMATED}/light")),
                    Holder::Material => (MATERIALS, format!("{PBR}/{ANIMATED}/lighting")),
                    Holder::Fog => (MATERIALS, format!("{PBR}/{ANIMATED}/fog")),
                    Holder::Unit(unit) => (MATERIALS, format!("{PBR}/{ANIMATED}/unit{unit}")),
                    Holder::Background => (SCENES, format!("{ANIMATED}/background")),
                };
                (list, format!("{object}/{property:?}"))
            }
        }
    }

    /// How many numbers a key has. Not for all of a node's weights, which its mesh decides.
    pub fn width(self) -> usize {
        use Property::*;
        match self {
            Self::BaseColor | Self::Node(Orientation) | Self::State(_, Crop) => 4,
            Self::Node(_)
            | Self::Emissive
            | Self::LightColor
            | Self::State(_, Color | AmbientColor | SpecularColor) => 3,
            Self::Texture(_, Part::Offset | Part::Scale) => 2,
            _ => 1,
        }
    }

    pub fn at(self, index: usize) -> Pointer {
        Pointer { index, field: self }
    }
}

impl Pointer {
    /// `None` if it points at nothing that can be played.
    pub fn parse(text: &str) -> Option<Self> {
        // JSON Pointer allows no sign and no leading zero.
        let number = |text: &str| {
            text.parse()
                .ok()
                .filter(|it: &usize| it.to_string() == text)
        };
        let (list, rest) = [NODES, MATERIALS, CAMERAS, LIGHTS, SCENES]
            .into_iter()
            .find_map(|list| Some((list, text.strip_prefix(list)?.strip_prefix('/')?)))?;
        let (index, path) = rest.split_once('/')?;
        let weight = path.strip_prefix("weights/").and_then(number);
        let field = weight
            .map(Field::Weight)
            .into_iter()
            .chain(Field::all())
            .find(|field| matches!(field.path(), (of, way) if of == list && way == path))?;
        Some(field.at(number(index)?))
    }

    /// The pointer of the element that it leads into.
    pub fn element(self) -> String {
        format!("{}/{}", self.field.path().0, self.index)
    }
}

impl std::fmt::Display for Pointer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.element(), self.field.path().1)
    }
}

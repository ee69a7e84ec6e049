//! Which extensions a file may use or require.

use serde_json::Value;

use super::Result;
use crate::gltf::WarningKind;
use crate::gltf::pointer::POINTER;
use crate::gltf::state::{STATE, VISIBILITY};
use crate::gltf::warning::Warnings;
use crate::{LoadError, LoadErrorKind};

pub(super) const DRACO: &str = "KHR_draco_mesh_compression";
pub(super) const EMISSIVE_STRENGTH: &str = "KHR_materials_emissive_strength";
pub(super) const INSTANCING: &str = "EXT_mesh_gpu_instancing";
pub(super) const MESHOPT: [&str; 2] = ["KHR_meshopt_compression", "EXT_meshopt_compression"];
pub(super) const TRANSMISSION: &str = "KHR_materials_transmission";
pub(super) const WEBP: &str = "EXT_texture_webp";

const IMPLEMENTED: [&str; 11] = [
    "KHR_lights_punctual",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
    EMISSIVE_STRENGTH,
    INSTANCING,
    POINTER,
    TRANSMISSION,
    VISIBILITY,
    STATE,
];

/// Those that take a feature of this crate: its name, and whether it is on.
const OPTIONAL: [(&str, &str, bool); 4] = [
    (DRACO, "draco", cfg!(feature = "draco")),
    (MESHOPT[0], "meshopt", cfg!(feature = "meshopt")),
    (MESHOPT[1], "meshopt", cfg!(feature = "meshopt")),
    (WEBP, "webp", cfg!(feature = "webp")),
];

/// Names go `VENDOR_scope_feature`. Without those of these scopes, the shapes are still right.
const SHADING_SCOPES: [&str; 7] = [
    "blend",
    "lights",
    "materials",
    "technique",
    "techniques",
    "texture",
    "xmp",
];

/// Refuses a file that cannot be shown without an extension, and warns of the others.
pub(super) fn check(json: &Value, warnings: &mut Warnings) -> Result<()> {
    let is_implemented = |name: &str| {
        IMPLEMENTED.contains(&name) || OPTIONAL.iter().any(|&(it, _, is_on)| it == name && is_on)
    };
    let unknown = |list: &str| {
        let names = json[list].as_array().into_iter().flatten();
        names
            .filter_map(Value::as_str)
            .filter(move |name| !is_implemented(name))
    };
    let only_shades = |name: &str| {
        let scope = name.split('_').nth(1);
        scope.is_some_and(|scope| SHADING_SCOPES.contains(&scope))
    };
    let needed = Vec::from_iter(unknown("extensionsRequired").filter(|it| !only_shades(it)));
    if let Some(first) = needed.first() {
        let message = match OPTIONAL.iter().find(|it| it.0 == *first) {
            Some((name, feature, _)) => {
                format!("it requires {name}, and m3g is built without its `{feature}` feature")
            }
            None => format!(
                "it requires {}, which is not supported; export it again without",
                needed.join(" and ")
            ),
        };
        return Err(LoadError::new(LoadErrorKind::Unsupported, message));
    }
    for name in unknown("extensionsUsed").chain(unknown("extensionsRequired")) {
        let message = format_args!("the extension {name} is ignored");
        warnings.add(WarningKind::Extension, "the file", message);
    }
    Ok(())
}

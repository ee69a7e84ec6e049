//! Names, and the `extras` that an artist can set as custom properties.

use serde::{Deserialize, Serialize};

use crate::Blending;

/// Every key that is read from or written to `extras`. Each kind of object uses some of them.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
pub(super) struct Extras {
    #[serde(rename = "m3g_user_id", skip_serializing_if = "Option::is_none")]
    pub user_id: Option<i32>,
    /// Of a node. Signed, as Java and Blender have it.
    #[serde(rename = "m3g_scope", skip_serializing_if = "Option::is_none")]
    pub scope: Option<i32>,
    /// Of a material.
    #[serde(rename = "m3g_layer", skip_serializing_if = "Option::is_none")]
    pub layer: Option<i32>,
    /// Of a material.
    #[serde(rename = "m3g_blending", skip_serializing_if = "Option::is_none")]
    pub blending: Option<Blending>,
    /// Of an animation, or one of its samplers: after how many milliseconds it repeats; 0 for never.
    #[serde(rename = "m3g_period", skip_serializing_if = "Option::is_none")]
    pub period: Option<i32>,
    /// Of a sampler: each lap goes on from where the last one ended.
    #[serde(rename = "m3g_additive", skip_serializing_if = "Option::is_none")]
    pub additive: Option<bool>,
    /// Of an animation: its controller's weight.
    #[serde(rename = "m3g_weight", skip_serializing_if = "Option::is_none")]
    pub weight: Option<f32>,
}

impl Extras {
    pub fn with_user_id(user_id: i32) -> Self {
        Self {
            user_id: Some(user_id),
            ..Self::default()
        }
    }

    /// `extras` may be any JSON; only an object can hold our keys.
    pub fn read(extras: &gltf_json::Extras) -> serde_json::Result<Self> {
        match extras {
            Some(json) if json.get().starts_with('{') => serde_json::from_str(json.get()),
            _ => Ok(Self::default()),
        }
    }

    pub fn write(self) -> gltf_json::Extras {
        serde_json::value::to_raw_value(&self).ok()
    }
}

/// `Door#12` for the door with user ID 12, unless the name alone leads to that ID.
pub(super) fn join_name(name: &str, user_id: i32) -> String {
    if user_id == id_of_name(name) {
        name.to_owned()
    } else {
        format!("{name}#{user_id}")
    }
}

/// The reverse of [`join_name`]: the name, and the ID if it is spelled out.
pub(super) fn split_name(name: &str) -> (&str, Option<i32>) {
    let parts = name
        .rsplit_once('#')
        .and_then(|(name, id)| Some((name, Some(id.parse().ok()?))));
    parts.unwrap_or((name, None))
}

/// A positive ID that stays the same from one export of a scene to the next: 31 bits of FNV-1a.
pub(super) fn id_of_name(name: &str) -> i32 {
    let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    (name.bytes().fold(0x811c_9dc5, mix) as i32 & i32::MAX).max(1)
}

//! Changes to the untyped JSON: valid forms that `gltf_json` cannot read, and small flaws.

use serde_json::Value;

use super::files::Files;
use super::{Result, invalid};

/// Optional indices, for which some exporters write −1 to mean none.
const INDICES: [&str; 9] = [
    "bufferView",
    "camera",
    "indices",
    "material",
    "mesh",
    "sampler",
    "scene",
    "skeleton",
    "skin",
];

/// JSON has one kind of number, so `4.0` and `4e0` are integers too.
pub(super) fn whole_numbers(json: &mut Value) {
    match json {
        Value::Array(all) => all.iter_mut().for_each(whole_numbers),
        Value::Object(all) => all.values_mut().for_each(whole_numbers),
        Value::Number(number) if number.is_f64() => {
            let float = number.as_f64().unwrap_or_default();
            // Comparing bits leaves −0 as it is.
            if float.abs() < 1e15 && (float as i64 as f64).to_bits() == float.to_bits() {
                *number = (float as i64).into();
            }
        }
        _ => {}
    }
}

/// Repairs what other programs pass over.
pub(super) fn flaws(json: &mut Value, files: &mut Files<'_>) -> Result<()> {
    if let Some(version) = json.pointer_mut("/asset/version")
        && (*version == 2 || *version == "2")
    {
        let fault = invalid(format_args!("asset.version is {version}, not \"2.0\""));
        files.repair(fault, "it is read as that")?;
        *version = "2.0".into();
    }
    // To a strict importer a null may be as good as nothing, and otherwise gets an error with a line.
    if files.is_lenient()
        && let Some(key) = drop_blanks(json)
    {
        let fault = invalid(format_args!("the JSON has null or -1 for \"{key:.40}\""));
        files.repair(fault, "such members are ignored")?;
    }
    Ok(())
}

/// Returns the key of one that was dropped.
fn drop_blanks(json: &mut Value) -> Option<String> {
    match json {
        Value::Array(all) => all.iter_mut().filter_map(drop_blanks).last(),
        Value::Object(all) => {
            let mut dropped = None;
            all.retain(|key, value| {
                if key == "extras" || key == crate::gltf::state::STATE {
                    return true;
                }
                let is_blank = value.is_null() || *value == -1 && INDICES.contains(&key.as_str());
                let found = is_blank.then(|| key.clone()).or_else(|| drop_blanks(value));
                dropped = dropped.take().or(found);
                !is_blank
            });
            dropped
        }
        _ => None,
    }
}

//! The fields of any object as a table.
//!
//! They come from [`Dump`], so the inspector knows of every field that `m3g dump` does and has no
//! list of its own to keep up.

use std::fmt;

use egui::{Align, Color32, Label, Layout, RichText, Sense, Stroke, StrokeKind, Ui, vec2};
use m3g::{Class, Dump, Handle, Object3D, Scene};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use crate::theme;

const ROW_HEIGHT: f32 = 15.0;
/// The room for values, at the right of the panel, whatever the depth of the section.
const VALUE_SHARE: f32 = 0.55;
const MOST_ELEMENTS: usize = 16;

/// Fields that nearly every object has, with the value that nearly all of them have in it.
const UNREMARKABLE: [(&str, &str); 5] = [
    ("user_id", "0"),
    ("animation_enabled", "yes"),
    ("collision_enabled", "yes"),
    ("lod_resolution", "0"),
    ("morph_subset_size", "0"),
];

pub fn show(scene: &Scene, object: Handle<Object3D>, ui: &mut Ui) {
    // Without numbers, references are written as the names of classes, and are left to sections.
    let json = serde_json::to_string(&Dump::new(scene, object).with_numbering(&|_| None))
        .unwrap_or_default();
    for (key, value) in serde_json::Deserializer::from_str(&json)
        .deserialize_map(InOrder)
        .unwrap_or_default()
    {
        if let Some(text) =
            describe(&value).filter(|text| !UNREMARKABLE.contains(&(key.as_str(), text.as_str())))
        {
            row(ui, &title(&key), value.as_str().and_then(color), &text);
        }
    }
}

pub fn row(ui: &mut Ui, name: &str, swatch: Option<Color32>, value: &str) {
    let name_width = (ui.available_width() - ui.clip_rect().width() * VALUE_SHARE).max(40.0);
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(
            vec2(name_width, ROW_HEIGHT),
            Layout::left_to_right(Align::Min),
            |ui| {
                ui.set_min_width(name_width);
                ui.add(Label::new(RichText::new(name).size(12.0).weak()).truncate());
            },
        );
        if let Some(color) = swatch {
            let (rect, _) = ui.allocate_exact_size(vec2(20.0, 13.0), Sense::empty());
            ui.painter().rect(
                rect,
                2.0,
                color,
                Stroke::new(1.0, theme::HOVERED),
                StrokeKind::Inside,
            );
        }
        ui.add(Label::new(RichText::new(value).size(12.0)).wrap());
    });
}

/// Four significant digits or so, without trailing zeros.
pub fn number(value: f64) -> String {
    let decimals = match value.abs() {
        ..1e-6 => return "0".to_owned(),
        ..1e-3 | 1e9.. => return format!("{value:.1e}"),
        ..10.0 => 3,
        ..100.0 => 2,
        _ => 1,
    };
    format!("{value:.decimals$}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}

/// "Depth test" for `depth_test_enabled`.
fn title(key: &str) -> String {
    let words = key
        .trim_end_matches("_enabled")
        .replace('_', " ")
        .replace(" id", " ID");
    words[..1].to_uppercase() + &words[1..]
}

/// `None` for what is unset, empty, or only a reference.
fn describe(value: &Value) -> Option<String> {
    let joined = |parts: Vec<String>, separator| (!parts.is_empty()).then(|| parts.join(separator));
    match value {
        Value::Null => None,
        Value::Bool(is_on) => Some(if *is_on { "yes" } else { "no" }.to_owned()),
        Value::Number(float) if float.is_f64() => float.as_f64().map(number),
        Value::Number(integer) if integer.as_u64() == Some(u32::MAX.into()) => {
            Some("all".to_owned())
        }
        Value::Number(integer) => Some(integer.to_string()),
        Value::String(text) => {
            (!Class::ALL.iter().any(|class| class.name() == text)).then(|| text.clone())
        }
        Value::Object(turn) if turn.contains_key("axis") => match describe(&turn["angle"])? {
            none if none == "0" => Some("0°".to_owned()),
            angle => Some(format!("{angle}° about\n{}", describe(&turn["axis"])?)),
        },
        Value::Object(mask) if mask.contains_key("red") => {
            let channels = ["red", "green", "blue", "alpha"]
                .into_iter()
                .filter(|&channel| mask[channel] == true);
            joined(channels.map(str::to_owned).collect(), ", ").or(Some("none".to_owned()))
        }
        Value::Object(fields) => joined(
            fields
                .iter()
                .filter_map(|(key, it)| Some(format!("{key} {}", describe(it)?)))
                .collect(),
            "\n",
        ),
        Value::Array(bones) if bones.iter().any(|it| it.get("rest_transform").is_some()) => {
            Some(bones.len().to_string())
        }
        Value::Array(elements) => {
            let mut parts: Vec<_> = elements
                .iter()
                .filter_map(describe)
                .take(MOST_ELEMENTS + 1)
                .collect();
            if parts.len() == 16 && elements.iter().all(Value::is_f64) {
                let is_identity = parts
                    .iter()
                    .enumerate()
                    .all(|(at, part)| part == if at % 5 == 0 { "1" } else { "0" });
                return joined(
                    parts
                        .chunks(4)
                        .filter(|_| !is_identity)
                        .map(|row| row.join(" "))
                        .collect(),
                    "\n",
                );
            }
            if let Some(excess) = parts.get_mut(MOST_ELEMENTS) {
                "…".clone_into(excess);
            }
            joined(
                parts,
                if elements.iter().any(Value::is_object) {
                    "\n"
                } else {
                    ",  "
                },
            )
        }
    }
}

fn color(text: &str) -> Option<Color32> {
    let [r, g, b, _] = u32::from_str_radix(text.strip_prefix('#')?, 16)
        .ok()?
        .to_be_bytes();
    Some(Color32::from_rgb(r, g, b))
}

/// Reads a JSON object without sorting its fields.
struct InOrder;

impl<'de> Visitor<'de> for InOrder {
    type Value = Vec<(String, Value)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the fields of an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

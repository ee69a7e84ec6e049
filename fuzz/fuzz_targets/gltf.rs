//! A damaged glTF file that still imports goes on through everything that uses a scene.
#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use m3g::gltf::Importer;
use m3g::{Scene, Source};
use m3g_fuzz::mutant;
use serde_json::{Value, json};

/// The file's header, and that of its JSON chunk.
const HEADERS: usize = 20;

fuzz_target!(|file: &[u8]| {
    let importer = Importer::new()
        .with_lenient(true)
        .with_limits(mutant::tight_limits());
    let mut scene = Scene::new();
    match importer.load(&mut scene, &Source::from_bytes("fuzz", file)) {
        Ok(imported) => m3g_fuzz::exercise(scene, imported.loaded(), file.len()),
        Err(_) => assert!(scene.is_empty(), "a failed import left objects behind"),
    }
});

// Changed bytes nearly always break the JSON, so most mutations change one of its values.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let mutated = split(&data[..size]).and_then(|(mut json, binary)| {
        let mut binary = binary.to_vec();
        match random.u8(..10) {
            0 => return None,
            1 | 2 if binary.len() > 24 => {
                let start = random.usize(8..binary.len() - 16);
                fuzzer_mutate(&mut binary[start..start + 16], 16, 16);
            }
            _ => mutate(&mut json, &mut random),
        }
        Some(join(&json, &binary)).filter(|file| file.len() <= max_size)
    });
    let Some(file) = mutated else {
        return fuzzer_mutate(data, size, max_size);
    };
    data[..file.len()].copy_from_slice(&file);
    file.len()
});

/// The JSON of a `.glb` file, and the chunks after it.
fn split(file: &[u8]) -> Option<(Value, &[u8])> {
    let length = u32::from_le_bytes(*file.get(12..)?.first_chunk()?);
    let (json, rest) = file.get(HEADERS..)?.split_at_checked(length as usize)?;
    Some((serde_json::from_slice(json).ok()?, rest))
}

fn join(json: &Value, rest: &[u8]) -> Vec<u8> {
    let mut text = json.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let [total, length] =
        [HEADERS + text.len() + rest.len(), text.len()].map(|n| (n as u32).to_le_bytes());
    [b"glTF\x02\0\0\0", &total[..], &length, b"JSON", &text, rest].concat()
}

/// Replaces, removes or repeats one value.
fn mutate(json: &mut Value, random: &mut fastrand::Rng) {
    let donor = descend(json, random).clone();
    let edges = json!([
        -1,
        255,
        65536,
        u32::MAX,
        u64::MAX,
        0.5,
        1e-30,
        1e30,
        -3e38,
        1e300
    ]);
    match (descend(json, random), random.u8(..4)) {
        (Value::Array(items), 0) => _ = items.pop(),
        (Value::Array(items), _) => items.extend(random.choice(items.clone())),
        (Value::Object(fields), 0) => fields.retain(|_, _| random.u8(..4) > 0),
        (Value::Object(fields), _) if donor.is_object() => {
            fields.extend(donor.as_object().cloned().unwrap_or_default());
        }
        (number @ Value::Number(_), 0) => *number = edges[random.usize(..10)].clone(),
        (number @ Value::Number(_), 1 | 2) => *number = random.u8(..12).into(),
        (value, _) => *value = donor,
    }
}

fn descend<'a>(mut value: &'a mut Value, random: &mut fastrand::Rng) -> &'a mut Value {
    loop {
        let count = match &*value {
            Value::Array(items) => items.len(),
            Value::Object(fields) => fields.len(),
            _ => 0,
        };
        if count == 0 || random.u8(..10) == 0 {
            return value;
        }
        let index = random.usize(..count);
        value = match value {
            Value::Object(fields) => fields.values_mut().nth(index).unwrap(),
            items => &mut items[index],
        };
    }
}

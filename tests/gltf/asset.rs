//! glTF files built by hand.

use base64::Engine;
use m3g::glam::Vec3;
use serde_json::{Value, json};

use crate::Model;

pub const TRIANGLE: [Vec3; 3] = [Vec3::ZERO, Vec3::X, Vec3::Y];

#[derive(Clone)]
pub struct Asset {
    pub json: Value,
    data: Vec<u8>,
}

impl Asset {
    /// One node, "Thing", whose mesh is [`TRIANGLE`] with material 0.
    pub fn triangle() -> Self {
        let json = json!({
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0]}],
            "nodes": [{"name": "Thing", "mesh": 0}],
            "meshes": [{"primitives": [{"attributes": {}, "material": 0}]}],
            "materials": [{}],
        });
        let mut asset = Self {
            json,
            data: Vec::new(),
        };
        asset.attribute("POSITION", &TRIANGLE.map(<[f32; 3]>::from));
        asset
    }

    pub fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    /// Appends to one of the lists at the top, and returns the index.
    pub fn push(&mut self, list: &str, element: Value) -> usize {
        let mut elements = self.json[list].as_array().cloned().unwrap_or_default();
        elements.push(element);
        let index = elements.len() - 1;
        self.json[list] = elements.into();
        index
    }

    pub fn view(&mut self, bytes: &[u8]) -> usize {
        let view = json!({"buffer": 0, "byteOffset": self.data.len(), "byteLength": bytes.len()});
        self.data.extend(bytes);
        self.data.resize(self.data.len().next_multiple_of(4), 0);
        self.push("bufferViews", view)
    }

    fn accessor(&mut self, bytes: &[u8], component: u32, count: usize, width: usize) -> usize {
        let shape = match width {
            1 => "SCALAR".to_owned(),
            16 => "MAT4".to_owned(),
            _ => format!("VEC{width}"),
        };
        let view = self.view(bytes);
        self.push(
            "accessors",
            json!({"bufferView": view, "componentType": component, "count": count, "type": shape}),
        )
    }

    pub fn floats<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        let bytes = Vec::from_iter(values.as_flattened().iter().flat_map(|it| it.to_le_bytes()));
        self.accessor(&bytes, 5126, values.len(), N)
    }

    pub fn attribute<const N: usize>(&mut self, name: &str, values: &[[f32; N]]) {
        let accessor = self.floats(values);
        self.primitive()["attributes"][name] = accessor.into();
    }

    pub fn indices(&mut self, indices: &[u32]) {
        let bytes = Vec::from_iter(indices.iter().flat_map(|it| it.to_le_bytes()));
        let accessor = self.accessor(&bytes, 5125, indices.len(), 1);
        self.primitive()["indices"] = accessor.into();
    }

    /// Two joints for each vertex, and the weight of the second.
    pub fn influences(&mut self, influences: &[([u16; 2], f32)]) {
        let joints = influences
            .iter()
            .flat_map(|([a, b], _)| [*a, *b, 0, 0])
            .flat_map(u16::to_le_bytes);
        let accessor = self.accessor(&Vec::from_iter(joints), 5123, influences.len(), 4);
        self.primitive()["attributes"]["JOINTS_0"] = accessor.into();
        self.attribute(
            "WEIGHTS_0",
            &Vec::from_iter(
                influences
                    .iter()
                    .map(|&(_, share)| [1.0 - share, share, 0.0, 0.0]),
            ),
        );
    }

    /// A channel of the animation called `name`, which is added if it is new. Times are in seconds.
    pub fn animate<const N: usize>(
        &mut self,
        name: &str,
        (node, path): (usize, &str),
        how: &str,
        times: &[f32],
        values: &[[f32; N]],
    ) {
        let (input, output) = (self.floats(times.as_chunks::<1>().0), self.floats(values));
        let known = self.json["animations"]
            .as_array()
            .and_then(|all| all.iter().position(|it| it["name"] == name));
        let index = known.unwrap_or_else(|| {
            self.push(
                "animations",
                json!({"name": name, "channels": [], "samplers": []}),
            )
        });
        let animation = &mut self.json["animations"][index];
        let samplers = animation["samplers"].as_array_mut().unwrap();
        samplers.push(json!({"input": input, "output": output, "interpolation": how}));
        let channel =
            json!({"sampler": samplers.len() - 1, "target": {"node": node, "path": path}});
        animation["channels"].as_array_mut().unwrap().push(channel);
    }

    /// Gives the triangle a base colour texture.
    pub fn texture(&mut self, image: Value, sampler: Value) {
        let (source, sampler) = (self.push("images", image), self.push("samplers", sampler));
        let index = self.push("textures", json!({"source": source, "sampler": sampler}));
        self.json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] =
            json!({"index": index});
        self.attribute("TEXCOORD_0", &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
    }

    /// The file, with its buffer in a data URI unless it names another.
    pub fn bytes(&self) -> Vec<u8> {
        let mut json = self.json.clone();
        if json["buffers"].is_null() {
            json["buffers"] = json!([{"byteLength": self.data.len(), "uri": data_uri(&self.data)}]);
        }
        json.to_string().into_bytes()
    }

    pub fn data(&self) -> &[u8] {
        &self.data
    }

    pub fn import(&self) -> Model {
        Model::import(self.bytes())
    }
}

pub fn data_uri(bytes: &[u8]) -> String {
    format!(
        "data:application/octet-stream;base64,{}",
        base64::prelude::BASE64_STANDARD.encode(bytes)
    )
}

/// A grey PNG image.
pub fn png(width: u32, pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let encoder = png::Encoder::new(&mut file, width, pixels.len() as u32 / width);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(pixels)
        .unwrap();
    file
}

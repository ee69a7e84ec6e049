//! Builds files byte by byte from the format's description, sharing no code with the writer.
#![allow(dead_code, reason = "each test binary uses its own part")]

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

pub const IDENTIFIER: &[u8] = b"\xabJSR184\xbb\r\n\x1a\n";

/// The type and fields of one object.
#[derive(Clone, Debug)]
pub struct Object {
    pub kind: u8,
    pub data: Vec<u8>,
}

impl Object {
    pub fn bare(kind: u8) -> Self {
        Self {
            kind,
            data: Vec::new(),
        }
    }

    /// With user ID 0, no tracks and no parameters.
    pub fn new(kind: u8) -> Self {
        Self::bare(kind).u32s(&[0, 0, 0])
    }

    /// A node with every default.
    pub fn node(kind: u8) -> Self {
        Self::new(kind).u8s(&[0, 0]).node_fields()
    }

    pub fn node_fields(self) -> Self {
        self.u8s(&[1, 1, 255]).u32s(&[u32::MAX]).u8s(&[0])
    }

    pub fn user_id(mut self, id: u32) -> Self {
        self.data[..4].copy_from_slice(&id.to_le_bytes());
        self
    }

    pub fn u8s(mut self, values: &[u8]) -> Self {
        self.data.extend(values);
        self
    }

    pub fn u32s(mut self, values: &[u32]) -> Self {
        self.data
            .extend(values.iter().flat_map(|value| value.to_le_bytes()));
        self
    }

    pub fn f32s(mut self, values: &[f32]) -> Self {
        self.data
            .extend(values.iter().flat_map(|value| value.to_le_bytes()));
        self
    }

    pub fn list(self, values: &[u32]) -> Self {
        self.u32s(&[values.len() as u32]).u32s(values)
    }

    pub fn byte_list(self, values: &[u8]) -> Self {
        self.u32s(&[values.len() as u32]).u8s(values)
    }

    pub fn record(&self) -> Vec<u8> {
        [
            &[self.kind][..],
            &(self.data.len() as u32).to_le_bytes(),
            &self.data,
        ]
        .concat()
    }
}

pub fn group(children: &[u32]) -> Object {
    Object::node(9).list(children)
}

pub fn reference(uri: &str) -> Object {
    Object::bare(255).u8s(uri.as_bytes()).u8s(&[0])
}

pub fn material(shininess: f32) -> Object {
    Object::new(13).u8s(&[128; 13]).f32s(&[shininess]).u8s(&[0])
}

pub fn perspective_camera(fovy: f32) -> Object {
    Object::node(5).u8s(&[50]).f32s(&[fovy, 1.0, 1.0, 100.0])
}

pub fn rgb_image(width: u32, height: u32, pixels: &[u8]) -> Object {
    Object::new(10)
        .u8s(&[99, 0])
        .u32s(&[width, height])
        .byte_list(&[])
        .byte_list(pixels)
}

pub fn texture(image: u32) -> Object {
    Object::new(17)
        .u8s(&[0, 0])
        .u32s(&[image])
        .u8s(&[0, 0, 0, 227, 241, 241, 208, 210])
}

pub fn appearance(textures: &[u32]) -> Object {
    Object::new(3).u8s(&[0]).u32s(&[0, 0, 0, 0]).list(textures)
}

pub fn byte_array(components: u8, values: &[u8]) -> Object {
    let count = (values.len() / usize::from(components)) as u16;
    Object::new(20)
        .u8s(&[1, components, 0])
        .u8s(&count.to_le_bytes())
        .u8s(values)
}

pub fn vertex_buffer(positions: u32, coordinates: &[u32]) -> Object {
    let buffer = Object::new(21)
        .u8s(&[255; 4])
        .u32s(&[positions])
        .f32s(&[0.0, 0.0, 0.0, 1.0]);
    let buffer = buffer.u32s(&[0, 0, coordinates.len() as u32]);
    coordinates.iter().fold(buffer, |buffer, &array| {
        buffer.u32s(&[array]).f32s(&[0.0, 0.0, 0.0, 1.0])
    })
}

pub fn strips(indices: &[u8], lengths: &[u32]) -> Object {
    Object::new(11).u8s(&[129]).byte_list(indices).list(lengths)
}

/// The fields that the three kinds of mesh share, with one submesh.
pub fn mesh(kind: u8, vertices: u32, indices: u32, appearance: u32) -> Object {
    Object::node(kind).u32s(&[vertices, 1, indices, appearance])
}

/// A square with texture coordinates, as six objects numbered from `first`. The mesh is the last.
pub fn square(first: u32, textures: &[u32]) -> Vec<Object> {
    vec![
        byte_array(3, &[0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]),
        byte_array(2, &[0, 1, 1, 1, 0, 0, 1, 0]),
        vertex_buffer(first, &[first + 1]),
        strips(&[0, 1, 2, 3], &[4]),
        appearance(textures),
        mesh(14, first + 2, first + 3, first + 4),
    ]
}

/// A file of one square whose texture is the external file `uri`.
pub fn textured_square(uri: &str) -> Vec<u8> {
    file(&[vec![reference(uri), texture(2)], square(4, &[3])].concat())
}

/// Groups nested `depth` deep.
pub fn nest(depth: u32) -> Vec<Object> {
    (0..depth)
        .map(|level| {
            if level == 0 {
                group(&[])
            } else {
                group(&[level + 1])
            }
        })
        .collect()
}

pub fn adler32(bytes: &[u8]) -> u32 {
    let step = |(a, b): (u32, u32), &byte: &u8| {
        let a = (a + u32::from(byte)) % 65521;
        (a, (b + a) % 65521)
    };
    let (a, b) = bytes.iter().fold((1, 0), step);
    b << 16 | a
}

pub fn raw_section(compression: u8, uncompressed_length: usize, payload: &[u8]) -> Vec<u8> {
    let lengths = [payload.len() as u32 + 13, uncompressed_length as u32];
    let section = Object::bare(0)
        .u8s(&[compression])
        .u32s(&lengths)
        .u8s(payload);
    let checksum = adler32(&section.data);
    section.u32s(&[checksum]).data
}

pub fn records(objects: &[Object]) -> Vec<u8> {
    objects.iter().flat_map(Object::record).collect()
}

pub fn section(objects: &[Object]) -> Vec<u8> {
    let payload = records(objects);
    raw_section(0, payload.len(), &payload)
}

pub fn zlib(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 1)
}

/// The identifier, a header that states the right size, and `sections`.
pub fn assemble(authoring: &[u8], has_references: bool, sections: &[Vec<u8>]) -> Vec<u8> {
    let body = sections.concat();
    let size = (IDENTIFIER.len() + 30 + authoring.len() + body.len()) as u32;
    let header = Object::bare(0)
        .u8s(&[1, 0, has_references.into()])
        .u32s(&[size, size]);
    [
        IDENTIFIER,
        &section(&[header.u8s(authoring).u8s(&[0])]),
        &body,
    ]
    .concat()
}

/// A file of `objects`, numbered from 2. External references must come first.
pub fn file(objects: &[Object]) -> Vec<u8> {
    let (references, rest) = objects.split_at(objects.partition_point(|object| object.kind == 255));
    let sections = [references, rest]
        .into_iter()
        .filter(|part| !part.is_empty())
        .map(section);
    assemble(b"", !references.is_empty(), &sections.collect::<Vec<_>>())
}

/// A PNG image of one colour.
pub fn png(side: u32, color: [u8; 3]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, side, side);
    encoder.set_color(png::ColorType::Rgb);
    let pixels = color.repeat((side * side) as usize);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&pixels)
        .unwrap();
    bytes
}

#[cfg(feature = "jar")]
pub fn jar(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (number, (name, bytes)) in entries.iter().enumerate() {
        let method = [
            zip::CompressionMethod::Deflated,
            zip::CompressionMethod::Stored,
        ][number % 2];
        let options = zip::write::SimpleFileOptions::default().compression_method(method);
        archive.start_file(*name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A temporary folder that holds `files`.
pub fn folder(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    folder
}

/// The folder and the expected results of each case in a set, in order. None if it is not there.
pub fn cases(set: &str) -> Vec<(PathBuf, serde_json::Value)> {
    let set = Path::new(env!("CARGO_MANIFEST_DIR")).join(set);
    let entries = std::fs::read_dir(set).into_iter().flatten();
    let mut folders: Vec<_> = entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir())
        .collect();
    folders.sort();
    let read = |folder: PathBuf| {
        let expected = std::fs::read(folder.join("expected.json")).unwrap();
        (folder, serde_json::from_slice(&expected).unwrap())
    };
    folders.into_iter().map(read).collect()
}

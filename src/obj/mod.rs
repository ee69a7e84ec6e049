//! Wavefront OBJ and MTL files as plain data, which the glTF importer makes a scene of.

pub(crate) mod geometry;
pub(crate) mod materials;
pub(crate) mod polygon;
mod statements;

use statements::{numbers, statements};

/// What may come before the first vertex.
const OPENERS: [&str; 9] = ["mtllib", "usemtl", "o", "g", "s", "mg", "vt", "vn", "vp"];
/// Exporters add statements of their own, but prose and source code have many more.
const MOST_UNKNOWN: usize = 4;
/// How far into a file its first vertex is looked for.
const HEAD_SIZE: usize = 64 << 10;

/// Whether `bytes` start as an OBJ file does. The format has no signature, so this looks for a vertex.
pub(crate) fn is_obj(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD_SIZE)];
    statements(head)
        .filter(|it| !OPENERS.contains(&it.keyword()))
        .take(MOST_UNKNOWN + 1)
        .take_while(|it| !it.keyword().contains(char::is_control))
        .any(|it| it.keyword() == "v" && numbers(it.arguments()).count() >= 3)
}

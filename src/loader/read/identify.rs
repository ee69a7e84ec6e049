//! Telling from its first bytes what a file is.

use crate::loader::format::IDENTIFIER;
use crate::loader::{LoadError, LoadErrorKind};

/// Formats that turn up under the name `.m3g`, by the bytes that they start with.
const OTHER_FORMATS: [(&[u8], &str); 12] = [
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"BM", "a BMP image"),
    (b"PK\x03\x04", "a JAR or ZIP archive"),
    (b"\x1f\x8b", "gzip data"),
    (b"\xca\xfe\xba\xbe", "a Java class"),
    (b"Kaydara FBX", "an FBX file"),
    (b"BLENDER", "a Blender file"),
    (b"glTF", "a binary glTF file"),
    (b"MB", "a Mascot Capsule model (MBAC)"),
    (b"<", "HTML or XML"),
];

/// Succeeds if `data` starts with the M3G identifier, and otherwise says what it starts with.
pub(crate) fn check_identifier(data: &[u8]) -> Result<(), LoadError> {
    if data.starts_with(&IDENTIFIER) {
        return Ok(());
    }
    if !data.is_empty() && IDENTIFIER.starts_with(data) {
        let message = "the file is truncated: it ends inside the identifier";
        return Err(LoadError::new(LoadErrorKind::Truncated, message));
    }
    Err(LoadError::new(LoadErrorKind::NotM3g, diagnose(data)))
}

/// What to say of the few lines of text that Git checks out in place of a large file.
pub(crate) fn lfs_pointer(data: &[u8]) -> Option<&'static str> {
    let is_pointer = data.starts_with(b"version https://git-lfs.");
    is_pointer
        .then_some("it is a Git LFS pointer, not the file itself; `git lfs pull` fetches that")
}

fn diagnose(data: &[u8]) -> String {
    const TEXT_MODE: &str = "as by a text-mode transfer; copy it again as a binary file";
    if data.is_empty() {
        return "the file is empty".to_owned();
    }
    if let Some(message) = lfs_pointer(data) {
        return message.to_owned();
    }
    // The identifier ends with CR LF, ^Z and LF in order to show this very damage.
    if let Some([b'\r' | b'\n', ..]) = data.strip_prefix(&IDENTIFIER[..8]) {
        return format!("the file's line endings were changed, {TEXT_MODE}");
    }
    let start = &data[..data.len().min(16)];
    if let [b'\xc2' | b'\xef' | b'+' | b'?', ..] = start
        && start.windows(6).any(|window| window == b"JSR184")
    {
        return format!("the file was re-encoded as text, {TEXT_MODE}");
    }
    if let [b'\xab', rest @ ..] = start
        && let Some(length) = rest.iter().position(|&byte| byte == b'\xbb')
        && rest[..length] != IDENTIFIER[1..7]
    {
        return format!(
            "not a standard M3G file: the identifier says \"{}\" in place of \"JSR184\", \
             so this is a studio's own dialect or another format",
            rest[..length].escape_ascii()
        );
    }
    match OTHER_FORMATS
        .iter()
        .find(|(magic, _)| data.starts_with(magic))
    {
        Some((_, format)) => format!("not an M3G file: it looks like {format}"),
        None => format!(
            "not an M3G file: it starts with \"{}\"",
            start.escape_ascii()
        ),
    }
}

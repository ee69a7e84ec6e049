//! Parsing JSON, with errors that point at a line of the file.

use gltf_json::Root;
use serde_json::Value;

use super::Result;
use super::files::Files;
use crate::{LoadError, LoadErrorKind};

/// Roughly the memory that a JSON object takes once it is parsed, and any other value.
const OBJECT_SIZE: usize = 512;
const VALUE_SIZE: usize = 32;

/// Of two members with one key, the last counts.
pub(super) fn untyped(mut text: &[u8], files: &mut Files<'_>) -> Result<Value> {
    let count = |of: &[u8]| text.iter().filter(|byte| of.contains(byte)).count();
    files.spend(count(b"{"), OBJECT_SIZE)?;
    files.spend(count(b",["), VALUE_SIZE)?;
    let structure = |message| LoadError::new(LoadErrorKind::Structure, message);
    let end = text.iter().rposition(|byte| !b"\0 \r\n".contains(byte));
    if let Some(end) = end.filter(|&end| text[end..].contains(&0)) {
        let fault = structure("the JSON is padded with zeros, not spaces".to_owned());
        files.repair(fault, "they are ignored")?;
        text = &text[..=end];
    }
    if let Err(error) = str::from_utf8(text) {
        let line = line_at(text, error.valid_up_to());
        let fault = structure(format!("the JSON is not UTF-8 at line {line}"));
        files.repair(fault, "such letters are replaced")?;
    }
    let text = String::from_utf8_lossy(text);
    serde_json::from_str(&text).map_err(|error| {
        let before = text
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let offset = before.map(str::len).sum::<usize>() + error.column();
        malformed(text.as_bytes(), offset, &error)
    })
}

/// `json` is what `text` says, perhaps mended.
pub(super) fn typed(json: &Value, text: &[u8]) -> Result<Root> {
    let mended = json.to_string();
    Root::from_str(&mended).map_err(|error| {
        let mut faulty = Vec::new();
        walk(mended.as_bytes(), |path, end| {
            if end <= error.column() {
                faulty = path.to_vec();
            }
        });
        let mut offset = 0;
        walk(text, |path, end| {
            if path == faulty {
                offset = end;
            }
        });
        malformed(text, offset, &error)
    })
}

/// Quotes the text before the fault, since a column is no help in a `.glb` file.
fn malformed(text: &[u8], offset: usize, error: &serde_json::Error) -> LoadError {
    let end = offset.min(text.len());
    let start = text[..end].iter().rposition(|&byte| byte == b'\n');
    let line = &text[start.map_or(0, |at| at + 1)..end];
    let before = String::from_utf8_lossy(&line[line.len().saturating_sub(48)..]);
    let kind = if error.is_eof() {
        LoadErrorKind::Truncated
    } else {
        LoadErrorKind::Structure
    };
    let whole = error.to_string();
    let cause = whole.rsplit_once(" at line ").map_or(&*whole, |it| it.0);
    let message = format!(
        "the JSON is not valid glTF: {cause} at line {} column {}, after `{}`",
        line_at(text, end),
        line.len(),
        before.trim()
    );
    LoadError::new(kind, message)
}

fn line_at(text: &[u8], offset: usize) -> usize {
    text[..offset].split(|&byte| byte == b'\n').count()
}

/// One step from a value to another within it.
#[derive(Clone, Copy, PartialEq)]
enum Step<'a> {
    Member(&'a [u8]),
    Element(usize),
}

/// Calls `visit` with the path of each value in valid JSON, at its end and before the bracket that opens it.
fn walk<'a>(text: &'a [u8], mut visit: impl FnMut(&[Step<'a>], usize)) {
    let (mut path, mut at) = (Vec::new(), 0);
    while let Some(&first) = text.get(at) {
        let start = at;
        at += 1;
        match first {
            b'{' | b'[' => {
                visit(&path, start);
                path.push(match first {
                    b'{' => Step::Member(b""),
                    _ => Step::Element(0),
                });
            }
            b'}' | b']' => {
                path.pop();
                visit(&path, at);
            }
            b',' => match path.last_mut() {
                Some(Step::Element(index)) => *index += 1,
                Some(step) => *step = Step::Member(b""),
                None => {}
            },
            b'"' => {
                while let Some(&byte) = text.get(at).filter(|&&byte| byte != b'"') {
                    at += 1 + usize::from(byte == b'\\');
                }
                at = text.len().min(at + 1);
                match path.last_mut() {
                    Some(Step::Member(key)) if key.is_empty() => *key = &text[start..at],
                    _ => visit(&path, at),
                }
            }
            _ if first == b'-' || first.is_ascii_alphanumeric() => {
                let is_inside = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
                at += text[at..].iter().take_while(is_inside).count();
                visit(&path, at);
            }
            _ => {}
        }
    }
}

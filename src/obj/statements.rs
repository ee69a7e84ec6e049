//! The lines that OBJ and MTL files are made of.

use std::borrow::Cow;

/// A keyword and its arguments.
pub(super) struct Statement<'a> {
    pub line: usize,
    text: Cow<'a, str>,
}

impl Statement<'_> {
    fn parts(&self) -> (&str, &str) {
        first_word(&self.text)
    }

    pub fn keyword(&self) -> &str {
        self.parts().0
    }

    /// Names may hold a `#`, so only one that stands apart starts a comment.
    pub fn arguments(&self) -> &str {
        let rest = self.parts().1;
        rest.split_once(" # ").map_or(rest, |it| it.0).trim()
    }
}

/// The first word of `text`, and what follows it.
pub(super) fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// The words of `text` up to a comment.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.split_once('#').map_or(text, |it| it.0);
    code.split_whitespace()
}

/// The finite numbers that `text` starts with.
pub(super) fn numbers(text: &str) -> impl Iterator<Item = f32> {
    words(text).map_while(|word| word.parse().ok().filter(|it: &f32| it.is_finite()))
}

/// Lines end with CR, LF or both, and go on after a backslash.
pub(super) fn statements(bytes: &[u8]) -> impl Iterator<Item = Statement<'_>> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let lines = bytes.split(|&byte| byte == b'\n').flat_map(|line| {
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        line.split(|&byte| byte == b'\r')
    });
    let mut lines = lines.map(|line| decode(line.trim_ascii())).zip(1..);
    std::iter::from_fn(move || {
        let (mut text, line) = lines.find(|(it, _)| !it.is_empty() && !it.starts_with('#'))?;
        while text.ends_with('\\') {
            text.to_mut().pop();
            text.to_mut().push(' ');
            text.to_mut().extend(lines.next().map(|(next, _)| next));
        }
        Some(Statement { line, text })
    })
}

/// What is not UTF-8 is taken for Latin-1, which keeps different names apart.
fn decode(line: &[u8]) -> Cow<'_, str> {
    str::from_utf8(line).map_or_else(
        |_| line.iter().copied().map(char::from).collect(),
        Cow::Borrowed,
    )
}

//! Names, user IDs and the other things that objects say about themselves.

use serde_json::{Map, Value};

use super::Import;
use super::document::Document;
use crate::gltf::WarningKind;
use crate::gltf::extras::{self, Extras};
use crate::gltf::state::Extension;

/// Longer names are cut, so that they cannot swell every message.
const LONGEST_NAME: usize = 200;

/// How a glTF object is known.
#[derive(Clone)]
pub(super) struct Label {
    /// For messages: `nodes[3] "Arm"`.
    pub title: String,
    pub user_id: i32,
    pub extras: Extras,
}

/// The title of the element at `index` of a list.
pub(super) fn title(list: &str, index: usize, name: Option<&str>) -> String {
    match name {
        Some(name) => format!("{list}[{index}] \"{name:.LONGEST_NAME$}\""),
        None => format!("{list}[{index}]"),
    }
}

impl Import<'_> {
    /// The user ID is the one in `extras`, or else at the end of the name, or else made from the name.
    pub(super) fn label(
        &mut self,
        list: &str,
        index: usize,
        name: Option<&str>,
        extras: &gltf_json::Extras,
    ) -> Label {
        self.label_as(
            title(list, index, name),
            extras::split_name(name.unwrap_or_default()),
            extras,
        )
    }

    /// Animations are chosen by name, so `Kick #1` is all name if something else has the ID 1.
    pub(super) fn animation_label(
        &mut self,
        index: usize,
        whole: &str,
        extras: &gltf_json::Extras,
    ) -> Label {
        let (name, spelled_id) = extras::split_name(whole);
        let given_id = Extras::read(extras).ok().and_then(|it| it.user_id);
        let is_free_text = spelled_id.is_some_and(|id| match given_id {
            Some(given) => given != id,
            None => self
                .names
                .get(&id)
                .is_some_and(|taken| *taken != one_line(name)),
        });
        let parts = if is_free_text {
            (whole, None)
        } else {
            (name, spelled_id)
        };
        self.label_as(title("animations", index, Some(whole)), parts, extras)
    }

    fn label_as(
        &mut self,
        title: String,
        (name, spelled_id): (&str, Option<i32>),
        extras: &gltf_json::Extras,
    ) -> Label {
        let extras = Extras::read(extras).unwrap_or_else(|error| {
            self.warn(
                WarningKind::Extension,
                &title,
                format_args!("its extras are ignored: {error}"),
            );
            Extras::default()
        });
        let name = format!("{:.LONGEST_NAME$}", one_line(name));
        let user_id = extras
            .user_id
            .or(spelled_id)
            .unwrap_or_else(|| self.free_id(&name));
        if user_id != 0 && !name.is_empty() {
            self.names.entry(user_id).or_insert(name);
        }
        Label {
            title,
            user_id,
            extras,
        }
    }

    /// Objects of one name share an ID, and objects of different names never do.
    fn free_id(&self, name: &str) -> i32 {
        let mut ids = (extras::id_of_name(name)..=i32::MAX).chain(1..);
        if name.is_empty() {
            return 0;
        }
        ids.find(|id| self.names.get(id).is_none_or(|taken| taken == name))
            .unwrap_or(0)
    }

    pub(super) fn extension<T: Extension>(
        &mut self,
        label: &Label,
        extensions: Option<&Map<String, Value>>,
    ) -> Option<T> {
        T::read(extensions).unwrap_or_else(|error| {
            self.warn(
                WarningKind::Extension,
                &label.title,
                format_args!("its {} is ignored: {error}", T::NAME),
            );
            None
        })
    }
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").trim().to_owned()
}

/// Says where the objects came from and whose they are.
pub(super) fn origin(document: &Document) -> String {
    let (format, asset) = (document.format.name(), &document.root.asset);
    let generator = asset
        .generator
        .as_deref()
        .map(|it| format!(" from {}", one_line(it)));
    let copyright = asset
        .copyright
        .as_deref()
        .map(|it| format!("; {}", one_line(it)));
    format!(
        "{format}{}{}",
        generator.unwrap_or_default(),
        copyright.unwrap_or_default()
    )
}

//! External references and the root that they may not leave.

use std::io::{ErrorKind, Write};
use std::path::Path;

use m3g::{Limits, LoadErrorKind, Loader, ResolveError, Resolver, Source};

use crate::bytes::*;
use crate::load;

const NOT_FOUND: LoadErrorKind = LoadErrorKind::Io(ErrorKind::NotFound);

/// The fault that strict loading finds, and the files that lenient loading then reads.
fn outcome(source: &Source) -> (Option<LoadErrorKind>, Vec<String>) {
    let fault = load(&Loader::new(), source).err();
    let (_, loaded) = load(&Loader::new().with_lenient(true), source).unwrap();
    assert_eq!(
        loaded.warnings().first().map(|warning| warning.fault()),
        fault.as_ref()
    );
    let files = loaded
        .referenced_files()
        .iter()
        .map(|file| file.path().to_owned());
    (fault.map(|fault| fault.kind()), files.collect())
}

fn on_disk(folder: &Path, name: &str) -> Source {
    Source::file(folder.join(name), &Limits::default()).unwrap()
}

#[test]
fn names_are_followed_exactly_or_guessed_inside_the_root() {
    let outside = Some(LoadErrorKind::OutsideRoot);
    for (uri, fault, found) in [
        ("near.png", None, Some("cars/near.png")),
        ("./x/../near.png", None, Some("cars/near.png")),
        ("../img/skin.png", None, Some("img/skin.png")),
        ("/img/skin.png", None, Some("img/skin.png")),
        ("img/skin.png", Some(NOT_FOUND), Some("img/skin.png")),
        ("..\\img\\skin.png", Some(NOT_FOUND), Some("img/skin.png")),
        (
            "D:\\Work\\IMG\\Skin.png",
            Some(NOT_FOUND),
            Some("img/skin.png"),
        ),
        (
            "/Users/art/NEAR.PNG",
            Some(NOT_FOUND),
            Some("cars/near.png"),
        ),
        (
            "file:///C:/art/near.png",
            Some(LoadErrorKind::Url),
            Some("cars/near.png"),
        ),
        (
            "http://example.invalid/far.png",
            Some(LoadErrorKind::Url),
            None,
        ),
        ("lost.png", Some(NOT_FOUND), None),
        ("", Some(NOT_FOUND), None),
        ("../../private.png", outside, None),
        ("/../private.png", outside, None),
        ("..\\..\\private.png", outside, None),
        ("../../game/img/skin.png", outside, Some("img/skin.png")),
    ] {
        let image = png(2, [1, 2, 3]);
        let folder = folder(&[
            ("private.png", &image),
            ("game/META-INF/MANIFEST.MF", b""),
            ("game/img/skin.png", &image),
            ("game/cars/near.png", &image),
            ("game/cars/a.m3g", &textured_square(uri)),
        ]);
        let found = found.into_iter().map(str::to_owned).collect();
        assert_eq!(
            outcome(&on_disk(folder.path(), "game/cars/a.m3g")),
            (fault, found),
            "{uri}"
        );
    }
}

#[test]
fn an_absolute_path_on_this_machine_is_not_followed() {
    let elsewhere = folder(&[("private.png", &png(2, [0; 3]))]);
    let uri = elsewhere.path().join("private.png");
    let folder = folder(&[("a.m3g", &textured_square(uri.to_str().unwrap()))]);
    assert_eq!(
        outcome(&on_disk(folder.path(), "a.m3g")),
        (Some(NOT_FOUND), vec![])
    );
}

#[cfg(unix)]
#[test]
fn links_are_followed_only_inside_the_root() {
    let image = png(2, [0; 3]);
    for (uri, fault) in [
        ("out.png", true),
        ("up/private.png", true),
        ("OUT.PNG", true),
        ("in.png", false),
    ] {
        let files = [
            ("private.png", &*image),
            ("in/own.png", &image),
            ("in/a.m3g", &textured_square(uri)),
        ];
        let folder = folder(&files);
        for (link, target) in [
            ("in/out.png", "../private.png"),
            ("in/up", ".."),
            ("in/in.png", "own.png"),
        ] {
            std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
        }
        let (kind, read) = outcome(&on_disk(folder.path(), "in/a.m3g"));
        assert_eq!((kind.is_some(), read.is_empty()), (fault, fault), "{uri}");
    }
}

#[test]
fn a_wider_root_adds_to_what_was_reachable() {
    let image = png(2, [0; 3]);
    let model = file(&[
        reference("../shared.png"),
        reference("/own.png"),
        reference("/shared.png"),
    ]);
    let folder = folder(&[
        ("shared.png", &image),
        ("in/own.png", &image),
        ("in/a.m3g", &model),
        ("other/x", b""),
    ]);
    let within = |root| {
        Source::file_within(
            folder.path().join("in/a.m3g"),
            folder.path().join(root),
            &Limits::default(),
        )
    };
    assert_eq!(
        outcome(&within("").unwrap()),
        (None, vec!["shared.png".into(), "in/own.png".into()])
    );
    assert_eq!(
        within("other").unwrap_err().kind(),
        LoadErrorKind::OutsideRoot
    );
}

#[test]
fn a_referenced_file_gives_its_first_root_and_nothing_else() {
    let part = file(&[
        group(&[]).user_id(1),
        group(&[2]).user_id(2),
        group(&[]).user_id(3),
    ]);
    let folder = folder(&[
        (
            "a.m3g",
            &file(&[reference("p/b"), reference("p/b"), group(&[2, 3])]),
        ),
        ("p/b", &part),
    ]);
    let (scene, loaded) = load(&Loader::new(), &on_disk(folder.path(), "a.m3g")).unwrap();
    assert_eq!(scene[loaded.object(2).unwrap()].user_id(), 2);
    assert_eq!(
        loaded.objects().map(|(index, _)| index).collect::<Vec<_>>(),
        [4]
    );
    assert_eq!(scene.len(), 5);
}

#[test]
fn a_fault_in_a_referenced_file_names_that_file() {
    let folder = folder(&[
        ("a.m3g", &file(&[reference("b.m3g")])),
        ("b.m3g", &file(&[group(&[]), group(&[9])])),
    ]);
    let error = load(
        &Loader::new().with_lenient(true),
        &on_disk(folder.path(), "a.m3g"),
    )
    .unwrap_err();
    assert!(
        error.file().ends_with("b.m3g") && error.object() == Some(3),
        "{error}"
    );
}

#[test]
fn a_cycle_is_refused_however_it_is_spelled() {
    for back in ["../a.m3g", "/a.m3g", "./b.m3g", "../A.M3G"] {
        let folder = folder(&[
            ("a.m3g", &file(&[reference("p/b.m3g")])),
            ("p/b.m3g", &file(&[reference(back)])),
        ]);
        let error = load(
            &Loader::new().with_lenient(true),
            &on_disk(folder.path(), "a.m3g"),
        )
        .unwrap_err();
        assert_eq!(error.kind(), LoadErrorKind::Cycle, "{back}: {error}");
    }
}

#[test]
fn a_lost_model_is_left_out_and_a_damaged_image_stood_in_for() {
    let model = file(&[
        reference("lost.m3g"),
        reference("bad.png"),
        texture(3),
        group(&[2]),
    ]);
    let folder = folder(&[("a.m3g", &model), ("bad.png", &png(8, [0; 3])[..40])]);
    let (_, loaded) = load(
        &Loader::new().with_lenient(true),
        &on_disk(folder.path(), "a.m3g"),
    )
    .unwrap();
    let kinds: Vec<_> = loaded
        .warnings()
        .iter()
        .map(|warning| warning.fault().kind())
        .collect();
    assert_eq!(kinds, [NOT_FOUND, LoadErrorKind::Image]);
    assert_eq!(loaded.roots().len(), 2);
}

#[test]
fn a_resolver_of_ones_own_can_stand_for_urls() {
    struct Catalogue(Vec<u8>, Vec<u8>);
    impl Resolver for Catalogue {
        fn read(&self, path: &str, out: &mut dyn Write) -> Result<(), ResolveError> {
            match path {
                "model" => Ok(out.write_all(&self.0)?),
                "skins/7" => Ok(out.write_all(&self.1)?),
                _ => Err(ResolveError::NotFound),
            }
        }

        fn map_url(&self, url: &str) -> Option<String> {
            Some(format!("skins/{}", url.strip_prefix("skin:")?))
        }
    }
    let catalogue = Catalogue(textured_square("skin:7"), png(2, [0; 3]));
    let source = Source::resolve(catalogue, "model", &Limits::default()).unwrap();
    assert_eq!(outcome(&source), (None, vec!["skins/7".to_owned()]));
}

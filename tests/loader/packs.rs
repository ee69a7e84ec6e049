//! Finding files by content, in packs and in JARs.

use m3g::Source;

use crate::bytes::*;

fn unpacked(pack: &[&[u8]]) -> Vec<Vec<u8>> {
    let parts = Source::from_bytes("pack", pack.concat()).unpack();
    parts.iter().map(|part| part.bytes().to_vec()).collect()
}

#[test]
fn files_are_found_back_to_back_and_among_other_data() {
    let (a, b) = (file(&nest(1)), file(&square(2, &[])));
    assert_eq!(unpacked(&[&a, &b, &a]), [&*a, &b, &a]);
    assert_eq!(
        unpacked(&[b"\x00\x02index", &a, &[1; 50], &b, &[0; 7]]),
        [&*a, &b]
    );

    let parts = Source::from_bytes("pack", [&*a, &b].concat()).unpack();
    assert_eq!((parts[1].name(), parts[1].part()), ("pack#2", Some(2)));
}

#[test]
fn an_identifier_alone_is_no_file() {
    assert!(unpacked(&[b"\xca\xfe\xba\xbe", IDENTIFIER, b"java/lang/Object"]).is_empty());
}

#[test]
fn a_file_cut_short_does_not_swallow_the_next() {
    let (a, b) = (file(&square(2, &[])), file(&nest(20)));
    assert_eq!(unpacked(&[&a[..100], &b]), [&a[..100], &b]);
}

#[test]
fn a_file_carried_as_a_user_parameter_stays_inside_its_carrier() {
    let inner = file(&nest(1));
    let carrier = Object::bare(9)
        .u32s(&[0, 0, 1, 7])
        .byte_list(&inner)
        .u8s(&[0, 0])
        .node_fields()
        .list(&[]);
    let outer = file(&[carrier]);
    assert_eq!(unpacked(&[&outer, &inner]), [outer, inner]);
}

#[test]
fn a_wrong_stated_size_does_not_hide_the_next_file() {
    for size in [0_u32, 89, 1000] {
        let mut a = file(&nest(1));
        a[29..33].copy_from_slice(&size.to_le_bytes());
        let b = file(&nest(2));
        assert_eq!(unpacked(&[&a, &b]), [a, b]);
    }
}

#[cfg(feature = "jar")]
mod jars {
    use m3g::{Jar, Limit, Limits, LoadErrorKind, Loader};

    use super::*;
    use crate::load;

    fn open(bytes: Vec<u8>, limits: &Limits) -> Jar {
        Jar::new(&Source::from_bytes("game.jar", bytes), limits).unwrap()
    }

    #[test]
    fn a_scan_goes_by_content_and_references_stay_in_the_jar() {
        let car = textured_square("/img/skin.png");
        let pack = [&b"head"[..], &textured_square("../img/skin.png"), &car].concat();
        let entries = [
            ("cars/1", &*car),
            ("data/pack", &pack),
            ("img/skin.png", &png(2, [9; 3])),
            ("no.m3g", b"no"),
        ];
        let files = open(jar(&entries), &Limits::default())
            .scan()
            .unwrap()
            .files;
        let names: Vec<_> = files.iter().map(Source::name).collect();
        assert_eq!(
            names,
            [
                "game.jar!/cars/1",
                "game.jar!/data/pack#1",
                "game.jar!/data/pack#2"
            ]
        );
        for file in &files {
            let (_, loaded) = load(&Loader::new(), file).unwrap();
            assert_eq!(
                loaded.referenced_files()[0].name(),
                "game.jar!/img/skin.png"
            );
        }
    }

    #[test]
    fn letter_case_is_tried_inside_a_jar() {
        let entries = [
            ("a.m3g", &*textured_square("img\\skin.png")),
            ("IMG/Skin.PNG", &png(2, [9; 3])),
        ];
        let source = open(jar(&entries), &Limits::default())
            .source("/a.m3g")
            .unwrap();
        let (_, loaded) = load(&Loader::new().with_lenient(true), &source).unwrap();
        assert_eq!(loaded.referenced_files()[0].path(), "IMG/Skin.PNG");
    }

    #[test]
    fn entry_names_become_plain_paths() {
        let jar = open(
            jar(&[("../../a", b""), ("/b", b""), ("C:\\c\\.\\d", b"")]),
            &Limits::default(),
        );
        assert_eq!(jar.paths().collect::<Vec<_>>(), ["C_/c/d", "__/__/a", "b"]);
    }

    #[test]
    fn a_damaged_entry_does_not_hide_the_others() {
        let mut bytes = jar(&[("b.txt", b"lost"), ("a.m3g", &file(&nest(1)))]);
        let name = bytes.windows(5).position(|window| window == b"b.txt");
        // No block of a deflated stream has type 3.
        bytes[name.unwrap() + 5] = 0b111;
        let contents = open(bytes, &Limits::default()).scan().unwrap();
        assert_eq!(
            (contents.files.len(), contents.unreadable[0].file()),
            (1, "game.jar!/b.txt")
        );
    }

    #[test]
    fn what_java_does_not_check_may_be_wrong() {
        let model = file(&nest(3));
        let sound = jar(&[("a.m3g", &model)]);
        let directory = sound
            .windows(4)
            .rposition(|window| window == b"PK\x01\x02")
            .unwrap();
        // The checksum and the inflated size, in the entry's own header and in the directory.
        let mut archives = Vec::from_iter([14, 22].map(|field| {
            let mut archive = sound.clone();
            for at in [field, directory + 2 + field] {
                archive[at..at + 4].copy_from_slice(&[1, 0, 0, 0]);
            }
            archive
        }));
        archives.push([b"0123456789", &sound[..]].concat());
        let mut as_folder = jar(&[("a.m3g_", &model)]);
        while let Some(at) = as_folder.windows(6).position(|window| window == b"a.m3g_") {
            as_folder[at + 5] = b'/';
        }
        archives.push(as_folder);
        for archive in archives {
            assert!(Jar::is_archive(&archive));
            assert_eq!(
                open(archive, &Limits::default())
                    .source("a.m3g")
                    .unwrap()
                    .bytes(),
                model
            );
        }
    }

    #[test]
    fn entries_count_together_against_the_limit() {
        let mut limits = Limits::default();
        limits.bytes = 15_000;
        let jar = open(jar(&[("a", &[0; 10_000]), ("b", &[0; 10_000])]), &limits);
        assert!(jar.source("a").is_ok());
        assert_eq!(
            jar.scan().unwrap_err().kind(),
            LoadErrorKind::Limit(Limit::Bytes)
        );
    }
}

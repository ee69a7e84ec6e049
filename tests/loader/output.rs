//! Files are written whole or not at all.

use std::fs;
use std::io::Write;

use m3g::OutputFile;

use crate::bytes::folder;

#[test]
fn a_file_changes_only_when_committed() {
    let folder = folder(&[("out", b"old")]);
    let path = folder.path().join("out");
    for commit in [false, true] {
        let mut file = OutputFile::create(&path).unwrap();
        file.write_all(b"new").unwrap();
        file.flush().unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        if commit {
            file.commit().unwrap();
        } else {
            drop(file);
        }
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
    assert_eq!(fs::read(&path).unwrap(), b"new");
}

#[test]
fn two_files_can_be_under_way_in_one_folder() {
    let folder = folder(&[]);
    let mut first = OutputFile::create(folder.path().join("first")).unwrap();
    OutputFile::save(folder.path().join("second"), b"2").unwrap();
    first.write_all(b"1").unwrap();
    first.commit().unwrap();
    assert_eq!(
        ["first", "second"].map(|name| fs::read(folder.path().join(name)).unwrap()),
        [b"1", b"2"]
    );
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through() {
    let folder = folder(&[("real", b"old")]);
    let link = folder.path().join("link");
    std::os::unix::fs::symlink("real", &link).unwrap();
    OutputFile::save(&link, b"new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(folder.path().join("real")).unwrap(), b"new");
}

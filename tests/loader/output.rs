//! Files are written whole or not at all.

use std::fs;
use std::io::{ErrorKind, Write};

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

#[test]
fn a_read_only_file_is_refused() {
    let folder = folder(&[("out", b"old")]);
    let path = folder.path().join("out");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let error = OutputFile::save(&path, b"new").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::PermissionDenied);
    assert_eq!(fs::read(&path).unwrap(), b"old");
}

#[cfg(unix)]
mod unix {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;

    #[test]
    fn a_link_stays_and_its_target_is_replaced_or_made() {
        let folder = folder(&[("sub/real", b"old")]);
        for (name, target) in [("link", "real"), ("dangling", "new"), ("chain", "dangling")] {
            let link = folder.path().join("sub").join(name);
            symlink(target, &link).unwrap();
            OutputFile::save(&link, name.as_bytes()).unwrap();
            assert!(link.is_symlink());
            assert_eq!(
                fs::read(link.with_file_name(target)).unwrap(),
                name.as_bytes()
            );
        }
    }

    #[test]
    fn a_circle_of_links_is_refused() {
        let folder = folder(&[]);
        let link = folder.path().join("link");
        symlink("link", &link).unwrap();
        assert!(OutputFile::save(&link, b"new").is_err() && link.is_symlink());
    }

    #[test]
    fn a_replaced_file_keeps_its_owner_and_mode() {
        let folder = folder(&[("out", b"old")]);
        let path = folder.path().join("out");
        // Only root can give a file away.
        _ = chown(&path, Some(1234), Some(5678));
        fs::set_permissions(&path, Permissions::from_mode(0o751)).unwrap();
        let facts = || {
            path.metadata()
                .map(|file| (file.uid(), file.gid(), file.mode()))
                .unwrap()
        };
        let before = facts();
        OutputFile::save(&path, b"new").unwrap();
        assert_eq!((facts(), fs::read(&path).unwrap()), (before, b"new".into()));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_descriptor_is_written_to_whether_or_not_its_file_has_a_name() {
        use std::os::fd::AsRawFd;

        for is_unlinked in [false, true] {
            let folder = folder(&[("log", b"old ")]);
            let (log, link) = (folder.path().join("log"), folder.path().join("link"));
            let file = fs::File::options()
                .read(true)
                .write(true)
                .open(&log)
                .unwrap();
            symlink(format!("/proc/self/fd/{}", file.as_raw_fd()), &link).unwrap();
            if is_unlinked {
                fs::remove_file(log).unwrap();
            }
            OutputFile::save(&link, b"new").unwrap();
            assert_eq!(std::io::read_to_string(file).unwrap(), "old new");
            assert!(link.is_symlink());
        }
    }
}

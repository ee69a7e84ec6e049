//! The command as a Unix process: signals, descriptors and limits.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::bytes::folder;
use crate::{command, cubes, files_in};

#[test]
fn a_signal_leaves_no_partial_file() {
    for output in ["long.gif", "long.apng", "f%d.png"] {
        let here = folder(&[("a.m3g", &cubes::file())]);
        let mut child = command(
            &here,
            &[
                "render",
                "a.m3g",
                "--to",
                "590s",
                "--size",
                "1600x1200",
                "-o",
                output,
            ],
        )
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
        while !files_in(&here).iter().any(|name| name.ends_with(".part")) {
            assert_eq!(child.try_wait().unwrap(), None);
            thread::sleep(Duration::from_millis(2));
        }
        let sent = Command::new("sh")
            .args(["-c", r#"kill -TERM "$0""#, &child.id().to_string()])
            .status();
        assert!(sent.unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(15));
        for name in files_in(&here).iter().filter(|name| *name != "a.m3g") {
            assert!(name.starts_with('f'), "{name} is left");
            assert_eq!(crate::picture(here.path().join(name)).width(), 1600);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_to_standard_output_writes_there_and_stays() {
    use std::fs::{self, File};
    use std::io::{Read, Seek};

    for is_unlinked in [false, true] {
        let here = folder(&[("a.m3g", &cubes::file())]);
        let (link, redirected) = (here.path().join("stdout"), here.path().join("redirected"));
        std::os::unix::fs::symlink("/proc/self/fd/1", &link).unwrap();
        let mut file = File::create_new(&redirected).unwrap();
        if is_unlinked {
            fs::remove_file(redirected).unwrap();
        }
        let mut render = command(&here, &["render", "a.m3g", "-o", "stdout"]);
        crate::finish(render.stdout(file.try_clone().unwrap())).succeeds();
        let mut signature = [0; 4];
        file.rewind()
            .and_then(|()| file.read_exact(&mut signature))
            .unwrap();
        assert!(&signature == b"\x89PNG" && link.is_symlink());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn threads_draw_in_little_address_space_or_are_refused() {
    let here = folder(&[("a.m3g", include_bytes!("../../assets/demo.m3g"))]);
    let render = |kilobytes, threads| {
        let mut shell = Command::new("sh");
        shell.current_dir(&here).args([
            "-c",
            r#"ulimit -v "$0" && exec "$@""#,
            kilobytes,
            env!("CARGO_BIN_EXE_m3g"),
        ]);
        shell.args([
            "render",
            "a.m3g",
            "--size",
            "1280x720",
            "--threads",
            threads,
            "-o",
            "a.png",
        ]);
        crate::finish(&mut shell)
    };
    let [one, others @ ..] = [
        ("120000", "1"),
        ("120000", "2"),
        ("120000", "16"),
        ("200000", "64"),
    ]
    .map(|(kilobytes, threads)| {
        render(kilobytes, threads).succeeds();
        std::fs::read(here.path().join("a.png")).unwrap()
    });
    assert!(others.iter().all(|picture| *picture == one));
    render("120000", "200").fails(1, "200 threads");
}

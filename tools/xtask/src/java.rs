//! Building `m3g.jar`, and running its tests and its benchmark.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};
use clap::Subcommand;

use crate::project::{Run, cargo, files_in, root, target};

const SOURCES: &str = "bindings/java/java";

/// Where Debian's packages put JUnit 4.
const JUNIT: [&str; 2] = ["/usr/share/java/junit4.jar", "/usr/share/java/hamcrest.jar"];

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    then: Option<Then>,
    /// Build the library as `cargo test` does, which is quicker to build and slower to run
    #[arg(long, global = true)]
    dev: bool,
}

#[derive(Clone, Subcommand)]
enum Then {
    /// Build with warnings as errors, and run the JUnit tests. On Debian, install junit4
    Test {
        /// The jars of JUnit 4 and Hamcrest
        #[arg(long, num_args = 1.., default_values = JUNIT)]
        junit: Vec<PathBuf>,
    },
    /// Time frames through Java against the same frames from Rust
    Bench,
}

pub fn run(args: &Args) -> Result<()> {
    let build = Build {
        folder: target().join("java"),
        jar: target().join("m3g.jar"),
        is_dev: args.dev,
        denies_warnings: matches!(args.then, Some(Then::Test { .. })),
    };
    build.jar()?;
    match &args.then {
        None => Ok(()),
        Some(Then::Test { junit }) => build.test(junit),
        Some(Then::Bench) => build.bench(),
    }
}

struct Build {
    folder: PathBuf,
    jar: PathBuf,
    is_dev: bool,
    /// Not for users, whose JDK may have warnings that ours has not.
    denies_warnings: bool,
}

impl Build {
    fn jar(&self) -> Result<()> {
        // Before the long build, so that a missing JDK is found at once.
        let classes = self.compile(&["main"], &[])?;

        let library = format!("{DLL_PREFIX}m3g_java{DLL_SUFFIX}");
        let built = self.cargo_build(&["--lib"])?.join(&library);
        let platform = classes.join(format!("m3g/native/{OS}-{ARCH}"));
        fs::create_dir_all(&platform)?;
        fs::copy(built, platform.join(library))?;
        fs::create_dir(classes.join("META-INF"))?;
        for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
            fs::copy(root().join(licence), classes.join("META-INF").join(licence))?;
        }

        let draft = self.folder.join("m3g.jar");
        jdk("jar")
            .arg("cf")
            .arg(&draft)
            .arg("-C")
            .arg(classes)
            .arg(".")
            .run()?;
        fs::rename(draft, &self.jar)?;

        let javadoc = self.empty_folder("javadoc")?;
        jdk("javadoc")
            .args([
                "-quiet",
                "-encoding",
                "UTF-8",
                "-Xdoclint:all,-missing",
                "-windowtitle",
                "m3g",
            ])
            .args(self.denies_warnings.then_some("-Xwerror"))
            .arg("-d")
            .arg(&javadoc)
            .args(sources("main")?)
            .run()?;
        println!("{}", self.jar.display());
        println!("{}", javadoc.join("index.html").display());
        Ok(())
    }

    fn test(&self, junit: &[PathBuf]) -> Result<()> {
        for jar in junit {
            ensure!(
                jar.exists(),
                "{} is missing: install JUnit 4, or give --junit",
                jar.display()
            );
        }
        let class_path = [std::slice::from_ref(&self.jar), junit].concat();
        // The second has stand-ins for emulators, whose very presence the first must not see.
        self.run_suite(&["test", "examples", "bench"], &class_path)?;
        self.run_suite(&["test-hosts"], &class_path)
    }

    /// Runs the tests of the first folder.
    fn run_suite(&self, folders: &[&str], class_path: &[PathBuf]) -> Result<()> {
        let folder = root().join(SOURCES).join(folders[0]);
        let tests = sources(folders[0])?.into_iter().filter_map(|file| {
            let path = file.strip_prefix(&folder).ok()?.with_extension("");
            let name = path.to_str()?.replace(['/', '\\'], ".");
            name.ends_with("Test").then_some(name)
        });
        let own = [self.compile(folders, class_path)?, folder.clone()];
        java(&[class_path, &own].concat())?
            .arg("org.junit.runner.JUnitCore")
            .args(tests)
            .run()
    }

    fn bench(&self) -> Result<()> {
        let peer = self
            .cargo_build(&["--example", "peer"])?
            .join("examples/peer");
        let classes = self.compile(&["bench"], std::slice::from_ref(&self.jar))?;
        let class_path = [self.jar.clone(), classes];
        let mut versus = java(&class_path)?;
        versus.arg("Versus").arg(peer);
        on_one_core(&versus).arg("1").run()?;
        versus.arg("2").run()
    }

    /// Gives the folder of the results.
    fn cargo_build(&self, what: &[&str]) -> Result<PathBuf> {
        let mut command = cargo(["build", "--package", "m3g-java"]);
        command
            .args(what)
            .args((!self.is_dev).then_some("--release"))
            .run()?;
        Ok(target().join(if self.is_dev { "debug" } else { "release" }))
    }

    /// Gives the folder of the classes.
    fn compile(&self, folders: &[&str], class_path: &[PathBuf]) -> Result<PathBuf> {
        let classes = self.empty_folder(folders[0])?;
        let mut javac = jdk("javac");
        // Later JDKs call Java 8 obsolete.
        javac.args([
            "--release",
            "8",
            "-encoding",
            "UTF-8",
            "-Xlint:all,-options",
        ]);
        javac.args(self.denies_warnings.then_some("-Werror"));
        javac.arg("-cp").arg(join(
            &[class_path, std::slice::from_ref(&classes)].concat(),
        )?);
        for folder in folders {
            javac.args(sources(folder)?);
        }
        javac.arg("-d").arg(&classes).run()?;
        Ok(classes)
    }

    fn empty_folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.folder.join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        Ok(folder)
    }
}

/// A program of the JDK in `JAVA_HOME`, or else on the path.
fn jdk(name: &str) -> Command {
    let home = env::var_os("JAVA_HOME").filter(|home| !home.is_empty());
    let mut command =
        Command::new(home.map_or(name.into(), |it| Path::new(&it).join("bin").join(name)));
    command.current_dir(root());
    command
}

fn java(class_path: &[PathBuf]) -> Result<Command> {
    let mut java = jdk("java");
    java.args(["-Djava.awt.headless=true", "-cp"])
        .arg(join(class_path)?);
    Ok(java)
}

/// Two processes on different cores of a shared machine can differ by a third for that alone.
fn on_one_core(command: &Command) -> Command {
    let can_pin = Command::new("taskset").args(["-c", "0", "true"]).output();
    let mut pinned = if can_pin.is_ok_and(|it| it.status.success()) {
        let mut taskset = Command::new("taskset");
        taskset.args(["-c", "0"]).arg(command.get_program());
        taskset
    } else {
        Command::new(command.get_program())
    };
    pinned.current_dir(root()).args(command.get_args());
    pinned
}

fn join(paths: &[PathBuf]) -> Result<OsString> {
    Ok(env::join_paths(paths)?)
}

fn sources(folder: &str) -> Result<Vec<PathBuf>> {
    let mut files = files_in(Path::new(SOURCES).join(folder))?;
    files.retain(|file| file.extension().is_some_and(|it| it == "java"));
    Ok(files)
}

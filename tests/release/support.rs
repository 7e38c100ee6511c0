//! A folder with the samples in it, and the program to run there.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use tempfile::TempDir;

fn here(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(name)
}

/// The folder of each pinned release.
pub fn releases() -> Vec<PathBuf> {
    let folders: Vec<_> = children(&here("pins")).into_iter().filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    folders
}

/// With `PARAPARA_PIN=NAME`, the tests write that release's folder instead of comparing.
pub fn release_to_pin() -> Option<PathBuf> {
    let folder = here("pins").join(env::var_os("PARAPARA_PIN")?);
    fs::create_dir_all(&folder).unwrap();
    Some(folder)
}

pub fn children(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// The names of the files in a folder of `samples/`.
pub fn samples(folder: &str) -> Vec<String> {
    let files = children(&here("samples").join(folder)).into_iter().filter(|path| path.is_file());
    files.map(|path| format!("{folder}{}", name_of(&path))).collect()
}

/// The sample's name as an argument, with `--from` if its content does not show its format.
pub fn argument(sample: &str) -> String {
    match sample {
        "hatena.ntft" => format!("{sample} --from hatena-ntft"),
        "text.lzss" => format!("{sample} --from lzss"),
        _ => sample.into(),
    }
}

pub fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for path in children(from) {
        let copy = to.join(name_of(&path));
        if path.is_dir() { copy_folder(&path, &copy) } else { fs::write(copy, fs::read(path).unwrap()).unwrap() }
    }
}

pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        copy_folder(&here("samples"), desk.0.path());
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// `line` is split at spaces. `PARAPARA_PROGRAM` names another build to run, such as a release's.
    pub fn command(&self, line: &str) -> Command {
        let program = env::var_os("PARAPARA_PROGRAM").unwrap_or(env!("CARGO_BIN_EXE_parapara").into());
        let mut command = Command::new(program);
        command.args(line.split_whitespace()).current_dir(self.0.path()).env("TZ", "UTC0");
        command
    }

    pub fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub fn output(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

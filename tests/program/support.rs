//! A folder to run the program in, and notes to give it.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use parapara::flipnote::ppm::{Draft, Frame, Layer};
use parapara::flipnote::{ConsoleId, Timestamp, Track};
use serde_json::Value;
use tempfile::TempDir;

pub const ID: ConsoleId = ConsoleId(0x5123_4560_00AB_CDEF);
/// 2010-01-01 12:00:00.
pub const SAVED: Timestamp = Timestamp(315_662_400);

/// Frame `n` has a bar of layer 1 at column `n`, and layer 2 fills the top row. It has music and an effect.
pub fn draft(frames: usize) -> Draft {
    let mut draft = Draft::new("Tester", ID, SAVED).unwrap();
    for number in 0..frames {
        let layers = [Layer::from_fn(|x, y| x == number % 256 && y > 0), Layer::from_fn(|_, y| y == 0)];
        draft.push(Frame { layers, ..Frame::default() });
    }
    draft.set_track(Track::Bgm, &tone(8180)).unwrap();
    draft
}

pub fn tone(samples: usize) -> Vec<i16> {
    (0..samples).map(|index| ((index as f32 * 0.3).sin() * 9000.0) as i16).collect()
}

pub fn note(frames: usize) -> Vec<u8> {
    draft(frames).to_bytes().unwrap()
}

pub fn corpus() -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let corpus = std::env::var_os("PARAPARA_CORPUS").map_or_else(beside, PathBuf::from);
    assert!(corpus.is_dir(), "no corpus at {}", corpus.display());
    corpus
}

/// The program under test. `.ci/windows` names a script that runs the one for Windows.
pub fn program() -> PathBuf {
    std::env::var_os("PARAPARA_PROGRAM").unwrap_or(env!("CARGO_BIN_EXE_parapara").into()).into()
}

/// Whether that is the program for Windows. Wine shows it a symbolic link as the file that it leads to.
pub fn is_under_wine() -> bool {
    std::env::var_os("PARAPARA_WINE").is_some()
}

pub struct Desk(TempDir);

pub struct Ran(pub Output);

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(&name)).unwrap_or_else(|error| panic!("{}: {error}", name.as_ref().display()))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Replaces the first `old` in a text file.
    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) -> &Self {
        let text = self.text(name);
        assert!(text.contains(old), "{old:?} is not in:\n{text}");
        self.put(name, text.replacen(old, new, 1))
    }

    /// Every file under `folder`, hidden ones too.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let root = self.path(folder);
        let entries = walkdir::WalkDir::new(&root).into_iter().flatten().filter(|entry| !entry.file_type().is_dir());
        let name =
            |entry: walkdir::DirEntry| entry.path().strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        let mut names: Vec<_> = entries.map(name).collect();
        names.sort();
        names
    }

    /// `line` is split at spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(program());
        command.args(line.split_whitespace()).current_dir(self.0.path()).env("TZ", "UTC0");
        command
    }

    /// As [`Desk::command`], after the shell's commands `setup`.
    #[cfg(unix)]
    pub fn command_after(&self, setup: &str, line: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-ec", &format!(r#"{setup}; exec "$0" "$@""#)]).arg(program());
        shell.args(line.split_whitespace()).current_dir(self.0.path()).env("TZ", "UTC0");
        shell
    }

    #[track_caller]
    pub fn exits(&self, code: i32, line: &str) -> Ran {
        Ran::expecting(code, &mut self.command(line))
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Ran {
        self.exits(0, line)
    }

    #[track_caller]
    pub fn run_fed(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).unwrap();
        file.rewind().unwrap();
        Ran::expecting(0, self.command(line).stdin(file))
    }
}

impl Ran {
    #[track_caller]
    pub fn expecting(code: i32, command: &mut Command) -> Self {
        let ran = Self(command.output().unwrap());
        assert_eq!(ran.0.status.code(), Some(code), "{command:?}\n{}", ran.messages());
        ran
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.0.stdout).into()
    }

    pub fn messages(&self) -> String {
        String::from_utf8_lossy(&self.0.stderr).into()
    }

    /// Asserts that `words` are on standard output or standard error.
    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        let all = self.messages() + &self.text();
        let has_them_with_backslashes = is_under_wine() && all.replace('\\', "/").contains(words);
        assert!(all.contains(words) || has_them_with_backslashes, "{words:?} is not in:\n{all}");
        self
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }
}

//! Runs every command that the manual or a `--help` shows, through a shell, as a reader would.
#![cfg(unix)]

pub mod props;

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use rayon::prelude::*;

use crate::support::{Desk, Ran, note, program};

/// What a test must not touch, and what it takes instead.
const STAND_INS: [(&str, &str); 3] = [("/dev/sdb", "card.img"), (" --port 8080", ""), (" --no-open", "")];

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = walkdir::WalkDir::new(root.join("docs")).into_iter().map(|entry| entry.unwrap().into_path());
    let tops = ["README.md", "ARCHITECTURE.md", "CHANGELOG.md", "CONTRIBUTING.md"].map(|name| root.join(name));
    docs.filter(|path| path.extension() == Some("md".as_ref())).chain(tops).collect()
}

/// The lines of a page's shell blocks that run the program.
fn commands_in(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let runs_it = |line: &&str| line.starts_with("parapara ") || line.contains("parallel ");
    blocks.flat_map(str::lines).filter(runs_it).map(Into::into).collect()
}

fn shell(desk: &Desk, line: &str) -> Command {
    let programs = [desk.path("bin"), program().with_file_name("")];
    let path = std::env::var_os("PATH").unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(desk.path("")).stdin(Stdio::null());
    // Nothing else is inherited, so that a result does not depend on who runs the test.
    command.env_clear();
    command.env("PATH", std::env::join_paths(programs.into_iter().chain(std::env::split_paths(&path))).unwrap());
    command.env("TMPDIR", desk.path("")).env("HOME", desk.path(""));
    command
}

/// A later line may use what an earlier one made, but the same output may be shown twice.
fn run_in_order(lines: &[String]) {
    let desk = props::desk();
    for line in lines {
        let line = line.split(" #").next().unwrap();
        let line = STAND_INS.iter().fold(line.to_owned(), |line, (shown, used)| line.replace(shown, used));
        if line.starts_with("parapara view") {
            let mut server = shell(&desk, &format!("exec {line} --no-open"));
            let mut server = server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
            let address = BufReader::new(server.stdout.take().unwrap()).lines().next();
            server.kill().and_then(|()| server.wait()).unwrap();
            assert!(address.is_some_and(|address| address.unwrap().starts_with("http://")), "{line}");
            continue;
        }
        let words: Vec<_> = line.split_whitespace().collect();
        let output = words.iter().skip_while(|word| **word != "-o").nth(1).filter(|word| **word != "-");
        let output = output.map(|name| desk.path(name));
        if let Some(path) = &output {
            let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
        }
        let ran = Ran::expecting(0, &mut shell(&desk, &line));
        assert!(output.is_none_or(|path| path.exists()), "{line} wrote nothing:\n{}", ran.messages());
    }
}

#[test]
fn every_command_in_the_manual_works() {
    let alone = |page: &PathBuf| commands_in(page).into_iter().filter(|line| !line.contains("parallel ")).collect();
    let pages: Vec<Vec<_>> = pages().iter().map(alone).collect();
    assert!(pages.concat().len() > 50);
    pages.par_iter().filter(|lines| !lines.is_empty()).for_each(|lines| run_in_order(lines));
}

/// The examples in the help of `command`, and of each command under it.
fn examples(command: &str) -> Vec<Vec<String>> {
    let help = Desk::new().command(&format!("{command} --help")).env("COLUMNS", "110").output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    let section = |title: &str| {
        let lines = help.lines().skip_while(|line| *line != title).skip(1).take_while(|line| !line.is_empty());
        let firsts = lines.filter_map(|line| line.strip_prefix("  ")?.split("  ").next());
        firsts.filter(|first| !first.is_empty()).map(String::from).collect::<Vec<_>>()
    };
    assert!(!section("Examples:").is_empty(), "parapara {command} --help has no examples");
    let inner = section("Commands:").into_iter().filter(|name| name != "help");
    inner.flat_map(|name| examples(&format!("{command} {name}"))).chain([section("Examples:")]).collect()
}

#[test]
fn every_help_has_examples_that_work() {
    let helps = examples("");
    assert!(helps.len() > 20);
    helps.par_iter().for_each(|lines| run_in_order(lines));
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    let anchor = |line: &str| {
        let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.replace(|glyph: char| !glyph.is_alphanumeric() && glyph != '-', "")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_it = |line: &str| line.starts_with('#') && anchor(line) == place;
            let found = target.exists() && (place.is_empty() || fs::read_to_string(target).unwrap().lines().any(is_it));
            assert!(found, "{}: {link}", page.display());
        }
    }
}

/// Notes the machine's name and runs the command here. It sets `SHELL` as sshd does: without it parallel runs nothing.
const SSH_STAND_IN: &str = r#"
[ "$1" = -- ] && shift
echo "$1" >> ~/used
shift
[ "$1" = -- ] && shift
SHELL=/bin/sh exec sh -c "$*"
"#;

#[test]
#[ignore = "needs GNU parallel"]
fn parallel_splits_an_archive_as_the_manual_says() {
    let lines: Vec<_> = pages().iter().flat_map(|page| commands_in(page)).collect();
    let lines: Vec<_> = lines.iter().filter(|line| line.contains("parallel ")).collect();
    assert!(lines.iter().any(|line| line.contains("--sshloginfile")));
    for line in lines {
        let desk = Desk::new();
        let names: Vec<_> = (0..9).map(|number| format!("archive/{}/it's {number}", number / 3)).collect();
        names.iter().for_each(|name| _ = desk.put(format!("{name}.ppm"), note(1)));
        desk.put("archive/readme.txt", "not ours");
        desk.put("ssh", SSH_STAND_IN);
        desk.put("machines.txt", "sh ./ssh one\nsh ./ssh two\n");
        Ran::expecting(0, &mut shell(&desk, &line.replace("-N 5000", "-N 2")));
        assert_eq!(desk.files("videos"), names.iter().map(|name| format!("{name}.mp4")).collect::<Vec<_>>());
        if line.contains("--sshloginfile") {
            assert!(["one", "two"].iter().all(|machine| desk.text("used").contains(machine)));
            assert!(desk.text("jobs.log").lines().count() > 5);
        }
    }
}

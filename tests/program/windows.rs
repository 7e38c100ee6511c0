//! `parapara.exe` under Wine. `.ci/windows` builds it and runs these, with the tests of the manual and of safe output.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::archive::samples::rom;
use crate::card::{HOME, made};
use crate::images::Image;
use crate::support::{Desk, ID, Ran, note};

fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set; run .ci/windows"))
}

fn desk() -> Desk {
    setting("PARAPARA_EXE");
    Desk::new()
}

/// A folder of a desk as a drive. Each test takes letters of its own.
struct Drive(PathBuf);

impl Drive {
    fn new(letter: char, desk: &Desk, folder: &str) -> Self {
        let link = PathBuf::from(format!("{}/dosdevices/{letter}:", setting("WINEPREFIX")));
        let _ = fs::remove_file(&link);
        fs::create_dir_all(desk.path(folder)).and_then(|()| symlink(desk.path(folder), &link)).unwrap();
        Self(link)
    }
}

impl Drop for Drive {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

#[track_caller]
fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(120), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// A Windows program in a console of its own, which Wine shows in the terminal that `script` makes.
struct Console<'a>(Child, &'a Desk);

impl<'a> Console<'a> {
    fn start(desk: &'a Desk, line: &str) -> Self {
        // Wine opens addresses with this.
        let browser = desk.put("bin/xdg-open", format!("#!/bin/sh\necho \"$1\" > {}/opened", desk.path("").display()));
        fs::set_permissions(browser.path("bin/xdg-open"), fs::Permissions::from_mode(0o755)).unwrap();
        let mut script = Command::new("script");
        let line = format!("stty cols 200 rows 50; exec \"$PARAPARA_WINE\" {line}");
        script.args(["--quiet", "--return", "--flush", "--command", &line, "screen"]).current_dir(desk.path(""));
        script.env("PATH", format!("{}:{}", desk.path("bin").display(), setting("PATH"))).env("SHELL", "/bin/sh");
        Self(script.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap(), desk)
    }

    /// What has been shown, without spaces, which Wine sends as moves of the cursor.
    fn screen(&self) -> String {
        let bytes = fs::read(self.1.path("screen")).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let shown = text.split_once('\n').unwrap_or_default().1.split("\x1B[").enumerate().map(|(at, part)| {
            if at == 0 {
                part
            } else {
                part.split_once(|glyph: char| glyph.is_ascii_alphabetic()).unwrap_or_default().1
            }
        });
        shown.flat_map(str::split_whitespace).collect()
    }

    #[track_caller]
    fn shows(&self, words: &str) {
        wait_until(words, || self.screen().contains(&words.replace(' ', "")));
    }

    fn press(&mut self, keys: &str) {
        self.0.stdin.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
    }

    fn status(&mut self) -> Option<i32> {
        wait_until("the program's end", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }
}

impl Drop for Console<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the console showed: {}", self.screen());
        }
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn results_are_those_of_linux() {
    let desk = desk();
    desk.put("n.ppm", note(9)).put("game.nds", rom());
    for line in [
        "convert n.ppm --no-tags --to rgb",
        "convert n.ppm --to gif",
        "convert n.ppm --to kwz",
        "replace game.nds readme.txt n.ppm",
    ] {
        let mut linux = Command::new(env!("CARGO_BIN_EXE_parapara"));
        let linux = Ran::expecting(0, linux.args(line.split(' ')).args(["-o", "-"]).current_dir(desk.path("")));
        assert!(desk.run(&format!("{line} -o -")).0.stdout == linux.0.stdout, "{line}");
    }
    desk.run("unpack game.nds --recursive -o parts");
    assert!(!desk.text("parts/parapara.json").contains('\\'));
    desk.run("pack parts -o again.nds");
    assert!(desk.read("again.nds") == rom());
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn wildcards_are_expanded_in_paths_only() {
    let desk = desk();
    for name in ["10.ppm", "2.PPM", "-x.ppm", "[a].ppm", "._2.ppm", "in/a/うご.ppm", "in/b/n.ppm", "in/b/n.txt"] {
        desk.put(name, note(1));
    }
    let paths = |line: &str| {
        let lines = desk.run(&format!("info --json {line}")).json_lines();
        lines.iter().map(|line| line["path"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(paths("*.ppm"), ["2.PPM", "10.ppm", r".\-x.ppm", "[a].ppm"]);
    assert_eq!(paths(r"in\*\??.ppm in/*/n.ppm [a].*"), [r"in\a\うご.ppm", r"in\b\n.ppm", "[a].ppm"]);
    assert_eq!(
        paths(&format!(
            r"\\?\Z:{}\1*.ppm",
            desk.path("").display().to_string().replace('/', "\\").trim_end_matches('\\')
        ))
        .len(),
        1
    );
    desk.exits(1, "convert *.kwz").says("*.kwz: no file matches it");

    desk.run("edit 10.ppm --author * -o star.ppm");
    assert_eq!(paths("--author * *.ppm"), ["star.ppm"]);
    desk.run("convert -fo out ?.ppm 1*.ppm --to gif");
    assert_eq!(desk.files("out"), ["10.gif", "2.gif"]);
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn a_drives_root_is_a_card_and_an_output() {
    let desk = desk();
    let _drives = [Drive::new('e', &desk, "card"), Drive::new('f', &desk, "stick")];
    desk.put(format!("{HOME}/option.bin"), crate::card_files::options()).put("new.ppm", made("Mika", ID, 1).1);
    desk.put("card/$RECYCLE.BIN/$I0A1B2C.ppm", [2; 60]).put("card/System Volume Information/IndexerVolumeGuid", "x");
    desk.run(r"card add E:\ new.ppm");
    // The last is how Windows passes "E:\" on.
    for (number, root) in [r"E:\", "e:", "E:/", r"\\?\E:\", "E:\""].iter().enumerate() {
        desk.run(&format!("convert {root} --tidy --to gif -o {number}")).says("1 converted").says("2 system folders");
        assert_eq!(desk.run(&format!("card list {root} --json")).json()["author"], "Mika", "{root}");
    }
    Ran::expecting(1, desk.command("convert").arg("E:\" -o videos")).says("leave out the last backslash");

    desk.run(r"convert E:\private --to gif -o F:\").says("1 converted");
    desk.run(r"convert E:\private --to gif -o F:\").says("1 already done");
    desk.put("stick/n.ppm", note(1)).run(r"convert E:\ F:\ --to gif -o both");
    let drives: Vec<_> = desk.files("both").iter().map(|name| name[..2].to_owned()).collect();
    assert_eq!(drives, ["E/", "F/"]);
    desk.run(r"gallery E:\ -o site");
    assert!(desk.text("site/notes.js").contains(r#"\"name\":\"E\""#));
    desk.exits(1, r"recover \\.\E: -o E:\found").says("could destroy deleted notes");
    desk.exits(1, r"recover E:\").says(r"\\.\E:");
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn long_paths_are_read_and_written() {
    let (desk, folder) = (desk(), vec!["ながいなまえ".repeat(10); 6].join("/"));
    desk.put(format!("in/{folder}/n.ppm"), note(2));
    for flags in ["--to gif", "--to gif --force", "--to png"] {
        desk.run(&format!("convert in {flags} -o out")).says("1 converted");
    }
    assert_eq!(desk.files("out"), ["n.gif", "n/000.png", "n/001.png"].map(|name| format!("{folder}/{name}")));
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn an_open_input_is_replaced_by_its_new_version() {
    let desk = desk();
    desk.put("n.ppm", note(9)).put("card.img", Image::new(12).with("n.ppm", note(2)).0).put("game.nds", rom());
    desk.exits(1, "convert n.ppm -o n.ppm:hidden.gif").says("cannot hold a colon");
    desk.run("edit n.ppm --speed 2 --in-place");
    desk.run("edit card.img/n.ppm --speed 2 -o card.img --force");
    for name in ["n.ppm", "card.img/n.ppm"] {
        assert_eq!(desk.run(&format!("info {name} --json")).json()["fps"], 1.0);
    }
    desk.run("replace game.nds readme.txt n.ppm -o game.nds --force");
    assert_eq!(desk.run("info game.nds/readme.txt --json").json()["fps"], 1.0);
    assert_eq!(desk.files(""), ["card.img", "game.nds", "n.ppm"]);
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn what_a_killed_run_left_is_removed_and_what_a_running_one_holds_is_not() {
    for endless in ["--to apng --scale 16 --loops 1000", "--to png --scale 32 -o frames"] {
        let desk = desk();
        desk.put("long.ppm", note(250)).put("short.ppm", note(1));
        let temporaries = || desk.files("").iter().filter(|name| name.contains(".parapara-")).count();
        let mut running = desk.command(&format!("convert long.ppm {endless}")).spawn().unwrap();
        wait_until("a temporary file", || temporaries() > 0);
        // Stopped, it cannot finish meanwhile.
        Ran::expecting(0, Command::new("sh").args(["-c", &format!("kill -STOP {}", running.id())]));
        let ran = desk.command("convert short.ppm -o a.gif").status();
        let while_running = temporaries();
        running.kill().and_then(|()| running.wait()).unwrap();
        assert!(ran.unwrap().success() && while_running > 0 && temporaries() > 0);
        // Wine takes a moment to close the files of a process that was killed.
        wait_until("the removal", || {
            desk.run("convert short.ppm -o a.gif --force").0.status.success() && temporaries() == 0
        });
        assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
    }
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn japanese_names_show_in_the_console() {
    let desk = desk();
    desk.put("うごメモ.ppm", made("みか", ID, 1).1);
    let mut console = Console::start(&desk, r#""$PARAPARA_EXE" info 'う*.ppm'"#);
    assert_eq!(console.status(), Some(0));
    ["うごメモ.ppm", "みか"].into_iter().for_each(|words| console.shows(words));
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn a_double_click_opens_the_page_and_a_shell_gets_the_help() {
    let desk = desk();
    let mut console = Console::start(&desk, r#""$PARAPARA_EXE""#);
    console.shows("parapara runs in your browser");
    wait_until("the browser", || fs::read(desk.path("opened")).is_ok_and(|address| address.ends_with(b"\n")));
    let address = desk.text("opened");
    let host = address.trim().strip_prefix("http://").unwrap().trim_end_matches('/');
    let (mut stream, mut reply) = (std::net::TcpStream::connect(host).unwrap(), String::new());
    write!(stream, "GET /api/notes HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
    stream.read_to_string(&mut reply).unwrap();
    assert!(reply.contains(r#""is_empty":true"#), "{reply}");
    console.press("\x03");
    console.status();

    let other = self::desk();
    let mut console = Console::start(&other, r#"cmd /c "$PARAPARA_EXE""#);
    assert_eq!(console.status(), Some(2));
    console.shows("Usage: parapara");
}

#[test]
#[ignore = "needs Wine; run .ci/windows"]
fn the_window_of_a_failed_drop_stays_open() {
    let desk = desk();
    let mut console = Console::start(&desk, r#""$PARAPARA_EXE" missing.ppm"#);
    console.shows("press Enter to close this window");
    assert!(console.screen().contains("error:missing.ppm") && console.0.try_wait().unwrap().is_none());
    console.press("\r");
    assert_eq!(console.status(), Some(1));
}

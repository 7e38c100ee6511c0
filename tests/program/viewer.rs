//! The viewer's server, asked as a browser would, and the gallery's files.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::support::{Desk, note};

struct Viewer {
    child: Child,
    host: String,
}

struct Answer {
    status: u16,
    head: String,
    body: Vec<u8>,
}

impl Viewer {
    fn start(desk: &Desk, path: &str) -> Self {
        let mut command = desk.command(&format!("view {path} --no-open"));
        let mut child =
            command.env("TMPDIR", desk.path("")).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        Self { child, host: url.trim().trim_start_matches("http://").trim_end_matches('/').into() }
    }

    fn ask(&self, line: &str, headers: &str, body: &[u8]) -> Answer {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let host = if headers.contains("Host:") { String::new() } else { format!("Host: {}\r\n", self.host) };
        stream.write_all(&[format!("{line} HTTP/1.1\r\n{host}{headers}\r\n").as_bytes(), body].concat()).unwrap();
        let mut all = Vec::new();
        stream.read_to_end(&mut all).unwrap();
        let end = all.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap();
        let head = String::from_utf8(all[..end].into()).unwrap();
        Answer { status: head[9..12].parse().unwrap(), head, body: all[end + 4..].into() }
    }

    fn get(&self, target: &str) -> Answer {
        self.ask(&format!("GET {target}"), "", b"")
    }

    fn json(&self, target: &str) -> Value {
        serde_json::from_slice(&self.get(target).body).unwrap()
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn notes_are_listed_described_and_converted_in_ranges() {
    let desk = Desk::new();
    desk.put("card/a b/n.ppm", note(3)).put("card/cut.ppm", &note(3)[..2000]);
    let viewer = Viewer::start(&desk, "card");
    let notes = &viewer.json("/api/notes")["notes"];
    assert_eq!([&notes[0]["path"], &notes[0]["author"], &notes[1]["path"]], ["a b/n.ppm", "Tester", "cut.ppm"]);
    assert!(notes[1]["error"].is_string());
    assert_eq!(viewer.json("/api/info?p=a+b/n.ppm")["check"]["plays"], true);
    let video = desk.run_fed("convert - -o -", note(3)).0.stdout;
    let part = viewer.ask("GET /api/convert?p=a%20b/n.ppm&to=mp4", "Range: bytes=900-\r\n", b"");
    assert!(part.status == 206 && part.body == video[900..] && part.head.contains("Content-Type: video/mp4"));
    assert_ne!(
        viewer.get("/api/convert?p=a+b/n.ppm&to=gif&hide=1").body,
        viewer.get("/api/convert?p=a+b/n.ppm&to=gif").body
    );
    assert_eq!(
        ["to=png", "to=mp4&scale=99", "to=png&frame=1"]
            .map(|rest| viewer.get(&format!("/api/convert?p=a+b/n.ppm&{rest}")).status),
        [400, 413, 200]
    );
}

#[test]
fn folders_inside_archives_are_walked_like_any_other() {
    let desk = Desk::new();
    desk.put("plain/data/deep/n.ppm", note(2))
        .put("plain/data/x.txt", "text")
        .put("plain/top.ppm", note(1))
        .run("pack plain -o a.narc");
    let viewer = Viewer::start(&desk, "a.narc");
    let names = |path: &str| {
        viewer.json(&format!("/api/list?p={path}"))["entries"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| format!("{} {}", entry["path"], entry["kind"]))
            .collect::<Vec<_>>()
    };
    assert_eq!(names(""), [r#""data" "folder""#, r#""top.ppm" "note""#]);
    assert_eq!(names("data"), [r#""data/deep" "folder""#, r#""data/x.txt" "other""#]);
    assert_eq!(viewer.get("/api/raw?p=data/x.txt&offset=1&length=2").body, b"ex");
    desk.run("convert a.narc/data --to gif -o out");
    assert_eq!(desk.files("out"), ["deep/n.gif"]);
}

#[test]
fn nothing_outside_is_served_and_no_other_site_is_answered() {
    let desk = Desk::new();
    desk.put("card/n.ppm", note(1)).put("private/n.ppm", note(2));
    #[cfg(unix)]
    std::os::unix::fs::symlink(desk.path("private"), desk.path("card/link")).unwrap();
    let viewer = Viewer::start(&desk, "card");
    let absolute = desk.path("private/n.ppm").display().to_string();
    for path in ["../private/n.ppm", "%2E%2E%2Fprivate/n.ppm", "link/n.ppm", ".dropped/../../private/n.ppm", &absolute]
    {
        assert!([403, 404].contains(&viewer.get(&format!("/api/raw?p={path}")).status), "{path}");
    }
    assert_eq!(viewer.json("/api/notes")["notes"].as_array().unwrap().len(), 1);
    assert_eq!(viewer.json("/api/list")["entries"].as_array().unwrap().len(), 1);
    for header in ["Host: example.test\r\n", "Origin: http://example.test\r\n", "Sec-Fetch-Site: cross-site\r\n"] {
        assert_eq!(viewer.ask("GET /api/notes", header, b"").status, 403, "{header}");
    }
    assert!(viewer.get("/").head.contains("Content-Security-Policy: default-src 'none'"));
}

#[test]
fn a_dropped_file_is_kept_apart_under_a_harmless_name() {
    let (desk, bytes) = (Desk::new(), note(4));
    let viewer = Viewer::start(desk.put("card/x", ""), "card");
    let length = format!("Content-Length: {}\r\n", bytes.len());
    let dropped: Value =
        serde_json::from_slice(&viewer.ask("POST /api/drop?name=../a%22%0D%0AX:1.ppm", &length, &bytes).body).unwrap();
    let path = dropped["path"].as_str().unwrap();
    assert_eq!(viewer.json(&format!("/api/info?p={path}"))["fields"]["frame_count"], 4);
    assert!(
        viewer.get(&format!("/api/raw?p={path}&download=1")).head.contains("filename*=UTF-8''..%5Fa%5F%5F%5FX%5F1.ppm")
    );
    assert_eq!(viewer.ask("POST /api/drop?name=big", "Content-Length: 999999999999\r\n", b"").status, 413);
    assert_eq!(desk.files("card"), ["x"]);
}

#[test]
fn a_second_run_updates_a_gallery_and_no_other_site_is_replaced() {
    let desk = Desk::new();
    desk.put("card/a.ppm", note(1)).put("card/b.ppm", note(2)).put("mine/index.html", "mine");
    desk.run("gallery card -o site").says("2 shown, 2 of them new");
    desk.put("card/b.ppm", note(3)).put("card/cut.ppm", &note(3)[..2000]).put("site/media/mine.png", "mine");
    desk.exits(1, "gallery card -o site").says("2 shown, 1 of them new, 1 failed; 4 old files removed");
    assert_eq!(desk.files("site/media").len(), 9);
    assert!(desk.text("site/notes.js").contains("cut.ppm"));
    desk.exits(1, "gallery card -o mine").says("is not a gallery's");
    assert_eq!(desk.files("mine"), ["index.html"]);
}

#[cfg(target_os = "linux")]
#[test]
fn names_that_are_not_utf_8_each_open_their_own_note() {
    use std::os::unix::ffi::OsStrExt;

    let desk = Desk::new();
    let name = |bytes: &'static [u8]| std::ffi::OsStr::from_bytes(bytes);
    desk.put(name(b"card/\xFE.ppm"), note(2)).put(name(b"card/\xFF.ppm"), note(3));
    let viewer = Viewer::start(&desk, "card");
    assert_eq!(viewer.json("/api/notes")["notes"][1]["path"], "\u{FFFD}FF.ppm");
    for (byte, frames) in [("FE", 2), ("FF", 3)] {
        assert_eq!(viewer.json(&format!("/api/info?p=%EF%BF%BD{byte}.ppm"))["fields"]["frame_count"], frames);
    }
    assert_eq!(viewer.get("/api/list?p=%EF%BF%BD2E%EF%BF%BD2E").status, 403);
}

#[test]
fn files_are_served_as_they_are_now() {
    let desk = crate::graphics::sprites();
    let viewer = Viewer::start(&desk, "in");
    let picture = || viewer.get("/api/convert?p=a.ncgr&to=png").body;
    let before = picture();
    desk.put("in/a.nclr", crate::graphics::nclr([0, 255, 0, 255])).put("in/n.ppm", note(1));
    assert!(picture() != before && picture() == desk.run("convert in/a.ncgr -o -").0.stdout);
    assert_eq!(viewer.json("/api/notes")["notes"][0]["path"], "n.ppm");
}

#[test]
fn a_drop_that_is_broken_off_gives_its_room_back() {
    let desk = Desk::new();
    let viewer = Viewer::start(desk.put("card/n.ppm", note(1)), "card");
    for _ in 0..5 {
        let (mut stream, mut answer) = (TcpStream::connect(&viewer.host).unwrap(), String::new());
        let head = format!("Host: {}\r\nContent-Length: {}\r\n", viewer.host, 512 << 20);
        write!(stream, "POST /api/drop?name=part HTTP/1.1\r\n{head}\r\nx").unwrap();
        stream.shutdown(std::net::Shutdown::Write).and_then(|()| stream.read_to_string(&mut answer)).unwrap();
        assert!(answer.contains("did not arrive whole"), "{answer}");
    }
    assert_eq!(desk.files(""), ["card/n.ppm"]);
}

#[test]
fn a_client_that_closes_only_its_own_direction_gets_its_answer() {
    let desk = Desk::new();
    let viewer = Viewer::start(desk.put("card/n.ppm", note(40)), "card");
    let (mut stream, mut answer) = (TcpStream::connect(&viewer.host).unwrap(), Vec::new());
    write!(stream, "GET /api/convert?p=n.ppm&to=rgb HTTP/1.1\r\nHost: {}\r\n\r\n", viewer.host).unwrap();
    stream.shutdown(std::net::Shutdown::Write).and_then(|()| stream.read_to_end(&mut answer)).unwrap();
    assert!(
        answer.starts_with(b"HTTP/1.1 200 ")
            && answer.ends_with(&desk.run("convert card/n.ppm --to rgb -o -").0.stdout)
    );
}

#[test]
fn a_filtered_gallery_names_unreadable_notes_only_to_its_owner() {
    let desk = Desk::new();
    desk.put("card/a.ppm", note(1)).put("card/cut.ppm", &note(3)[..2000]);
    desk.exits(1, "gallery card --author tester -o site").says("cut.ppm").says("the site leaves out");
    assert!(!desk.text("site/notes.js").contains("cut.ppm"));
}

#[test]
fn a_gallery_of_the_first_release_keeps_its_media_and_gains_its_frames() {
    let desk = Desk::new();
    desk.put("card/a.ppm", note(2)).run("gallery card -o site");
    let frames = desk.files("site/media").into_iter().find(|name| name.ends_with(".js")).unwrap();
    std::fs::remove_file(desk.path(format!("site/media/{frames}"))).unwrap();
    desk.run("gallery card -o site").says("1 shown, 0 of them new, 0 failed; 0 old files removed");
    assert!(desk.files("site/media").contains(&frames));
}

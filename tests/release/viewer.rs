//! The viewer's routes, their parameters, and the keys of their replies.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::snapshot::Snapshot;
use crate::support::{Desk, samples};

/// Each request, and the parameters that are added to it one at a time. An unknown parameter is ignored, so only a
/// different reply shows that one still counts.
const REQUESTS: &[(&str, &str)] = &[
    ("/", ""),
    ("/api/notes", ""),
    ("/api/list", "p=damaged p=game.nds p=game.nds/data p=named.carc/hero p=card.img"),
    ("/api/info", "p=note.ppm p=named.carc p=damaged/cut.ppm p=damaged/ruined.ppm p=missing"),
    ("/api/companions", "p=hero.nanr p=hero.ncer p=title.nscr p=title.ncgr p=note.ppm"),
    ("/api/convert?p=note.ppm", "to=mp4 to=gif to=apng to=wav"),
    ("/api/convert?p=note.ppm&to=gif", "scale=3 hide=1 hide=1,2 download=1"),
    ("/api/convert?p=note.ppm&to=png", "frame=1 thumbnail=1"),
    ("/api/convert?p=title.nclr", "to=png to=pal to=gpl"),
    ("/api/convert?p=title.nscr&to=png", "palette=other/red.nclr tiles=other/red.ncgr"),
    ("/api/convert?p=hero.ncer&to=png", "cell=0"),
    ("/api/convert?p=hero.nanr&to=gif", "animation=0"),
    ("/api/convert?p=hero.nanr&to=gif&animation=0", "cells=other/red.ncer"),
    ("/api/convert?p=icon.ico&to=png", "crop=1"),
    ("/api/convert?p=sound.sdat&to=wav", "sequence=2 sequence=JINGLE"),
    ("/api/convert?p=sound.sdat&sequence=2", "to=flac to=midi to=sf2"),
    ("/api/convert?p=sound.sdat&sequence=0&to=wav", "seconds=0.5"),
    ("/api/convert?p=waves.swar&to=wav", "wave=1"),
    ("/api/raw?p=text.lz10", "unpacked=1 offset=4 length=4 download=1"),
];

struct Viewer {
    child: Child,
    host: String,
}

#[derive(PartialEq)]
struct Reply {
    status: u16,
    content_type: String,
    is_download: bool,
    body: Vec<u8>,
}

impl Viewer {
    fn start(desk: &Desk) -> Self {
        // A killed viewer leaves its temporary folder behind, so that goes in the desk, where no listing shows it.
        let temporary = desk.path(".temporary");
        std::fs::create_dir(&temporary).unwrap();
        let mut command = desk.command("view . --no-open");
        let mut child = command.env("TMPDIR", temporary).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        Self { child, host: url.trim().trim_start_matches("http://").trim_end_matches('/').into() }
    }

    fn ask(&self, request: &str, body: &[u8]) -> Reply {
        let (host, length) = (&self.host, body.len());
        let head =
            format!("{request} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n");
        let (mut stream, mut all) = (TcpStream::connect(host).unwrap(), Vec::new());
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        stream.read_to_end(&mut all).unwrap();
        let end = all.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap();
        let head = str::from_utf8(&all[..end]).unwrap().to_lowercase();
        let header = |name| head.lines().find_map(|line| line.strip_prefix(name)?.split(';').next()).unwrap_or("");
        Reply {
            status: head[9..12].parse().unwrap(),
            content_type: header("content-type: ").into(),
            is_download: header("content-disposition: ") == "attachment",
            body: all[end + 4..].into(),
        }
    }
}

impl Drop for Viewer {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Reply {
    fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    fn add_to(&self, snapshot: &mut Snapshot, request: &str) {
        // The manual promises no more of a failure's status.
        let status = if self.status >= 400 { "400 or more".into() } else { self.status.to_string() };
        snapshot.add(request, format!("(status {status})"));
        // A file of no stated type may get one.
        if self.content_type != "application/octet-stream" {
            snapshot.add(request, format!("(type {})", self.content_type));
        }
        if self.is_download {
            snapshot.add(request, "(is a download)");
        }
        if self.content_type == "application/json" {
            snapshot.add_json(request, &self.json());
        }
    }
}

#[test]
fn routes_keep_their_parameters_and_keys() {
    let (desk, mut snapshot) = (Desk::new(), Snapshot::default());
    let viewer = Viewer::start(&desk);
    for (target, parameters) in REQUESTS {
        let request = format!("GET {target}");
        let plain = viewer.ask(&request, b"");
        // What fails for want of a parameter may work one day.
        if plain.status < 400 {
            plain.add_to(&mut snapshot, &request);
        }
        for parameter in parameters.split_whitespace() {
            let request = format!("{request}{}{parameter}", if target.contains('?') { '&' } else { '?' });
            let reply = viewer.ask(&request, b"");
            reply.add_to(&mut snapshot, &request);
            if reply != plain {
                snapshot.add(&request, format!("(differs without {parameter})"));
            }
        }
    }

    let request = "POST /api/drop?name=mine.ppm";
    let reply = viewer.ask(request, &desk.read("note.ppm"));
    reply.add_to(&mut snapshot, request);
    let path = reply.json()["path"].as_str().unwrap().to_owned();
    assert!(path.ends_with("mine.ppm"), "{path}");
    assert!(viewer.ask(&format!("GET /api/raw?p={path}"), b"").body == desk.read("note.ppm"));

    // `info.txt` has the types of these.
    for sample in samples("") {
        let fields = &viewer.ask(&format!("GET /api/info?p={sample}"), b"").json()["fields"];
        let printed = desk.run(&format!("info {sample} --json")).stdout;
        let info: Value = serde_json::from_str(str::from_utf8(&printed).unwrap().lines().next().unwrap()).unwrap();
        for (key, _) in fields.as_object().into_iter().flatten().filter(|&(key, value)| info.get(key) == Some(value)) {
            snapshot.add("GET /api/info: the fields that are as info gives them", format!("{sample}: {key}"));
        }
    }
    snapshot.compare("viewer.txt");
}

//! The page's API, with no server.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use parapara::convert::{Options, Target};
use parapara::viewer::{Reply, Request, Service};
use parapara::{Inputs, Output};
use serde_json::{Value, json};

use crate::support::{memory, no_warning, sample, to, tree};

fn body(reply: &Reply) -> Vec<u8> {
    reply.body().read_range(0..reply.body().size(), "body").unwrap()
}

fn json_of(reply: Reply) -> Value {
    serde_json::from_slice(&body(&reply)).unwrap()
}

#[test]
fn files_in_memory_are_listed_described_and_converted() {
    let memory = memory();
    let service = Service::new(&memory, ".".as_ref()).unwrap();
    let get = |target| service.answer(Request::get(target));
    assert_eq!(json_of(get("/api/list?p=game.nds/data"))["entries"][0]["path"], "game.nds/data/a.narc");
    assert_eq!(json_of(get("/api/companions?p=title.nscr"))["palette"]["chosen"], "title.nclr");
    assert_eq!(json_of(get("/api/info?p=hero.nanr"))["part"], "animation");
    assert_eq!(json_of(get("/api/info?p=hero.nclr"))["targets"], json!(["png", "pal", "gpl"]));

    let saved = get("/api/convert?p=note.ppm&to=gif&download=1");
    assert_eq!((saved.content_type(), saved.file_name()), ("image/gif", Some("note.gif")));
    assert_eq!(
        Ok(body(&saved)),
        memory.convert_to_bytes(&memory.open("note.ppm").unwrap(), &to(Target::Gif), no_warning)
    );
    assert_eq!([get("/api/raw?p=../x").status(), get("/api/raw?p=missing").status()], [403, 404]);
}

#[test]
fn every_declared_target_can_be_made_and_no_other() {
    let service = Service::new(&memory(), ".".as_ref()).unwrap();
    let get = |target: &str| service.answer(Request::get(target));
    let entries = json_of(get("/api/list"))["entries"].take();
    let files =
        entries.as_array().unwrap().iter().filter(|entry| entry["kind"] != "folder" && entry["kind"] != "archive");
    let mut made = 0;
    for name in files.map(|entry| entry["name"].as_str().unwrap()) {
        let targets = json_of(get(&format!("/api/info?p={name}")))["targets"].take();
        for target in Target::all() {
            let reply = get(&format!("/api/convert?p={name}&to={target}"));
            let is_declared = targets.as_array().unwrap().contains(&target.name().into());
            made += usize::from(reply.status() == 200);
            assert!(is_declared || reply.status() != 200, "{name} became {target}");
            // It may still need FFmpeg, a bank, or the choice of one part.
            let is_refused = reply.status() != 200 && json_of(reply)["error"].as_str().unwrap().contains(", and not ");
            assert!(!(is_declared && is_refused), "{name} did not become {target}");
        }
    }
    assert!(made > 60, "only {made} were made");
}

#[test]
fn a_dropped_file_lasts_as_long_as_the_service() {
    let (memory, note) = (memory(), sample("note.kwz"));
    let (before, service) = (tree(&memory, ""), Service::new(&memory, "card".as_ref()).unwrap());
    let post = |size: usize| service.answer(Request::post("/api/drop?name=a.kwz", Some(size as u64), &mut &note[..]));
    assert_eq!(post(note.len() + 1).status(), 400);
    let path = json_of(post(note.len()))["path"].take();
    assert_eq!(body(&service.answer(Request::get(&format!("/api/raw?p={}", path.as_str().unwrap())))), note);
    drop(service);
    assert_eq!(tree(&memory, ""), before);
}

fn post(service: &Service, target: &str, body: &[u8]) -> Reply {
    service.answer(Request::post(target, Some(body.len() as u64), &mut &body[..]))
}

#[test]
fn files_of_one_drop_keep_their_folders_and_stay_inside() {
    let service = Service::new(&memory(), "card".as_ref()).unwrap();
    let first = json_of(post(&service, "/api/drop?name=a.ncgr&folder=x/../y", &sample("hero.ncgr")));
    assert_eq!(first, json!({ "path": ".dropped/0/x/.._/y/a.ncgr", "drop": 0 }));
    assert_eq!(post(&service, "/api/drop?name=a.nclr&folder=x/../y&drop=0", &sample("hero.nclr")).status(), 200);
    let companions = json_of(service.answer(Request::get("/api/companions?p=.dropped/0/x/.._/y/a.ncgr")));
    assert_eq!(companions["palette"]["chosen"], ".dropped/0/x/.._/y/a.nclr");
    assert_eq!(post(&service, "/api/drop?name=b&drop=7", b"").status(), 400);
}

#[test]
fn no_message_advises_a_flag_or_a_command() {
    let service = Service::new(&memory(), ".".as_ref()).unwrap();
    let get = |target: String| String::from_utf8_lossy(&body(&service.answer(Request::get(&target)))).into_owned();
    let found = json_of(service.answer(Request::get("/api/find?q=*")));
    let paths: Vec<_> =
        found["entries"].as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap()).collect();
    assert!(paths.contains(&"sound.sdat/banks/BANK.sbnk") && paths.contains(&"game.nds/data/a.narc/2/0"));
    for path in paths {
        let outcomes = ["png", "wav", "sf2", "ppm"].map(|to| get(format!("/api/outcome?p={path}&to={to}")));
        for text in outcomes.into_iter().chain(["info", "list"].map(|route| get(format!("/api/{route}?p={path}")))) {
            assert!(!text.contains('`'), "{path}: {text}");
        }
    }
}

#[test]
fn an_abandoned_render_stops_and_is_not_kept() {
    let service = Service::new(&memory(), ".".as_ref()).unwrap();
    let (target, asked) = ("/api/convert?p=sound.sdat&sequence=0&to=wav&seconds=20", AtomicUsize::new(0));
    let soon = || asked.fetch_add(1, Ordering::Relaxed) >= 3;
    assert!(service.answer(Request::get(target).until(&soon)).status() >= 400);
    assert!(asked.into_inner() < 10);
    assert!(service.answer(Request::get(target)).body().size() > 20 * 32_000 * 4);
}

/// Runs a job, with `download` on another thread. Gives the job's answer.
fn save(service: &Service, query: &str, paths: Value, download: impl FnOnce(Reply) + Send) -> Reply {
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let ask = || service.answer(Request::get("/api/save/download?job=a"));
            download(std::iter::repeat_with(ask).find(Reply::is_streamed).unwrap());
        });
        post(service, &format!("/api/save?job=a&{query}"), paths.to_string().as_bytes())
    })
}

#[test]
fn a_saved_zip_holds_what_convert_writes() {
    let (memory, mut zip) = (memory(), Vec::new());
    let service = Service::new(&memory, ".".as_ref()).unwrap();
    let outcome = json_of(save(&service, "", json!(["sound.sdat"]), |reply| reply.write_to(&mut zip).unwrap()));
    memory.write("saved.zip", &zip).unwrap();
    memory.convert(&Inputs::new(["sound.sdat"]), &Output::at("out/sound"), &Options::default(), |_| {}).unwrap();
    let expected = tree(&memory, "out");
    assert!(expected.len() > 2 && outcome["written"] == expected.len(), "{outcome}");
    for (name, bytes) in expected {
        assert!(memory.read(Path::new("saved.zip").join(&name)) == Ok(bytes), "{}", name.display());
    }
}

#[test]
fn a_job_ends_with_an_error_if_its_download_breaks() {
    let service = Service::new(&memory(), ".".as_ref()).unwrap();
    let reply =
        save(&service, "stored=1", json!([""]), |reply| assert!(reply.write_to(&mut &mut [0; 99][..]).is_err()));
    assert_eq!(json_of(reply)["error"], "the download was broken off");
    assert_eq!(service.answer(Request::get("/api/save/progress?job=a")).status(), 404);
}

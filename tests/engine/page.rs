//! The page's API, with no server.

use parapara::convert::Target;
use parapara::viewer::{Reply, Request, Service};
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

//! The page's requests. Each line is a route with its query, and after a space the body of a POST.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use parapara::Workspace;
use parapara::viewer::{Reply, Request, Service};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/release/samples");
/// The content of a file beside the viewed folder. No sample has it, and no mutation is likely to spell it.
const SECRET: &[u8] = b"7f3a91c4e0b25d68-outside-the-viewed-folder";
/// A request is abandoned after this many checks, which ends a long render and tests that it can be ended.
const PATIENCE: u32 = 400;

static FILES: LazyLock<Workspace> = LazyLock::new(|| {
    let (disk, memory) = (Workspace::on_disk(), Workspace::in_memory());
    for path in disk.files_in(SAMPLES) {
        memory
            .write(Path::new("viewed").join(path.strip_prefix(SAMPLES).unwrap()), &disk.read(&path).unwrap())
            .unwrap();
    }
    memory.write("secret", SECRET).unwrap();
    memory
});

fn check(reply: &Reply) {
    let mut body = Vec::new();
    let written = reply.write_to(&mut body);
    assert!(memchr::memmem::find(&body, SECRET).is_none(), "a file from outside was served");
    assert!(reply.file_name().is_none_or(|name| !name.contains(['/', '\\', '\r', '\n', '"'])));
    if reply.status() >= 400 {
        written.unwrap();
        assert!(serde_json::from_slice::<serde_json::Value>(&body).unwrap()["error"].is_string());
    }
}

fn ask(service: &Service, target: &str, body: Option<&[u8]>) {
    let checks = AtomicU32::new(0);
    let is_abandoned = || checks.fetch_add(1, Ordering::Relaxed) > PATIENCE;
    let Some(mut body) = body else { return check(&service.answer(Request::get(target).until(&is_abandoned))) };
    let (size, has_ended) = (body.len() as u64, AtomicBool::new(false));
    let download = format!("/api/save/download?{}", target.split_once('?').unwrap_or_default().1);
    std::thread::scope(|scope| {
        // A job waits for its download.
        scope.spawn(|| {
            let replies = std::iter::repeat_with(|| service.answer(Request::get(&download)));
            replies.take_while(|_| !has_ended.load(Ordering::Relaxed)).find(Reply::is_streamed).inspect(check);
        });
        let reply = service.answer(Request::post(target, Some(size), &mut body).until(&is_abandoned));
        has_ended.store(true, Ordering::Relaxed);
        check(&reply);
    });
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let before = FILES.files_in("");
    let service = Service::new(&FILES, "viewed".as_ref()).unwrap();
    for line in data.split(|&byte| byte == b'\n').take(6) {
        let (target, body) = memchr::memchr(b' ', line).map_or((line, None), |at| (&line[..at], Some(&line[at + 1..])));
        ask(&service, &String::from_utf8_lossy(target), body);
    }
    drop(service);
    assert!(FILES.files_in("") == before, "a file was left behind or removed");
});

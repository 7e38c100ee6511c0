//! parapara's engine for JavaScript. `web/src/engine/engine.js` is the other side, and all that calls it.

use std::cell::OnceCell;
use std::io;
use std::sync::Arc;

use parapara::Workspace;
use parapara::core::Source;
use parapara::worker::{self, Clock, Listener, PageFile, Request, Worker};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// What the engine needs from JavaScript.
    pub type Host;

    /// Fills `buffer` from a file, and gives the reason if it cannot.
    #[wasm_bindgen(method)]
    fn read(this: &Host, file: u32, offset: f64, buffer: &mut [u8]) -> Option<String>;
    #[wasm_bindgen(method)]
    fn write(this: &Host, bytes: &[u8]);
    #[wasm_bindgen(method)]
    fn tell(this: &Host, message: &str);
    #[wasm_bindgen(method, js_name = wantsProgress)]
    fn wants_progress(this: &Host) -> bool;
    #[wasm_bindgen(method)]
    fn now(this: &Host) -> f64;
    #[wasm_bindgen(method, js_name = ofLocalTime)]
    fn of_local_time(this: &Host, seconds: f64) -> f64;
    #[wasm_bindgen(method)]
    fn panicked(this: &Host, message: &str);
}

thread_local! {
    static HOST: OnceCell<Host> = const { OnceCell::new() };
}

fn with_host<T>(call: impl FnOnce(&Host) -> T) -> T {
    HOST.with(|host| call(host.get().expect("`connect` is called first")))
}

const CLOCK: Clock =
    Clock { now: || with_host(Host::now), of_local_time: |seconds| with_host(|host| host.of_local_time(seconds)) };

/// Must be called once, before anything else.
#[wasm_bindgen]
pub fn connect(host: Host) {
    HOST.with(|own| own.set(host).ok());
    std::panic::set_hook(Box::new(|panic| with_host(|host| host.panicked(&panic.to_string()))));
}

struct HostFile {
    number: u32,
    size: u64,
}

impl HostFile {
    fn open(number: u32, size: f64) -> PageFile {
        Arc::new(Self { number, size: size as u64 })
    }
}

impl Source for HostFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> parapara::Result<()> {
        self.check_range(&(offset..offset.saturating_add(buffer.len() as u64)), "data")?;
        let failure = with_host(|host| host.read(self.number, offset as f64, buffer));
        failure.map_or(Ok(()), |reason| Err(io::Error::other(reason).into()))
    }
}

struct ToHost;

impl Listener for ToHost {
    fn write(&self, bytes: &[u8]) {
        with_host(|host| host.write(bytes));
    }

    fn tell(&self, message: &str) {
        with_host(|host| host.tell(message));
    }

    fn wants_progress(&self) -> bool {
        with_host(Host::wants_progress)
    }
}

/// The files from number `first` on.
fn files(first: u32, paths: Vec<String>, sizes: &[f64]) -> impl Iterator<Item = (String, PageFile)> {
    paths.into_iter().zip((first..).zip(sizes).map(|(number, &size)| HostFile::open(number, size)))
}

/// One viewed file or folder.
#[wasm_bindgen]
pub struct View {
    worker: Worker,
}

#[wasm_bindgen]
impl View {
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, first: u32, paths: Vec<String>, sizes: &[f64]) -> Result<View, JsError> {
        let worker = Worker::new(&Workspace::in_memory(), CLOCK, name, files(first, paths, sizes).collect())?;
        Ok(Self { worker })
    }

    pub fn add(&self, first: u32, paths: Vec<String>, sizes: &[f64]) {
        files(first, paths, sizes).for_each(|(path, file)| self.worker.add(&path, file));
    }

    /// Answers through the host. With a `body`, the request is a POST.
    pub fn answer(&self, target: &str, body: Option<String>) {
        let mut bytes = body.as_deref().unwrap_or_default().as_bytes();
        let size = body.is_some().then_some(bytes.len() as u64);
        let request = if size.is_some() { Request::post(target, size, &mut bytes) } else { Request::get(target) };
        self.worker.answer(request, &ToHost);
    }
}

/// A zip whose bytes are written to the host.
#[wasm_bindgen]
pub struct Zip(worker::Zip);

#[wasm_bindgen]
impl Zip {
    pub fn start() -> Self {
        Self(worker::Zip::new(CLOCK, &ToHost))
    }

    pub fn add(&mut self, name: &str, date: Option<f64>, file: u32, size: f64) -> Result<(), JsError> {
        Ok(self.0.add(name, date, HostFile::open(file, size))?)
    }

    pub fn finish(self) -> Result<(), JsError> {
        Ok(self.0.finish()?)
    }
}

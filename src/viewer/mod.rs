//! A local server and a static site, for looking at files in a browser. `docs/viewer.md` describes both.

mod api;
mod assets;
mod cache;
mod gallery;
mod http;
mod listed;
mod render;
mod spelling;
mod tree;

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::sync::{Condvar, Mutex, PoisonError};

use parapara_core::{Result, Within, limits};

use api::Api;
pub use gallery::{Gallery, gallery};
use http::{Request, Response};

/// A server for one file or folder, which only this computer can reach.
pub struct Server {
    listener: TcpListener,
    port: u16,
    api: Api,
}

impl Server {
    /// Listens on `port` of the loopback address, or with 0 on any free one.
    pub fn bind(path: &Path, port: u16) -> Result<Self> {
        let api = Api::new(path).within(path.display())?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).within(format_args!("port {port}"))?;
        Ok(Self { port: listener.local_addr()?.port(), listener, api })
    }

    /// The address to open.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Answers requests for as long as the program runs.
    pub fn run(&self) -> ! {
        let connections = Gate::new(limits::CONNECTIONS.most as usize);
        std::thread::scope(|scope| {
            loop {
                let pass = connections.enter();
                if let Ok((stream, _)) = self.listener.accept() {
                    scope.spawn(move || {
                        // A browser that has gone away needs no answer.
                        let _ = self.serve(&stream);
                        drop(pass);
                    });
                }
            }
        })
    }

    fn serve(&self, stream: &TcpStream) -> std::io::Result<()> {
        let Some(mut request) = Request::read(stream)? else { return Ok(()) };
        let response = match self.is_own(&request) {
            true => self.api.answer(&mut request).unwrap_or_else(|error| Response::of_error(&error)),
            false => Response::refusal(403, "only the viewer's own page may ask"),
        };
        response.send(&request, stream)
    }

    /// Another site can send a browser here under its own name, or from its own page. It may only link to ours.
    fn is_own(&self, request: &Request<'_>) -> bool {
        let is_here =
            |host: &str| ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{}", self.port));
        request.header("host").is_some_and(is_here)
            && request.header("origin").is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_here))
            && (request.path == "/"
                || request.header("sec-fetch-site").is_none_or(|site| ["same-origin", "none"].contains(&site)))
    }
}

/// Lets a number of threads in at once.
struct Gate {
    free: Mutex<usize>,
    freed: Condvar,
}

struct Pass<'a>(&'a Gate);

impl Gate {
    fn new(count: usize) -> Self {
        Self { free: Mutex::new(count), freed: Condvar::new() }
    }

    fn enter(&self) -> Pass<'_> {
        let free = self.free.lock().unwrap_or_else(PoisonError::into_inner);
        *self.freed.wait_while(free, |free| *free == 0).unwrap_or_else(PoisonError::into_inner) -= 1;
        Pass(self)
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        *self.0.free.lock().unwrap_or_else(PoisonError::into_inner) += 1;
        self.0.freed.notify_one();
    }
}

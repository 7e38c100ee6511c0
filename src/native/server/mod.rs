//! The viewer's local HTTP server, which passes requests on to a [`Service`].

mod http;
mod peer;

use std::io;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;

use parapara_core::{Result, Within, limits};

use crate::model::Workspace;
use crate::service::{Reply, Request, Semaphore, Service};
use crate::storage::{Cancel, ScratchFolder};
use http::HttpRequest;
use peer::Peer;

/// A server for one file or folder, which only this computer can reach.
pub struct Server {
    listener: TcpListener,
    port: u16,
    service: Service,
    /// The temporary folder that is served if the user named nothing.
    _empty: Option<Box<dyn ScratchFolder>>,
}

impl Server {
    /// Listens on `port` of the loopback address, or with 0 on any free one.
    pub(crate) fn serving(workspace: &Workspace, path: &Path, port: u16) -> Result<Self> {
        let service = Service::new(workspace, path).within(path.display())?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).within(format_args!("port {port}"))?;
        Ok(Self { port: listener.local_addr()?.port(), listener, service, _empty: None })
    }

    /// Serves no file, so that the page starts by asking for some.
    pub(crate) fn serving_nothing(workspace: &Workspace) -> Result<Self> {
        let scratch = workspace.destination.scratch_folder()?;
        let folder = scratch.path().join("Your files");
        std::fs::create_dir(&folder)?;
        Ok(Self { _empty: Some(scratch), ..Self::serving(workspace, &folder, 0)? })
    }

    /// See [`Service::use_pairings`].
    pub fn use_pairings(&self, file: &Path) -> Result<()> {
        self.service.use_pairings(file)
    }

    /// The address to open.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Answers requests for as long as the program runs.
    pub fn run(&self) -> ! {
        let connections = Semaphore::new(limits::CONNECTIONS.most as usize);
        std::thread::scope(|scope| {
            scope.spawn(|| self.service.prepare());
            loop {
                let permit = connections.acquire(Cancel::NEVER);
                if let Ok((stream, _)) = self.listener.accept() {
                    scope.spawn(move || {
                        // A browser that has gone away needs no answer.
                        let _ = self.serve(&stream);
                        drop(permit);
                    });
                }
            }
        })
    }

    fn serve(&self, stream: &TcpStream) -> io::Result<()> {
        let Some(mut request) = HttpRequest::read(stream)? else { return Ok(()) };
        let size = request.header("content-length").and_then(|size| size.parse().ok());
        let peer = Peer::new(stream);
        let has_left = || peer.has_left();
        let reply = match request.method.as_str() {
            _ if !self.is_own(&request) => Reply::refusal(403, "only the viewer's own page may ask"),
            "GET" | "HEAD" => self.service.answer(Request::get(&request.target).until(&has_left)),
            "POST" => self.service.answer(Request::post(&request.target, size, &mut request.body).until(&has_left)),
            _ => Reply::refusal(405, "nothing here can be changed"),
        };
        request.send(&reply, &peer)
    }

    /// Whether a request comes from the viewer's own page. Another site can point its own host name at this address, or
    /// send requests from its page. Both are refused: other sites may only link to `/`.
    fn is_own(&self, request: &HttpRequest<'_>) -> bool {
        let is_here =
            |host: &str| ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{}", self.port));
        request.header("host").is_some_and(is_here)
            && request.header("origin").is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_here))
            && (request.target.split('?').next() == Some("/")
                || request.header("sec-fetch-site").is_none_or(|site| ["same-origin", "none"].contains(&site)))
    }
}

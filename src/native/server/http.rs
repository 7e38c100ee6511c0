//! As much HTTP as one browser on this computer needs: one request for each connection, ranges and chunks.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::net::TcpStream;
use std::ops::Range;
use std::time::Duration;

use parapara_core::limits;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::peer::Peer;
use crate::service::Reply;

const TIMEOUT: Duration = Duration::from_secs(limits::IDLE_SECONDS.most);
const COMMON_HEADERS: &str = "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self' blob:; media-src 'self' blob:; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
    X-Content-Type-Options: nosniff\r\nCross-Origin-Resource-Policy: same-origin\r\nReferrer-Policy: no-referrer\r\n\
    Connection: close\r\n";

pub(super) struct HttpRequest<'a> {
    pub method: String,
    /// The route and its query.
    pub target: String,
    /// The headers, by their names in lower case.
    headers: HashMap<String, String>,
    pub body: BufReader<&'a TcpStream>,
}

impl<'a> HttpRequest<'a> {
    /// Reads the head of a request; `None` if the bytes are not HTTP.
    pub fn read(stream: &'a TcpStream) -> io::Result<Option<Self>> {
        stream.set_read_timeout(Some(TIMEOUT))?;
        stream.set_write_timeout(Some(TIMEOUT))?;
        stream.set_nodelay(true)?;
        let (mut body, mut head) = (BufReader::new(stream), Vec::new());
        let mut lines = body.by_ref().take(limits::REQUEST_HEAD_BYTES.most);
        while lines.read_until(b'\n', &mut head)? > 2 {}
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut parsed = httparse::Request::new(&mut headers);
        let (Ok(httparse::Status::Complete(_)), Some(method), Some(target)) =
            (parsed.parse(&head), parsed.method, parsed.path)
        else {
            return Ok(None);
        };
        let header =
            |header: &httparse::Header<'_>| (header.name.to_lowercase(), String::from_utf8_lossy(header.value).into());
        Ok(Some(Self {
            method: method.into(),
            target: target.into(),
            headers: parsed.headers.iter().map(header).collect(),
            body,
        }))
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(String::as_str)
    }

    /// The part of a body of `size` bytes that the `Range` header asks for; `None` for all of it. An empty range means
    /// that the request cannot be satisfied.
    fn range(&self, size: u64) -> Option<Range<u64>> {
        let (first, last) = self.header("range")?.strip_prefix("bytes=")?.split_once('-')?;
        match (first.parse::<u64>().ok(), last.parse::<u64>().ok()) {
            (Some(first), _) if last.is_empty() => Some(first..size),
            (Some(first), Some(last)) => Some(first..size.min(last.saturating_add(1))),
            (None, Some(count)) if first.is_empty() => Some(size.saturating_sub(count)..size),
            _ => None,
        }
    }

    pub fn send(&self, reply: &Reply, peer: &Peer<'_>) -> io::Result<()> {
        let (mut status, mut body, size) = (reply.status(), reply.body.clone(), reply.body.size());
        let mut headers = format!("Content-Type: {}\r\nCache-Control: no-cache\r\n", reply.content_type());
        if let Some(name) = reply.file_name() {
            // Percent-encoding keeps a name from breaking out of the header.
            let name = utf8_percent_encode(name, NON_ALPHANUMERIC).to_string().replace("%2E", ".");
            headers += &format!("Content-Disposition: attachment; filename*=UTF-8''{name}\r\n");
        }
        if reply.is_streamed() {
            let stream =
                peer.start_reply(&format!("{status} \r\n{COMMON_HEADERS}{headers}Transfer-Encoding: chunked\r\n\r\n"))?;
            return if self.method == "HEAD" { Ok(()) } else { send_in_chunks(reply, stream) };
        }
        if let Some(range) = self.range(size).filter(|_| status == 200) {
            let stated = if range.is_empty() { "*".into() } else { format!("{}-{}", range.start, range.end - 1) };
            status = if range.is_empty() { 416 } else { 206 };
            headers += &format!("Content-Range: bytes {stated}/{size}\r\n");
            body = body.slice(range, "range").unwrap_or_else(|_| Vec::new().into());
        }
        let headers = format!("{COMMON_HEADERS}{headers}Accept-Ranges: bytes\r\nContent-Length: {}\r\n", body.size());
        let mut stream = peer.start_reply(&format!("{status} \r\n{headers}\r\n"))?;
        if self.method == "HEAD" { Ok(()) } else { body.copy_to(&mut stream).map_err(io::Error::other) }
    }
}

/// The closing chunk is sent only if the whole body was made, so that a browser does not keep a part as if it were whole.
fn send_in_chunks(reply: &Reply, mut stream: &TcpStream) -> io::Result<()> {
    struct Chunks<'a>(&'a TcpStream);

    impl Write for Chunks<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if !bytes.is_empty() {
                self.0.write_all(&[format!("{:X}\r\n", bytes.len()).as_bytes(), bytes, b"\r\n"].concat())?;
            }
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut chunks = BufWriter::new(Chunks(stream));
    reply.write_to(&mut chunks).map_err(io::Error::other)?;
    chunks.flush()?;
    stream.write_all(b"0\r\n\r\n")
}

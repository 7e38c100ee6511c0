//! As much HTTP as one browser on this computer needs: one request for each connection, and ranges.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::ops::Range;
use std::str::FromStr;
use std::time::Duration;

use parapara_core::wording::{Setting, Vocabulary};
use parapara_core::{Error, ErrorKind, Result, limits};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::Serialize;
use serde_json::json;

use crate::input::Blob;
use crate::safe_name::safe_name;

const PATIENCE: Duration = Duration::from_secs(limits::IDLE_SECONDS.most);
const ALWAYS: &str = "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; \
    media-src 'self' blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
    X-Content-Type-Options: nosniff\r\nCross-Origin-Resource-Policy: same-origin\r\nReferrer-Policy: no-referrer\r\n\
    Accept-Ranges: bytes\r\nConnection: close\r\n";

pub(super) struct Request<'a> {
    pub method: String,
    pub path: String,
    query: HashMap<String, String>,
    /// By their names in lower case.
    headers: HashMap<String, String>,
    pub body: BufReader<&'a TcpStream>,
}

impl<'a> Request<'a> {
    /// `None` if what comes is no request.
    pub fn read(stream: &'a TcpStream) -> io::Result<Option<Self>> {
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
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
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        let decoded = |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned();
        let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
        let header =
            |header: &httparse::Header<'_>| (header.name.to_lowercase(), String::from_utf8_lossy(header.value).into());
        Ok(Some(Self {
            method: method.into(),
            path: path.into(),
            query: pairs.map(|(key, value)| (decoded(key), decoded(value))).collect(),
            headers: parsed.headers.iter().map(header).collect(),
            body,
        }))
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(String::as_str)
    }

    /// A parameter of the query, unless it is missing or empty.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.query.get(key).map(String::as_str).filter(|value| !value.is_empty())
    }

    pub fn value<T: FromStr>(&self, key: &str) -> Result<Option<T>> {
        let parse = |text: &str| text.parse().map_err(|_| Error::request(format!("{key} cannot be {text:?}")));
        self.text(key).map(parse).transpose()
    }

    pub fn flag(&self, key: &str) -> bool {
        self.text(key).is_some_and(|value| value != "0")
    }

    /// The bytes that are wanted of `size`; `None` for all. An empty range cannot be given.
    fn range(&self, size: u64) -> Option<Range<u64>> {
        let (first, last) = self.header("range")?.strip_prefix("bytes=")?.split_once('-')?;
        match (first.parse::<u64>().ok(), last.parse::<u64>().ok()) {
            (Some(first), _) if last.is_empty() => Some(first..size),
            (Some(first), Some(last)) => Some(first..size.min(last.saturating_add(1))),
            (None, Some(count)) if first.is_empty() => Some(size.saturating_sub(count)..size),
            _ => None,
        }
    }
}

/// The page offers none of the settings that hints name.
pub(super) struct PageWords;

impl Vocabulary for PageWords {
    fn offers(&self, _: Setting) -> bool {
        false
    }
}

pub(super) struct Response {
    status: u16,
    headers: String,
    body: Blob,
}

impl Response {
    /// A file whose type follows from the extension of `name`.
    pub fn file(name: &str, body: Blob) -> Self {
        const TYPES: &str = "html text/html;charset=utf-8 css text/css;charset=utf-8 js text/javascript;charset=utf-8 \
            svg image/svg+xml json application/json mp4 video/mp4 gif image/gif png image/png apng image/apng wav audio/wav \
            flac audio/flac";
        let (words, extension): (Vec<_>, _) = (TYPES.split_whitespace().collect(), name.rsplit('.').next());
        let kind =
            words.chunks(2).find(|pair| Some(pair[0]) == extension).map_or("application/octet-stream", |pair| pair[1]);
        Self { status: 200, headers: format!("Content-Type: {kind}\r\nCache-Control: no-cache\r\n"), body }
    }

    pub fn json(value: &impl Serialize) -> Self {
        Self::file("json", serde_json::to_vec(value).expect("its keys are text").into())
    }

    pub fn refusal(status: u16, message: impl ToString) -> Self {
        Self { status, ..Self::json(&json!({ "error": message.to_string() })) }
    }

    pub fn of_error(error: &Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Io(io::ErrorKind::NotFound) => 404,
            ErrorKind::Io(io::ErrorKind::PermissionDenied) => 403,
            ErrorKind::Io(_) => 500,
            ErrorKind::Request => 400,
            ErrorKind::OverLimit => 413,
            _ => 422,
        };
        Self::refusal(status, error.worded(&PageWords))
    }

    /// Has the browser save it. Encoding the name keeps it from being anything but a name.
    #[must_use]
    pub fn saved_as(mut self, name: &str) -> Self {
        let name = utf8_percent_encode(&safe_name(name), NON_ALPHANUMERIC).to_string().replace("%2E", ".");
        self.headers += &format!("Content-Disposition: attachment; filename*=UTF-8''{name}\r\n");
        self
    }

    pub fn send(mut self, request: &Request<'_>, mut stream: &TcpStream) -> io::Result<()> {
        let size = self.body.size();
        if let Some(range) = request.range(size).filter(|_| self.status == 200) {
            let stated = if range.is_empty() { "*".into() } else { format!("{}-{}", range.start, range.end - 1) };
            self.status = if range.is_empty() { 416 } else { 206 };
            self.headers += &format!("Content-Range: bytes {stated}/{size}\r\n");
            self.body = self.body.slice(range, "range").unwrap_or_else(|_| Vec::new().into());
        }
        let head = format!(
            "HTTP/1.1 {} \r\n{ALWAYS}{}Content-Length: {}\r\n\r\n",
            self.status,
            self.headers,
            self.body.size()
        );
        stream.write_all(head.as_bytes())?;
        if request.method == "HEAD" { Ok(()) } else { self.body.copy_to(&mut stream).map_err(io::Error::other) }
    }
}

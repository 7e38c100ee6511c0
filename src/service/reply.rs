//! The answers to the page's requests.

use std::fmt;
use std::io::{self, Write};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use parapara_core::{ErrorKind, Result, Source};
use serde::Serialize;

use crate::storage::Blob;
use crate::text::safe_name;

const CONTENT_TYPES: [(&str, &str); 13] = [
    ("html", "text/html;charset=utf-8"),
    ("css", "text/css;charset=utf-8"),
    ("js", "text/javascript;charset=utf-8"),
    ("svg", "image/svg+xml"),
    ("json", "application/json"),
    ("mp4", "video/mp4"),
    ("gif", "image/gif"),
    ("png", "image/png"),
    ("jpg", "image/jpeg"),
    ("zip", "application/zip"),
    ("apng", "image/apng"),
    ("wav", "audio/wav"),
    ("flac", "audio/flac"),
];

/// The answer to a [`Request`](super::Request).
#[derive(Debug, Clone)]
pub struct Reply {
    status: u16,
    content_type: &'static str,
    file_name: Option<String>,
    pub(crate) body: Blob,
    stream: Option<Stream>,
    /// The warnings of a conversion, which HTTP has no place for beside its result.
    pub(super) warnings: Vec<String>,
}

type WriteBody = dyn Fn(&mut dyn Write) -> Result<()> + Send + Sync + RefUnwindSafe;

/// A body that is made while it is written.
#[derive(Clone)]
struct Stream(Arc<WriteBody>);

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Stream")
    }
}

#[derive(Serialize)]
struct Refusal {
    error: String,
}

impl Reply {
    /// The HTTP status. From 400 on, the body is `{"error": "..."}`.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// The media type of the body.
    pub fn content_type(&self) -> &'static str {
        self.content_type
    }

    /// The name to save the body under, if it is to be saved and not shown.
    pub fn file_name(&self) -> Option<&str> {
        self.file_name.as_deref()
    }

    /// The body, which is read only as far as it is needed. It is empty if the reply [is streamed](Self::is_streamed).
    pub fn body(&self) -> &dyn Source {
        &self.body
    }

    /// Whether the body is made while it is written, and so has no size yet. Only `/api/save/download` answers so.
    pub fn is_streamed(&self) -> bool {
        self.stream.is_some()
    }

    /// Writes the whole body, streamed or not.
    pub fn write_to(&self, out: &mut dyn Write) -> Result<()> {
        match &self.stream {
            Some(Stream(write)) => write(out),
            None => self.body.copy_to(out),
        }
    }

    pub(super) fn streamed(
        name: &str,
        write: impl Fn(&mut dyn Write) -> Result<()> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self { stream: Some(Stream(Arc::new(write))), ..Self::file(name, Vec::new().into()) }
    }

    /// A file whose type follows from the extension of `name`.
    pub(super) fn file(name: &str, body: Blob) -> Self {
        let known = CONTENT_TYPES.iter().find(|(extension, _)| Some(*extension) == name.rsplit('.').next());
        let content_type = known.map_or("application/octet-stream", |(_, content_type)| content_type);
        Self { status: 200, content_type, file_name: None, body, stream: None, warnings: Vec::new() }
    }

    pub(super) fn json(value: &impl Serialize) -> Self {
        Self::file("json", serde_json::to_vec(value).expect("its keys are text").into())
    }

    pub(crate) fn refusal(status: u16, message: impl Into<String>) -> Self {
        Self { status, ..Self::json(&Refusal { error: message.into() }) }
    }

    pub(super) fn of_error(kind: ErrorKind, message: String) -> Self {
        let status = match kind {
            ErrorKind::Io(io::ErrorKind::NotFound) => 404,
            ErrorKind::Io(io::ErrorKind::PermissionDenied) => 403,
            ErrorKind::Io(_) => 500,
            ErrorKind::Request => 400,
            ErrorKind::OverLimit => 413,
            _ => 422,
        };
        Self::refusal(status, message)
    }

    pub(super) fn saved_as(self, name: &str) -> Self {
        Self { file_name: Some(safe_name(name)), ..self }
    }
}

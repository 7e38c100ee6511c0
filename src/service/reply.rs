//! The answers to the page's requests.

use std::io;

use parapara_core::wording::{Setting, Vocabulary};
use parapara_core::{Error, ErrorKind, Source};
use serde::Serialize;

use crate::storage::Blob;
use crate::text::safe_name;

const CONTENT_TYPES: [(&str, &str); 11] = [
    ("html", "text/html;charset=utf-8"),
    ("css", "text/css;charset=utf-8"),
    ("js", "text/javascript;charset=utf-8"),
    ("svg", "image/svg+xml"),
    ("json", "application/json"),
    ("mp4", "video/mp4"),
    ("gif", "image/gif"),
    ("png", "image/png"),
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

    /// The body, which is read only as far as it is needed.
    pub fn body(&self) -> &dyn Source {
        &self.body
    }

    /// A file whose type follows from the extension of `name`.
    pub(super) fn file(name: &str, body: Blob) -> Self {
        let known = CONTENT_TYPES.iter().find(|(extension, _)| Some(*extension) == name.rsplit('.').next());
        let content_type = known.map_or("application/octet-stream", |(_, content_type)| content_type);
        Self { status: 200, content_type, file_name: None, body }
    }

    pub(super) fn json(value: &impl Serialize) -> Self {
        Self::file("json", serde_json::to_vec(value).expect("its keys are text").into())
    }

    pub(crate) fn refusal(status: u16, message: impl Into<String>) -> Self {
        Self { status, ..Self::json(&Refusal { error: message.into() }) }
    }

    pub(super) fn of_error(error: &Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Io(io::ErrorKind::NotFound) => 404,
            ErrorKind::Io(io::ErrorKind::PermissionDenied) => 403,
            ErrorKind::Io(_) => 500,
            ErrorKind::Request => 400,
            ErrorKind::OverLimit => 413,
            _ => 422,
        };
        Self::refusal(status, worded(error))
    }

    pub(super) fn saved_as(self, name: &str) -> Self {
        Self { file_name: Some(safe_name(name)), ..self }
    }
}

/// `error` in words for the page. Hints that name a setting are left out, because the page has no controls for those.
pub(super) fn worded(error: &Error) -> String {
    struct PageWords;

    impl Vocabulary for PageWords {
        fn offers(&self, _: Setting) -> bool {
            false
        }
    }

    error.worded(&PageWords)
}

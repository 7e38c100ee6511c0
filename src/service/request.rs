//! What a page asks for.

use std::collections::HashMap;
use std::io::Read;
use std::str::FromStr;

use parapara_core::{Error, Result, limits};
use percent_encoding::percent_decode_str;
use serde::de::DeserializeOwned;

use crate::storage::Cancel;
use crate::text::json;

/// A route with its parameters, and the bytes that are sent with it.
pub struct Request<'a> {
    pub(super) route: &'a str,
    query: HashMap<String, String>,
    upload: Option<Upload<'a>>,
    pub(super) cancel: Cancel<'a>,
}

pub(super) struct Upload<'a> {
    pub size: Option<u64>,
    pub bytes: &'a mut dyn Read,
}

impl<'a> Request<'a> {
    /// Asks for `target`, such as `/api/info?p=a.ppm`.
    pub fn get(target: &'a str) -> Self {
        let (route, query) = target.split_once('?').unwrap_or((target, ""));
        let decoded = |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned();
        let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
        let query = pairs.map(|(key, value)| (decoded(key), decoded(value))).collect();
        Self { route, query, upload: None, cancel: Cancel::NEVER }
    }

    /// Sends `size` bytes to `target`. The service refuses the request if `size` is `None`.
    pub fn post(target: &'a str, size: Option<u64>, bytes: &'a mut dyn Read) -> Self {
        Self { upload: Some(Upload { size, bytes }), ..Self::get(target) }
    }

    /// Has the service call `is_abandoned` now and then, and give up on the request once that is true.
    #[must_use]
    pub fn until(self, is_abandoned: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { cancel: Cancel(is_abandoned), ..self }
    }

    pub(super) fn is_post(&self) -> bool {
        self.upload.is_some()
    }

    pub(super) fn upload(&mut self) -> Result<Upload<'a>> {
        self.upload.take().ok_or_else(|| Error::request("the request has no body"))
    }

    /// The paths that the body lists in JSON, as the page names them.
    pub(super) fn names(&mut self) -> Result<Vec<String>> {
        self.json()
    }

    pub(super) fn json<T: DeserializeOwned>(&mut self) -> Result<T> {
        json::parse(&String::from_utf8_lossy(&self.body()?))
            .map_err(|error| Error::request(error).within("the list of paths"))
    }

    /// All of a body that is no dropped file.
    pub(super) fn body(&mut self) -> Result<Vec<u8>> {
        let (Upload { size, bytes }, mut body) = (self.upload()?, Vec::new());
        let size = size.ok_or_else(|| Error::request("the request must state its length"))?;
        limits::REQUEST_BODY_BYTES.check(size)?;
        bytes.take(size).read_to_end(&mut body)?;
        Ok(body)
    }

    pub(super) fn required(&self, key: &str) -> Result<&str> {
        self.text(key).ok_or_else(|| Error::request(format!("{key} is missing")))
    }

    /// A parameter of the query, unless it is missing or empty.
    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.query.get(key).map(String::as_str).filter(|value| !value.is_empty())
    }

    pub(super) fn value<T: FromStr>(&self, key: &str) -> Result<Option<T>> {
        let parse = |text: &str| text.parse().map_err(|_| Error::request(format!("{key} cannot be {text:?}")));
        self.text(key).map(parse).transpose()
    }

    pub(super) fn flag(&self, key: &str) -> bool {
        self.text(key).is_some_and(|value| value != "0")
    }
}

//! What a page asks for.

use std::collections::HashMap;
use std::io::Read;
use std::str::FromStr;

use parapara_core::{Error, Result};
use percent_encoding::percent_decode_str;

/// A route with its parameters, and for a dropped file its bytes.
pub struct Request<'a> {
    pub(super) route: &'a str,
    query: HashMap<String, String>,
    pub(super) upload: Option<Upload<'a>>,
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
        Self { route, query: pairs.map(|(key, value)| (decoded(key), decoded(value))).collect(), upload: None }
    }

    /// Sends `size` bytes to `target`. The service refuses the request if `size` is `None`.
    pub fn post(target: &'a str, size: Option<u64>, bytes: &'a mut dyn Read) -> Self {
        Self { upload: Some(Upload { size, bytes }), ..Self::get(target) }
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

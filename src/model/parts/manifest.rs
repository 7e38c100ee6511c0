//! `parapara.json`: a version, a format, and that format's own keys.

use std::fmt;
use std::marker::PhantomData;

use parapara_core::{Error, Result};
use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeOwned, DeserializeSeed, IgnoredAny, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::Compression;
use crate::model::{Format, Registry};
use crate::text::json;

/// The manifest's version. Raise it when a manifest gains something that an older program would misread. Every older
/// version stays readable.
const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Preamble {
    version: u32,
    format: String,
    compression: Option<Compression>,
}

#[derive(Serialize)]
struct WithPreamble<'a, T> {
    version: u32,
    format: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    compression: Option<&'a Compression>,
    #[serde(flatten)]
    content: &'a T,
}

pub(crate) fn to_text(format: Format, compression: Option<&Compression>, content: &impl Serialize) -> Result<String> {
    json::readable(&WithPreamble { version: VERSION, format: format.name(), compression, content })
}

/// The error for a file of ours that states a version which this program does not know.
pub(crate) fn unknown_version(known: impl fmt::Display, found: impl fmt::Display) -> Error {
    Error::unsupported("written by a newer parapara, or its version was changed").expected(known, found)
}

pub(crate) fn preamble_of(formats: &Registry, text: &str) -> Result<(Format, Option<Compression>)> {
    let preamble: Preamble = json::parse(text)?;
    if !(1..=VERSION).contains(&preamble.version) {
        return Err(unknown_version(format_args!("version {VERSION}"), preamble.version));
    }
    Ok((formats.named(&preamble.format)?, preamble.compression))
}

pub(crate) fn content_of<T: DeserializeOwned>(text: &str) -> Result<T> {
    json::parse(text).map(|Content(content)| content)
}

/// The format's own keys, without those of the [`Preamble`]. Reading them straight from the text keeps line numbers in
/// errors.
struct Content<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Content<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ContentVisitor(PhantomData)).map(Self)
    }
}

struct ContentVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ContentVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(WithoutPreamble(map)))
    }
}

struct WithoutPreamble<A>(A);

impl<'de, A: MapAccess<'de>> MapAccess<'de> for WithoutPreamble<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        while let Some(key) = self.0.next_key::<String>()? {
            if !matches!(key.as_str(), "version" | "format" | "compression") {
                return seed.deserialize(key.into_deserializer()).map(Some);
            }
            self.0.next_value::<IgnoredAny>()?;
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.0.next_value_seed(seed)
    }
}

//! Named values, as people type them.

use serde::de::IntoDeserializer;
use serde::{Deserialize, Deserializer};

/// Reads a variant whose name is in lower case, in whatever case it is written.
pub(crate) fn deserialize<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::deserialize(String::deserialize(deserializer)?.to_lowercase().into_deserializer())
}

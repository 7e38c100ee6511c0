//! JSON that people read and edit.

use std::fmt::Display;
use std::io::{self, Write};

use parapara_core::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::error::Category;
use serde_json::ser::Formatter;
use serde_json::{Map, Serializer, Value};

/// A list or record that fits in this many columns stays on one line, so that a list of records reads as a table.
const WIDTH: usize = 140;

/// Parses JSON into `T`. An error names the key, the line and the column.
pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value =
        serde_path_to_error::deserialize(&mut deserializer).map_err(|error| explained(error.inner(), &error))?;
    deserializer.end().map_err(|error| explained(&error, &error))?;
    Ok(value)
}

/// For leaving ordinary values out.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn explained(cause: &serde_json::Error, message: impl Display) -> Error {
    Error::malformed(match cause.classify() {
        Category::Eof => format!("the file ends too soon: {message}"),
        Category::Syntax => format!("not JSON: {message}"),
        Category::Data | Category::Io => message.to_string(),
    })
}

/// The keys and values of a struct.
pub(crate) fn to_object(content: &impl Serialize) -> Map<String, Value> {
    if let Ok(Value::Object(fields)) = serde_json::to_value(content) { fields } else { Map::new() }
}

/// The name that JSON gives to a variant of a plain enum, with spaces between its words.
pub(crate) fn name_of(variant: &impl Serialize) -> String {
    serde_json::to_value(variant).unwrap_or_default().as_str().unwrap_or_default().replace('_', " ")
}

/// `content` as JSON on one line, with no spaces.
pub(crate) fn compact(content: &impl Serialize) -> String {
    serde_json::to_string(content).expect("the keys of our own types are text")
}

/// `content` as indented JSON, with short lists and records on one line.
pub(crate) fn readable(content: &impl Serialize) -> Result<String> {
    let value = serde_json::to_value(content)
        .map_err(|error| Error::unsupported(format!("cannot be written as JSON: {error}")))?;
    let mut text = Vec::new();
    write_indented(&value, 0, &mut text);
    text.push(b'\n');
    Ok(String::from_utf8(text).expect("JSON is text"))
}

/// A JSON formatter that writes one line, with a space after each comma and colon.
struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}

/// Writes `value` on one line into `room`, and gives the bytes written; `None` if they do not fit.
fn one_line<'a>(value: &Value, room: &'a mut [u8]) -> Option<&'a [u8]> {
    let mut rest = &mut *room;
    value.serialize(&mut Serializer::with_formatter(&mut rest, Spaced)).ok()?;
    let left = rest.len();
    Some(&room[..room.len() - left])
}

fn write_plain(value: &impl Serialize, text: &mut Vec<u8>) {
    serde_json::to_writer(text, value).expect("memory takes any JSON value");
}

fn write_indented(value: &Value, depth: usize, text: &mut Vec<u8>) {
    let width = if depth > 0 { WIDTH.saturating_sub(2 * depth) } else { 0 };
    if let Some(line) = one_line(value, &mut [0; WIDTH][..width]) {
        return text.extend(line);
    }
    let new_line = |text: &mut Vec<u8>, depth: usize| {
        text.push(b'\n');
        text.resize(text.len() + 2 * depth, b' ');
    };
    let start_item = |text: &mut Vec<u8>, number: usize, per_line: usize| {
        text.extend((number > 0).then_some(b','));
        if number.is_multiple_of(per_line) { new_line(text, depth + 1) } else { text.push(b' ') }
    };
    let close = match value {
        Value::Array(items) => {
            let per_line = if items.iter().all(|item| one_line(item, &mut [0; 10]).is_some()) { 16 } else { 1 };
            text.push(b'[');
            for (number, item) in items.iter().enumerate() {
                start_item(text, number, per_line);
                write_indented(item, depth + 1, text);
            }
            b']'
        }
        Value::Object(fields) => {
            text.push(b'{');
            for (number, (key, item)) in fields.iter().enumerate() {
                start_item(text, number, 1);
                write_plain(key, text);
                text.extend(b": ");
                write_indented(item, depth + 1, text);
            }
            b'}'
        }
        plain => return write_plain(plain, text),
    };
    new_line(text, depth);
    text.push(close);
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn short_records_stay_on_one_line_and_all_reads_back() {
        let value = json!({ "rows": vec![json!({ "a\n": [1, 2], "b": "x" }); 9], "long": vec![7; 99], "none": [] });
        let text = readable(&value).unwrap();
        assert_eq!(text.lines().nth(2), Some(r#"    {"a\n": [1, 2], "b": "x"},"#));
        assert_eq!(parse::<Value>(&text).unwrap(), value);
    }
}

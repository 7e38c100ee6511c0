//! JSON that people read and edit.

use parapara_core::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// What fits in this many columns stays on one line, so that a list of records reads as a table.
const WIDTH: usize = 140;

/// An error names the key, the line and the column.
pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut deserializer).map_err(|error| in_plain_words(&error))?;
    deserializer.end().map_err(|error| in_plain_words(&error))?;
    Ok(value)
}

/// Serde names Rust's types.
fn in_plain_words(error: &impl ToString) -> Error {
    let words = [
        ("expected f64", "expected a number"),
        ("expected usize", "expected a whole number"),
        ("expected u64", "expected a whole number"),
        ("expected u32", "expected a whole number"),
        ("expected u16", "expected a whole number up to 65535"),
        ("expected u8", "expected a whole number up to 255"),
        ("expected value", "not JSON: expected a value"),
        ("EOF while parsing", "the file ends before the end of"),
    ];
    Error::malformed(words.iter().fold(error.to_string(), |message, (rust, plain)| message.replace(rust, plain)))
}

pub(crate) fn to_value(content: &impl Serialize) -> Result<Value> {
    serde_json::to_value(content).map_err(|error| Error::unsupported(format!("cannot be written as JSON: {error}")))
}

pub(crate) fn readable(value: &Value) -> String {
    indented(value, 0) + "\n"
}

fn indented(value: &Value, depth: usize) -> String {
    let (items, open, close): (Vec<String>, _, _) = match value {
        Value::Array(items) => (items.iter().map(|item| indented(item, depth + 1)).collect(), "[", "]"),
        Value::Object(fields) => {
            let field =
                |(key, item): (&String, _)| format!("{}: {}", Value::from(key.as_str()), indented(item, depth + 1));
            (fields.iter().map(field).collect(), "{", "}")
        }
        plain => return plain.to_string(),
    };
    let length: usize = items.iter().map(|item| item.len() + 2).sum();
    if depth > 0 && length + 2 * depth <= WIDTH && !items.iter().any(|item| item.contains('\n')) {
        return format!("{open}{}{close}", items.join(", "));
    }
    let margin = "  ".repeat(depth);
    let per_line = if value.is_array() && items.iter().all(|item| item.len() <= 10) { 16 } else { 1 };
    let lines: Vec<String> = items.chunks(per_line).map(|line| format!("{margin}  {}", line.join(", "))).collect();
    format!("{open}\n{}\n{margin}{close}", lines.join(",\n"))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn short_records_stay_on_one_line_and_all_reads_back() {
        let value = json!({ "rows": vec![json!({ "a\n": [1, 2], "b": "x" }); 9], "long": vec![7; 99], "none": [] });
        let text = readable(&value);
        assert_eq!(text.lines().nth(2), Some(r#"    {"a\n": [1, 2], "b": "x"},"#));
        assert_eq!(parse::<Value>(&text).unwrap(), value);
    }
}

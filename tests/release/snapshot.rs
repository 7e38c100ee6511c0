//! Facts about the program, one on each line under a heading. Each that held for a release must still hold.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::Write;

use serde_json::Value;

use crate::support::{name_of, release_to_pin, releases};

/// Keys whose values are words that a program matches on, and so are pinned with them.
const WORD_KEYS: &str = "colour_mode compression direction element encoding file_system folder_kind format kind \
    mapping mode partition_table region severity signature state stickers[] stylus tone";

#[derive(Default)]
pub struct Snapshot(BTreeMap<String, BTreeSet<String>>);

impl Snapshot {
    pub fn add(&mut self, heading: &str, fact: impl Into<String>) {
        self.0.entry(heading.into()).or_default().insert(fact.into());
    }

    /// Adds the type of every key at any depth.
    pub fn add_json(&mut self, heading: &str, object: &Value) {
        object.as_object().unwrap().iter().for_each(|(key, value)| self.add_key(heading, key, value));
    }

    fn add_key(&mut self, heading: &str, path: &str, value: &Value) {
        // Only `recover` has `found` at the top. A fault's is part of its message.
        let is_word = path == "found" || WORD_KEYS.split(' ').any(|key| path.rsplit('.').next() == Some(key));
        let kind = match value {
            Value::Null => "null",
            Value::Bool(_) => "boolean",
            Value::Number(number) if number.is_f64() => "number",
            Value::Number(_) => "integer",
            Value::String(_) if is_word => &value.to_string(),
            Value::String(_) => "string",
            Value::Array(items) => {
                items.iter().for_each(|item| self.add_key(heading, &format!("{path}[]"), item));
                "array"
            }
            Value::Object(fields) => {
                fields.iter().for_each(|(key, value)| self.add_key(heading, &format!("{path}.{key}"), value));
                "object"
            }
        };
        self.add(heading, format!("{path}: {kind}"));
    }

    fn has(&self, heading: &str, fact: &str) -> bool {
        // An integer will do for a number, but a reader that expects an integer may refuse `1.0`.
        let narrower = fact.replace(": number", ": integer");
        self.0.get(heading).is_some_and(|facts| facts.contains(fact) || facts.contains(&narrower))
    }

    fn text(&self) -> String {
        let section = |(heading, facts): (_, &BTreeSet<_>)| {
            format!("{heading}\n") + &facts.iter().map(|fact| format!("  {fact}\n")).collect::<String>()
        };
        self.0.iter().map(section).collect::<Vec<_>>().join("\n")
    }

    /// Asserts each line of every release's `file`.
    pub fn compare(&self, file: &str) {
        if let Some(release) = release_to_pin() {
            let mut out = File::create_new(release.join(file)).expect("a pin is never written again");
            return out.write_all(self.text().as_bytes()).unwrap();
        }
        let mut broken = Vec::new();
        for release in releases() {
            let (text, mut heading) = (fs::read_to_string(release.join(file)).unwrap(), "");
            for line in text.lines() {
                match line.strip_prefix("  ") {
                    Some(fact) if self.has(heading, fact) => {}
                    Some(fact) => broken.push(format!("{}: {heading}: {fact}", name_of(&release))),
                    None => heading = line,
                }
            }
        }
        assert!(broken.is_empty(), "these lines of {file} no longer hold:\n{}", broken.join("\n"));
    }
}

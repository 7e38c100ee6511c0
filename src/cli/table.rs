//! Rows for a terminal and for a spreadsheet, in which text from files stays text.

use std::io::{self, Write};

use crate::printable;
use serde_json::{Map, Value};
use unicode_width::UnicodeWidthStr;

/// Aligns the columns as a terminal shows them, those numbered in `to_right` to the right. Empty columns are left out.
pub fn print_table<const N: usize>(
    out: &mut impl Write,
    headings: [&str; N],
    to_right: &[usize],
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = [headings.map(String::from)].into_iter().chain(rows.map(|row| row.map(printable))).collect();
    let is_used = |&column: &usize| rows[1..].iter().any(|row| !row[column].is_empty());
    let width = |column: usize| (column, rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let columns: Vec<_> = (0..N).filter(is_used).map(width).collect();
    for row in &rows {
        let mut line = String::new();
        for &(column, width) in &columns {
            let (cell, gap) = (row[column].as_str(), " ".repeat(width - row[column].width()));
            line.extend(if to_right.contains(&column) { [&gap, cell, "  "] } else { [cell, &gap, "  "] });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// `2010-05-31 20:02` for `2010-05-31T20:02:36`.
pub fn to_the_minute(time: &str) -> String {
    time.get(..16).unwrap_or(time).replace('T', " ")
}

/// An author's name for a place where a blank one would go unnoticed.
pub fn shown_name(name: &str) -> &str {
    Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("(no name)")
}

/// Prints `columns` as the headings, and then those keys of each record.
pub fn print_csv(
    out: &mut impl Write,
    columns: &[&str],
    records: impl Iterator<Item = Map<String, Value>>,
) -> io::Result<()> {
    print_csv_row(out, columns.iter().copied().map(Value::from))?;
    for mut fields in records {
        print_csv_row(out, columns.iter().map(|&key| fields.get_mut(key).map(Value::take).unwrap_or_default()))?;
    }
    Ok(())
}

fn print_csv_row(out: &mut impl Write, cells: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, "{}\r\n", cells.map(csv_cell).collect::<Vec<_>>().join(","))
}

fn csv_cell(value: Value) -> String {
    let text = match value {
        Value::Null => return String::new(),
        Value::String(text) => text,
        Value::Array(items) => items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("|"),
        plain => return plain.to_string(),
    };
    let mut text = printable(text);
    if crate::starts_a_formula(&text) {
        text.insert(0, '\'');
    }
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

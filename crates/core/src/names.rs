//! Choosing among a few things by name, the same way for every flag.

use crate::{Error, Result};

/// `a, b or c`.
pub fn alternatives<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    match &names.into_iter().collect::<Vec<_>>()[..] {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        all => all.concat(),
    }
}

/// The one of `choices` that `text` names, in any letter case. Otherwise the error is `problem`, and lists them.
pub fn choose<'a, T>(text: &str, problem: &str, choices: impl IntoIterator<Item = (&'a str, T)>) -> Result<T> {
    let mut names = Vec::new();
    for (name, choice) in choices {
        if name.eq_ignore_ascii_case(text.trim()) {
            return Ok(choice);
        }
        names.push(name);
    }
    Err(Error::request(problem).expected(alternatives(names), format_args!("{text:?}")))
}

#[test]
fn case_and_spaces_do_not_count_and_an_error_lists_the_names() {
    let choose = |text| choose(text, "no such size", [("small", 1), ("middle", 2), ("large", 3)]);
    assert_eq!(choose(" Middle"), Ok(2));
    assert_eq!(choose("").unwrap_err().values(), Some(("small, middle or large", "\"\"")));
}

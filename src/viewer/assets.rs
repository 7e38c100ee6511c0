//! The page, which is built into the program.

pub(super) static ASSETS: &[(&str, &str)] = &[("index.html", include_str!("../../web/index.html"))];

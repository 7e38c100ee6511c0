//! The files of the page, which are part of the program.

use super::reply::Reply;

/// The text of some files of `web/`, one after another.
macro_rules! web_files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../web/", $name))),*) };
}

pub(super) static ASSETS: &[(&str, &str)] = &[
    ("index.html", web_files!("index.html")),
    ("icon.svg", web_files!("icon.svg")),
    ("page.css", web_files!("base.css", "notes.css", "files.css", "dialogs.css", "welcome.css", "make.css")),
    // `build.rs` links this script from the modules in `web/src`.
    ("page.js", include_str!(concat!(env!("OUT_DIR"), "/page.js"))),
];

pub(super) fn reply(route: &str) -> Reply {
    let name = if route == "/" { "index.html" } else { route.trim_start_matches('/') };
    match ASSETS.iter().find(|(known, _)| *known == name) {
        Some((_, text)) => Reply::file(name, text.as_bytes().to_vec().into()),
        None => Reply::refusal(404, "no such page"),
    }
}

//! The files of the page, which are part of the program.

/// The text of some files of `web/`, one after another.
macro_rules! web_files {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../web/", $name))),*) };
}

pub(super) static ASSETS: &[(&str, &str)] = &[
    ("index.html", web_files!("index.html")),
    ("icon.svg", web_files!("icon.svg")),
    ("page.css", web_files!("base.css", "notes.css", "files.css", "dialogs.css")),
    // `build.rs` links this script from the modules in `web/src`.
    ("page.js", include_str!(concat!(env!("OUT_DIR"), "/page.js"))),
];

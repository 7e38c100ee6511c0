//! The files of the page, which are part of the program.

/// Files of `web/`, one after another. A request for each would take longer than running them.
macro_rules! joined {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../web/", $name))),*) };
}

const SCRIPT: &str = joined!(
    "dom.js",
    "icons.js",
    "words.js",
    "api.js",
    "route.js",
    "grid.js",
    "details.js",
    "saving.js",
    "player.js",
    "theatre.js",
    "search.js",
    "tile.js",
    "library.js",
    "tree.js",
    "pictures.js",
    "speaker.js",
    "sounds.js",
    "hex.js",
    "inspector.js",
    "drop.js",
    "theme.js",
    "app.js"
);

pub(super) static ASSETS: &[(&str, &str)] = &[
    ("index.html", joined!("index.html")),
    ("icon.svg", joined!("icon.svg")),
    ("page.css", joined!("base.css", "notes.css", "files.css")),
    ("page.js", SCRIPT),
];

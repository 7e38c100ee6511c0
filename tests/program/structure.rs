//! The rules of `ARCHITECTURE.md`, and the lists in the help and the manual that must follow a table.

use std::fs;
use std::path::Path;

use parapara::Format;
use parapara::convert::Target;
use parapara::nitro::compression::Codec;

use crate::support::Desk;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Lowest first. A module may use those of its own layer and below, and the names that `lib.rs` exports from them.
const LAYERS: [&str; 5] = [
    "blob clock device json safe_name text printable",
    "output Output",
    "disk ffmpeg",
    "card convert formats Format input Found Input Inputs inspect notes unpacked",
    "compress import recover viewer",
];
const AROUND_THE_TABLE: usize = 3;

fn layer(name: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.split(' ').any(|own| own == name))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|glyph: char| !glyph.is_alphanumeric() && glyph != '_').filter(|word| !word.is_empty())
}

#[test]
fn imports_run_one_way_and_pass_through_the_table() {
    let source = Path::new(ROOT).join("src");
    for file in walkdir::WalkDir::new(&source).into_iter().flatten().filter(|file| file.file_type().is_file()) {
        let path = file.path().strip_prefix(&source).unwrap();
        let module = words(path.to_str().unwrap()).next().unwrap();
        if ["cli", "lib"].contains(&module) {
            continue;
        }
        let own = layer(module).unwrap_or_else(|| panic!("give {module} a layer"));
        for rest in fs::read_to_string(file.path()).unwrap().split("crate::").skip(1) {
            let count = if rest.starts_with('{') { usize::MAX } else { 1 };
            for used in words(rest.split(';').next().unwrap()).take(count) {
                assert!(layer(used) <= Some(own), "{} uses {used}", path.display());
            }
            if own == AROUND_THE_TABLE && module != "formats" && rest.starts_with("formats::") {
                let inner = source.join("formats").join(words(rest).nth(1).unwrap());
                let is_module = inner.is_dir() || inner.with_extension("rs").is_file();
                assert!(!is_module, "{} reaches past the table", path.display());
            }
        }
    }
}

#[test]
fn the_help_and_the_manual_name_everything_in_the_tables() {
    let help = |command| Desk::new().run(&format!("{command} --help")).text();
    let (convert, compress) = (help("convert"), help("compress"));
    Target::all().for_each(|to| assert!(words(&convert).any(|word| word == to.name()), "--to {to}"));
    Codec::ALL.iter().for_each(|codec| assert!(words(&compress).any(|word| word == codec.name()), "--codec {codec}"));
    let manual = fs::read_to_string(Path::new(ROOT).join("docs/formats.md")).unwrap();
    Format::all().for_each(|format| assert!(manual.contains(&format!("`{}`", format.name())), "{format:?}"));
}

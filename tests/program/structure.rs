//! The rules of `ARCHITECTURE.md`, and the lists in the help and the manual that must follow a table.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use parapara::Format;
use parapara::convert::Target;
use parapara::nitro::compression::Codec;

use crate::support::Desk;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The modules of `src/`, lowest first. Each is a layer of its own.
const LAYERS: [&str; 12] =
    ["text", "storage", "fat", "bundle", "delta", "model", "formats", "ops", "service", "scripting", "native", "api"];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|glyph: char| !glyph.is_alphanumeric() && glyph != '_').filter(|word| !word.is_empty())
}

/// A file of the library.
struct Source {
    path: String,
    layer: usize,
    /// The module of its layer that it is, or lies in.
    module: String,
    /// Without comments and tests.
    code: String,
}

impl Source {
    /// The names in each path that starts with `start`.
    fn paths(&self, start: &str) -> impl Iterator<Item = Vec<&str>> {
        self.code.split(start).skip(1).map(|rest| words(rest.split([';', '(', '>', ')']).next().unwrap()).collect())
    }
}

fn sources() -> Vec<Source> {
    let root = Path::new(ROOT).join("src");
    let files = walkdir::WalkDir::new(&root).into_iter().flatten().filter(|file| file.file_type().is_file());
    let source = |file: walkdir::DirEntry| {
        let path = file.path().strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
        let [layer, module] = [0, 1].map(|at| words(&path).nth(at).unwrap().to_owned());
        if ["cli", "lib", "main"].contains(&layer.as_str()) {
            return None;
        }
        let layer = LAYERS.iter().position(|own| *own == layer).unwrap_or_else(|| panic!("give {layer} a layer"));
        let text = fs::read_to_string(file.path()).unwrap();
        let lines = text.lines().take_while(|line| !["#![cfg(test)]", "#[cfg(test)]", "#[test]"].contains(line));
        let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        Some(Source { path, layer, module, code })
    };
    files.filter_map(source).collect()
}

#[test]
fn a_layer_uses_only_those_below_it() {
    for file in sources() {
        for path in file.paths("crate::") {
            let used = LAYERS.iter().position(|layer| *layer == path[0]);
            assert!(used.is_some_and(|used| used <= file.layer), "{} uses {}", file.path, path[0]);
            // The table of formats reaches the operations as data.
            assert!(
                path[0] != "formats" || ["formats", "api"].contains(&LAYERS[file.layer]),
                "{} names a format",
                file.path
            );
        }
    }
}

#[test]
fn the_program_uses_only_the_public_paths() {
    for file in fs::read_dir(Path::new(ROOT).join("src/cli")).unwrap().map(|entry| entry.unwrap().path()) {
        let code = fs::read_to_string(&file).unwrap();
        let used = LAYERS.iter().find(|layer| code.contains(&format!("crate::{layer}")));
        assert_eq!(used, None, "{}", file.display());
    }
}

/// A method can be added to a type from any layer, and calling it takes no import.
#[test]
fn no_layer_calls_a_method_that_a_higher_one_adds() {
    let (sources, mut count) = (sources(), 0);
    for (file, kind) in
        sources.iter().flat_map(|file| ["Workspace", "Input", "Inputs", "Format"].map(|kind| (file, kind)))
    {
        let blocks = file
            .code
            .split(&format!("\nimpl {kind} {{"))
            .skip(1)
            .map(|rest| rest.split("\n}").next().unwrap())
            .collect::<Vec<_>>();
        for method in
            blocks.iter().flat_map(|block| block.split(" fn ").skip(1)).map(|rest| words(rest).next().unwrap())
        {
            count += 1;
            for lower in sources.iter().filter(|lower| lower.layer < file.layer) {
                let code: String = lower.code.split_whitespace().collect();
                let calls = [format!("{kind}::{method}("), format!("{}.{method}(", kind.to_lowercase())];
                assert!(!calls.iter().any(|call| code.contains(call)), "{} calls {kind}::{method}", lower.path);
            }
        }
    }
    assert!(count > 40, "only {count} methods were found");
}

/// An input has a handler, and a handler opens members as inputs. No other circle is needed.
#[test]
fn the_modules_of_a_layer_form_no_circle_but_through_the_handler() {
    let sources = sources();
    for (layer, name) in LAYERS.iter().enumerate() {
        let files = || sources.iter().filter(|file| file.layer == layer);
        let mut owners: HashMap<&str, &str> = files().map(|file| (&*file.module, &*file.module)).collect();
        for path in files().filter(|file| file.module == "mod").flat_map(|facade| facade.paths(" use ")) {
            owners.extend(path.iter().map(|name| (*name, path[0])));
        }
        let mut uses: HashMap<&str, HashSet<&str>> = HashMap::new();
        for file in files().filter(|file| file.module != "mod" && file.path != "model/handler.rs") {
            let is_child_of_layer = file.path.matches('/').count() == 1 + usize::from(file.path.ends_with("/mod.rs"));
            let paths = file.paths(&format!("crate::{name}::")).collect::<Vec<_>>().into_iter();
            let paths = paths.chain(file.paths("super::").filter(|_| is_child_of_layer));
            let used = paths.flat_map(|path| path.into_iter().filter_map(|name| owners.get(name).copied()));
            uses.entry(&file.module).or_default().extend(used.filter(|used| *used != file.module));
        }
        while let Some(free) =
            uses.keys().copied().find(|module| uses[module].iter().all(|used| !uses.contains_key(used)))
        {
            uses.remove(free);
        }
        assert!(uses.is_empty(), "in {name}, these lie on a circle or lead to one: {uses:#?}");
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

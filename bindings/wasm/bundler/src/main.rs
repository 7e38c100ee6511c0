//! Usage: `bundler ENGINE.wasm DEMO.ppm`, in the repository's root. `scripts/build-web` runs it.

mod html;
#[path = "../../../../web/linker.rs"]
mod linker;

use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail, ensure};
use wasm_bindgen_cli_support::Bindgen;

use html::Page;

const MODULES: &str = "web/src";
/// The module that is generated. `glue.d.ts` beside it has its types.
const GLUE: &str = "engine/glue.js";
const PAGE_FOLDER: &str = "target/web";
const PACKAGE_FOLDER: &str = "bindings/wasm/dist";
const PACKAGE_FILES: [&str; 8] = [
    "engine/engine.js",
    "engine/collector.js",
    "query_string.js",
    "package/index.js",
    "package/load_module.js",
    "package/player.js",
    "package/player_types.d.ts",
    "package/types.d.ts",
];

fn main() -> Result<()> {
    let [_, engine, demo] = &env::args().collect::<Vec<_>>()[..] else { bail!("usage: bundler ENGINE.wasm DEMO.ppm") };
    let (engine, glue) = bind(engine)?;
    let (script, worker) = (link("main.js", &glue)?, link("engine/worker.js", &glue)?);
    let page = Page::new(
        without_comments(&script)?,
        &[("engine", &engine), ("worker", worker.as_bytes()), ("demo", &fs::read(demo)?)],
    )?;
    let (alone, hosted) = (page.alone()?, page.hosted()?);
    // A browser installs the service worker again when its text changes, so the text names the page that it keeps.
    let offline = read("web/offline.js")?.replace("PAGE_HASH", &html::hash(&hosted));
    write(Path::new(PAGE_FOLDER).join("site/offline.js"), offline)?;
    write(Path::new(PAGE_FOLDER).join("site/index.html"), hosted)?;
    write(Path::new(PAGE_FOLDER).join("parapara.html"), &alone)?;
    write_package(&engine, &glue)?;
    println!("wrote {PAGE_FOLDER}/parapara.html ({} bytes), {PAGE_FOLDER}/site and {PACKAGE_FOLDER}", alone.len());
    Ok(())
}

/// The engine as JavaScript can use it, and its glue as a module. The glue is wrapped in a function, so that each
/// instance of the engine gets its own.
fn bind(engine: &str) -> Result<(Vec<u8>, String)> {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(engine).no_modules(true)?.omit_default_module_path(true);
    let mut output = bindgen.remove_name_section(true).remove_producers_section(true).generate_output()?;
    let glue = format!("export function makeGlue() {{\n{}\nreturn wasm_bindgen;\n}}\n", output.js());
    Ok((output.wasm_mut().emit_wasm(), glue))
}

fn link(entry: &str, glue: &str) -> Result<String> {
    let module = |path: &str| match path {
        GLUE => Ok(glue.to_owned()),
        "backend/index.js" => fs::read_to_string(Path::new(MODULES).join("backend/browser.js")),
        _ => fs::read_to_string(Path::new(MODULES).join(path)),
    };
    linker::link(entry, &module).map_err(|message| anyhow!("{MODULES}/{message}"))
}

/// The script without its indentation and the comments that have lines of their own, which are a quarter of it.
fn without_comments(script: &str) -> Result<String> {
    let (mut kept, mut is_in_comment) = (String::new(), false);
    for line in script.lines().map(str::trim) {
        if is_in_comment || line.starts_with("/*") {
            let after = line.split_once("*/").map(|(_, after)| after);
            is_in_comment = after.is_none();
            kept.extend(after.filter(|code| !code.is_empty()).map(|code| format!("{code}\n")));
        } else if !line.is_empty() && !line.starts_with("//") {
            // In a pattern, a backtick starts no template.
            ensure!(
                line.matches('`').count() % 2 == 0 || line.contains("(/`"),
                "a template must not span lines, since they are trimmed: {line}"
            );
            kept.extend([line, "\n"]);
        }
    }
    Ok(kept)
}

fn write_package(engine: &[u8], glue: &str) -> Result<()> {
    let folder = Path::new(PACKAGE_FOLDER);
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    for name in PACKAGE_FILES {
        write(folder.join(name), read(Path::new(MODULES).join(name))?)?;
    }
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        write(folder.join(licence), read(licence)?)?;
    }
    write(folder.join(GLUE), glue)?;
    write(folder.join("package/engine.wasm"), engine)
}

fn read(path: impl AsRef<Path>) -> Result<String> {
    fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.as_ref().display()))
}

fn write(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let path = path.as_ref();
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}

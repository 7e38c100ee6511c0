//! Links the page's ES modules into one classic script, because Chromium refuses module scripts on a page opened from disk.
//!
//! Each module becomes a function that returns its exports, and runs after the modules that it imports. That is what a
//! browser does too, as long as there are no cycles and no export is reassigned. So only these forms are accepted, each at
//! the start of a line, and anything else is an error:
//!
//! ```js
//! import { one, two } from "../relative/path.js"; // before all other code
//! export const name = 1; // or `export function`, `export async function` or `export class`
//! ```

use std::collections::HashMap;
use std::io;

const IMPORT_FORM: &str = r#"write an import as `import { one, two } from "./path.js";`"#;
const EXPORT_FORM: &str = "`export` must be followed by `const`, `function`, `async function` or `class`, and a name";

/// Links `entry` and all that it imports. `read` gives the text of a module from its path, such as `ui/dom.js`.
///
/// An error starts with the path of the module at fault, and the line.
pub fn link(entry: &str, read: &dyn Fn(&str) -> io::Result<String>) -> Result<String, String> {
    let mut linker = Linker { read, in_progress: Vec::new(), exports: HashMap::new(), script: String::new() };
    linker.add(entry, &read(entry).map_err(|error| format!("{entry}: {error}"))?)?;
    Ok(format!("(function () {{\n\"use strict\";\nconst $modules = {{}};\n{}}})();\n", linker.script))
}

struct Linker<'a> {
    read: &'a dyn Fn(&str) -> io::Result<String>,
    /// The chain of imports from the entry to the module that is being added.
    in_progress: Vec<String>,
    /// The exported names of each module that is already in `script`.
    exports: HashMap<String, Vec<String>>,
    script: String,
}

impl Linker<'_> {
    /// Appends a module to the script, after those of its imports that are not there yet.
    fn add(&mut self, path: &str, source: &str) -> Result<(), String> {
        let error_at =
            |offset: usize, message: &str| format!("{path}:{}: {message}", source[..offset].matches('\n').count() + 1);
        let module = parse(source).map_err(|(offset, message)| error_at(offset, message))?;
        let mut bindings = String::new();
        self.in_progress.push(path.into());
        for Import { offset, names, specifier } in module.imports {
            let error = |message: &str| error_at(offset, message);
            let imported = resolve(path, specifier).map_err(error)?;
            if let Some(start) = self.in_progress.iter().position(|other| *other == imported) {
                return Err(error(&format!("import cycle: {} -> {imported}", self.in_progress[start..].join(" -> "))));
            }
            if !self.exports.contains_key(&imported) {
                let source = (self.read)(&imported).map_err(|why| error(&format!("cannot read {imported}: {why}")))?;
                self.add(&imported, &source)?;
            }
            if let Some(name) = names.iter().find(|name| !self.exports[&imported].contains(name)) {
                return Err(error(&format!("{imported} does not export `{name}`")));
            }
            bindings += &format!("const {{ {} }} = $modules[{imported:?}];\n", names.join(", "));
        }
        self.in_progress.pop();
        let (body, exports) = (module.body, module.exports.join(", "));
        self.script +=
            &format!("\n$modules[{path:?}] = (function () {{\n{bindings}{body}\nreturn {{ {exports} }};\n}})();\n");
        self.exports.insert(path.into(), module.exports);
        Ok(())
    }
}

/// The path of the module that `importer` means by `specifier`.
fn resolve(importer: &str, specifier: &str) -> Result<String, &'static str> {
    if !(specifier.starts_with("./") || specifier.starts_with("../")) || !specifier.ends_with(".js") {
        return Err("an imported path must start with `./` or `../`, and end in `.js`");
    }
    let mut parts: Vec<_> = importer.split('/').collect();
    parts.pop();
    for part in specifier.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop().ok_or("an imported path must stay inside the folder of modules")?,
            _ => parts.push(part),
        }
    }
    Ok(parts.join("/"))
}

/// An offset in a module's source, and what is wrong there.
type SyntaxError = (usize, &'static str);

#[derive(Default)]
struct Module<'a> {
    imports: Vec<Import<'a>>,
    exports: Vec<String>,
    /// The source without its imports and its `export` keywords.
    body: String,
}

struct Import<'a> {
    offset: usize,
    names: Vec<String>,
    specifier: &'a str,
}

fn parse(source: &str) -> Result<Module<'_>, SyntaxError> {
    let tokens = tokenize(source)?;
    let mut module = Module::default();
    // How much of the source `body` has dealt with, and how many tokens belong to the imports.
    let (mut copied, mut import_tokens) = (0, 0);
    let mut statement_has_async = false;
    for (index, &Token { offset, text }) in tokens.iter().enumerate() {
        let following = &tokens[index + 1..];
        let starts_line = offset == 0 || source[..offset].ends_with('\n');
        // Only top-level statements start with a word that is not indented.
        if starts_line && is_word(text) {
            statement_has_async = false;
        }
        let is_property = index.checked_sub(1).is_some_and(|before| tokens[before].text == ".")
            || following.first().is_some_and(|next| next.text == ":");
        match text {
            _ if is_property => {}
            "import" | "export" if !starts_line => {
                return Err((
                    offset,
                    "`import` and `export` must start a line; `import()` and `import.meta` cannot be linked",
                ));
            }
            "import" => {
                let (import, length) = parse_import(offset, following).ok_or((offset, IMPORT_FORM))?;
                if index != import_tokens {
                    return Err((offset, "imports must come before all other code"));
                }
                module.imports.push(import);
                module.body += source[copied..offset].trim_start();
                import_tokens += 1 + length;
                copied = tokens[import_tokens - 1].offset + ";".len();
            }
            "export" => {
                module.exports.push(exported_name(following).ok_or((offset, EXPORT_FORM))?.into());
                module.body += &source[copied..offset];
                copied = following[0].offset;
            }
            "async" => statement_has_async = true,
            "await" if !statement_has_async => return Err((offset, "`await` must be inside an async function")),
            _ => {}
        }
    }
    module.body += &source[copied..];
    Ok(module)
}

/// Reads the tokens after `import`. Also gives how many it took, including the semicolon.
fn parse_import<'a>(offset: usize, tokens: &[Token<'a>]) -> Option<(Import<'a>, usize)> {
    let length = tokens.iter().position(|token| token.text == ";")? + 1;
    let texts: Vec<_> = tokens[..length].iter().map(|token| token.text).collect();
    let ["{", list @ .., "}", "from", quoted, ";"] = texts.as_slice() else { return None };
    let names = list.chunks(2).map(|pair| match *pair {
        [name] | [name, ","] if is_word(name) => Some(name.to_owned()),
        _ => None,
    });
    let specifier = quoted.strip_prefix('"')?.strip_suffix('"')?;
    Some((Import { offset, names: names.collect::<Option<_>>()?, specifier }, length))
}

/// The name that the tokens after `export` declare.
fn exported_name<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    let texts: Vec<_> = tokens.iter().take(3).map(|token| token.text).collect();
    match texts[..] {
        ["const" | "function" | "class", name, ..] | ["async", "function", name] if is_word(name) => Some(name),
        _ => None,
    }
}

/// A word, a string, a regular expression, a piece of a template's text, or punctuation.
#[derive(Clone, Copy)]
struct Token<'a> {
    offset: usize,
    text: &'a str,
}

fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

fn is_word(text: &str) -> bool {
    text.starts_with(is_word_letter)
}

/// Splits a module just finely enough to tell its keywords from the same words in comments and strings.
fn tokenize(source: &str) -> Result<Vec<Token<'_>>, SyntaxError> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    // For each brace that is open, whether it is the `${` of a template.
    let mut braces = Vec::new();
    let mut rest = source.trim_start();
    while let Some(first) = rest.chars().next() {
        let offset = source.len() - rest.len();
        let length = match first {
            '/' if rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map(|inside| inside + "/**/".len()),
            '/' if tokens.last().is_none_or(|previous| expects_value(previous.text)) => regex_length(rest),
            '"' | '\'' => {
                unescaped(rest).take_while(is_on_line).find(|&(_, letter)| letter == first).map(|(at, _)| at + 1)
            }
            '`' => template_length(rest),
            '}' if braces.pop() == Some(true) => template_length(rest),
            _ if is_word_letter(first) => Some(rest.find(|letter| !is_word_letter(letter)).unwrap_or(rest.len())),
            _ => Some(
                ["...", "++", "--"].into_iter().find(|sign| rest.starts_with(sign)).map_or(first.len_utf8(), str::len),
            ),
        };
        let text = &rest[..length.ok_or((offset, "this comment, string or regular expression has no end"))?];
        if !text.starts_with("//") && !text.starts_with("/*") {
            if text.ends_with('{') {
                braces.push(text != "{");
            }
            tokens.push(Token { offset, text });
        }
        rest = rest[text.len()..].trim_start();
    }
    Ok(tokens)
}

/// Whether a value comes after this token, so that a `/` there starts a regular expression and is no division.
fn expects_value(previous: &str) -> bool {
    matches!(previous, "return" | "case" | "typeof" | "..." | "[" | "(" | "," | ";" | ":" | "?" | "!")
        || matches!(previous, "=" | "<" | ">" | "&" | "|" | "+" | "-" | "*" | "%")
        || previous.ends_with('{')
}

/// The characters of a literal after its first, with their offsets, except for those that a backslash escapes.
fn unescaped(literal: &str) -> impl Iterator<Item = (usize, char)> {
    let mut is_escaped = false;
    literal.char_indices().skip(1).filter(move |&(_, letter)| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && letter == '\\';
        !was_escaped
    })
}

fn is_on_line(&(_, letter): &(usize, char)) -> bool {
    letter != '\n'
}

/// The length of a template's text, up to and including its closing backtick or its next `${`.
fn template_length(rest: &str) -> Option<usize> {
    unescaped(rest)
        .find_map(|(at, _)| ["`", "${"].iter().find(|end| rest[at..].starts_with(*end)).map(|end| at + end.len()))
}

fn regex_length(rest: &str) -> Option<usize> {
    let mut in_class = false;
    for (at, letter) in unescaped(rest).take_while(is_on_line) {
        match letter {
            '[' | ']' => in_class = letter == '[',
            '/' if !in_class => return Some(at + 1),
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first file is the entry.
    fn link_files(files: &[(&str, &str)]) -> Result<String, String> {
        let read = |path: &str| files.iter().find(|file| file.0 == path).map(|file| file.1.to_owned());
        link(files[0].0, &|path| read(path).ok_or(io::ErrorKind::NotFound.into()))
    }

    #[test]
    fn each_module_runs_once_in_its_own_scope_after_its_imports() {
        let script = link_files(&[
            (
                "main.js",
                "import { View } from \"./ui/view.js\";\r\nimport {\n  one,\n  two,\n} from \"./base.js\";\nrun();",
            ),
            ("ui/view.js", "import { one } from \"../base.js\";\nexport class View {} // No newline follows."),
            (
                "base.js",
                "export const one = 1;\nexport function two() {}\nexport async function three() { await two(); }",
            ),
        ]);
        let expected = r#"(function () {
            "use strict";
            const $modules = {};
            $modules["base.js"] = (function () {
            const one = 1;
            function two() {}
            async function three() { await two(); }
            return { one, two, three };
            })();
            $modules["ui/view.js"] = (function () {
            const { one } = $modules["base.js"];
            class View {} // No newline follows.
            return { View };
            })();
            $modules["main.js"] = (function () {
            const { View } = $modules["ui/view.js"];
            const { one, two } = $modules["base.js"];
            run();
            return {  };
            })();
            })();"#;
        let lines = |text: &str| {
            text.lines().map(|line| line.trim().to_owned()).filter(|line| !line.is_empty()).collect::<Vec<_>>()
        };
        assert_eq!(lines(&script.unwrap()), lines(expected));
    }

    #[test]
    fn keywords_in_comments_literals_and_properties_are_left_alone() {
        for source in [
            "// import x\n/*\nexport const a = 1;\n*/",
            r#"f("import \" export", 'await \\', "→ import");"#,
            "f(`\nexport const a = ${g({ b: `import ${c}` })} \\` \\${ import`);",
            r#"f(/import ["/] \/ `/, a / b, "/ import", (a) / 2, "/ import", a++ / 2, "/ import");"#,
            "backend.import({ export: 1 });",
        ] {
            assert!(link_files(&[("main.js", source)]).unwrap().contains(source), "{source}");
        }
    }

    #[test]
    fn anything_else_is_an_error_with_its_file_and_line() {
        for (line, expected) in [
            (r#"import one from "./a.js";"#, IMPORT_FORM),
            (r#"import * as a from "./a.js";"#, IMPORT_FORM),
            (r#"import { one as two } from "./a.js";"#, IMPORT_FORM),
            (r#"import "./a.js";"#, IMPORT_FORM),
            (r#"import { one } from "./a.js""#, IMPORT_FORM),
            (r#"import("./a.js");"#, IMPORT_FORM),
            (r#"f(`${import("./a.js")}`);"#, "must start a line"),
            ("f(...import.meta.list);", "must start a line"),
            ("  export const a = 1;", "must start a line"),
            ("export let a = 1;", EXPORT_FORM),
            ("export const { a } = b;", EXPORT_FORM),
            ("export default 1;", EXPORT_FORM),
            ("export { a };", EXPORT_FORM),
            (r#"export * from "./a.js";"#, EXPORT_FORM),
            ("f(await g());", "inside an async function"),
            ("f(\"open);\nf(\");", "has no end"),
            ("f(`open);", "has no end"),
            (r#"import { one } from "package";"#, "must start with"),
            (r#"import { one } from "../a.js";"#, "must stay inside"),
            (r#"import { one } from "./b.js";"#, "cannot read b.js"),
            (r#"import { hidden } from "./a.js";"#, "a.js does not export `hidden`"),
        ] {
            let files =
                [("main.js", &*format!("// First.\n{line}")), ("a.js", "export const one = 1;\nconst hidden = 2;")];
            let error = link_files(&files).unwrap_err();
            assert!(error.starts_with("main.js:2: ") && error.contains(expected), "{line}: {error}");
        }
        let late_import = link_files(&[("main.js", "f();\nimport { one } from \"./a.js\";")]);
        assert_eq!(late_import.unwrap_err(), "main.js:2: imports must come before all other code");
        assert!(link_files(&[("main.js", "async function f() {}\nawait f();")]).is_err());
    }

    #[test]
    fn an_import_cycle_is_named() {
        let error = link_files(&[
            ("main.js", "import { a } from \"./a.js\";"),
            ("a.js", "import { b } from \"./b.js\";\nexport const a = 1;"),
            ("b.js", "import { a } from \"./a.js\";\nexport const b = 1;"),
        ]);
        assert_eq!(error.unwrap_err(), "b.js:1: import cycle: a.js -> b.js -> a.js");
    }
}

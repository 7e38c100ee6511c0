//! The promises of `docs/safety.md`, tried on every command that writes.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use parapara::nitro::compression::Codec;

use crate::archive::samples::{narc, noise, squeezed, text};
use crate::card::{HOME, made};
use crate::create::{drawing, png, wav};
use crate::images::Image;
use crate::interruption::{Files, all_files};
use crate::support::{Desk, ID, Ran, is_under_wine, note};

/// The commands that write no file. Every other needs a row in [`WRITERS`].
const READERS: [&str; 8] = ["info", "check", "view", "generate", "card list", "card authors", "card families", "help"];

struct Writer {
    /// `@` stands for the folder of its results.
    line: &'static str,
    /// The files that it reads, but for one of which its result is a new version.
    inputs: &'static str,
    /// The folder that it reads.
    folder: Option<&'static str>,
    /// Whether it has many results, each of which appears by itself.
    is_batch: bool,
}

const fn writer(line: &'static str, inputs: &'static str) -> Writer {
    Writer { line, inputs, folder: None, is_batch: false }
}

impl Writer {
    const fn reading(self, folder: &'static str) -> Self {
        Self { folder: Some(folder), ..self }
    }

    const fn batch(self, folder: Option<&'static str>) -> Self {
        Self { folder, is_batch: true, ..self }
    }
}

const WRITERS: &[Writer] = &[
    writer("convert notes/a.ppm --to gif -o @/out", "notes/a.ppm"),
    writer("convert card.img/n.ppm --to gif -o @/out", "card.img"),
    writer("convert notes/a.ppm --to png -o @/frames", "notes/a.ppm"),
    writer("convert in/a.nanr --sheet -o @/out.png", "in/a.nanr in/a.ncer in/a.ncgr in/a.nclr"),
    writer("convert song.sseq --bank bank.sbnk --seconds 1 -o @/out.wav", "song.sseq bank.sbnk"),
    writer("convert notes --join --scale 1 -o @/all.mp4", "notes/a.ppm notes/b.ppm").reading("notes"),
    writer("convert notes --to kwz -o @", "notes/a.ppm notes/b.ppm").batch(Some("notes")),
    writer("convert notes --to kwz --name {hash}/x -o @/named", "notes/a.ppm").batch(Some("notes")),
    writer("convert notes --to ppm --name {hash}_{name} -o @", "notes/a.ppm").batch(Some("notes")),
    writer("convert --files-from list --to gif -o @", "list notes/a.ppm notes/b.ppm").batch(None),
    writer("gallery notes -o @", "notes/a.ppm").batch(Some("notes")),
    writer(
        "create art --audio s.wav --author-from notes/a.ppm --date 2015-05-10 -o @/n.ppm",
        "art/1.png s.wav notes/a.ppm",
    )
    .reading("art"),
    writer("create long.apng --fps 30 --split --date 2015-05-10 -o @/n.ppm", "long.apng"),
    writer(
        "edit card.img/n.ppm --append notes/a.ppm --append art --date 2015-05-10 -o @/n.ppm",
        "card.img notes/a.ppm art/1.png",
    )
    .reading("art"),
    writer("repair card.img/n.ppm -o @/n.ppm", "card.img"),
    writer("import art -o @/a.nanr", "art/1.png art/2.png").reading("art"),
    writer("import s.wav -o @/a.swav", "s.wav"),
    writer("import cell.png --into in/a.ncer --cell 0 -o @/a.ncgr", "cell.png in/a.ncer in/a.nclr"),
    writer("import edit.png --into in/a.ncer --cell 0 -o @/a.ncer", "edit.png in/a.nclr"),
    writer("import edits --into in -o @", "edits/a.ncer.cells/000.png"),
    writer("replace a.narc 1 s.wav -o @/b.xdelta", "s.wav"),
    writer("patch make a.narc s.wav -o @/p", "a.narc s.wav"),
    writer("patch apply a.narc p.bps -o @/new", "p.bps"),
    writer("unpack a.narc -o @/parts", "a.narc"),
    writer("unpack card.img/n.ppm -o @/parts", "card.img"),
    writer("pack parts -o @/a.narc", "parts/parapara.json parts/0.bin").reading("parts"),
    writer("pack art -o @/art.narc", "art/1.png").reading("art"),
    writer("replace a.narc 1 s.wav -o @/b.narc", "s.wav"),
    writer("compress card.img/n.ppm --codec lz10 -o @/out", "card.img"),
    writer("decompress a.narc/2 -o @/out", "a.narc"),
    writer("recover card.img -o @", "card.img").batch(None),
    writer("card add card notes", "notes/a.ppm").reading("notes"),
    writer("card reindex card", "notes/a.ppm"),
    writer("card sticker card --set heart,crown", "notes/a.ppm"),
];

/// What all rows read.
fn props() -> &'static Files {
    static PROPS: std::sync::OnceLock<Files> = std::sync::OnceLock::new();
    PROPS.get_or_init(|| {
        let (desk, sound) = (crate::graphics::sprites(), crate::midi::desk());
        desk.put("song.sseq", sound.read("song.sseq")).put("bank.sbnk", sound.read("bank.sbnk"));
        desk.put("notes/a.ppm", note(3)).put("notes/b.ppm", made("B", ID, 1).1).put("list", "notes/a.ppm\nnotes/b.ppm");
        desk.put("card.img", Image::new(12).with("n.ppm", note(2)).with("m.ppm", note(1)).0);
        let small = |number| png(&drawing(number), 1);
        desk.put("art/1.png", small(1)).put("art/2.png", small(2)).put("s.wav", wav(0.0, 0.1));
        desk.put("a.narc", narc(&[text("a"), noise(3000), squeezed(Codec::Lz10, &noise(2000))]));
        desk.run("unpack a.narc -o parts");
        desk.run("convert in/a.ncer --cell 0 -o cell.png");
        let mut edit = parapara::media::import::indexed(&desk.read("cell.png")).unwrap();
        edit.pixels[0] = 0;
        parapara::media::png::write(fs::File::create(desk.path("edit.png")).unwrap(), &edit, 1).unwrap();
        desk.run("convert in --pairings p.json -o edits");
        desk.put("edits/a.ncer.cells/000.png", desk.read("edit.png")).run("patch make a.narc s.wav -o p.bps");
        desk.run("edit notes/b.ppm --speed 1 -o slow.ppm");
        desk.run("convert slow.ppm --loops 17 -o long.apng");
        desk.put(format!("{HOME}/option.bin"), crate::card_files::options());
        desk.put("old.ppm", made("Old", ID, 2).1).run("card add card old.ppm");
        let (name, unlisted) = made("New", ID, 3);
        desk.put(format!("{HOME}/001/{name}"), &unlisted).put(format!("{HOME}/002/{name}"), unlisted);
        all_files(&desk)
    })
}

fn desk() -> Desk {
    let desk = Desk::new();
    props().iter().fold(&desk, |desk, (name, bytes)| desk.put(name, bytes));
    desk
}

impl Writer {
    fn can_force(&self) -> bool {
        !self.line.starts_with("card") && !self.line.starts_with("recover")
    }

    fn to(&self, folder: &str) -> String {
        self.line.replace('@', folder)
    }

    fn forced(&self, folder: &str) -> String {
        self.to(folder) + if self.can_force() { " --force" } else { "" }
    }

    /// The files that an undisturbed run makes or changes.
    fn results(&self) -> Files {
        let desk = desk();
        desk.run(&self.to("out"));
        let mut results = all_files(&desk);
        results.retain(|name, bytes| props().get(name) != Some(bytes) && !name.ends_with(".parapara-names"));
        assert!(!results.is_empty(), "{}", self.line);
        results
    }

    /// Each result is whole or as it was, all of them alike unless it is a batch, and nothing else has appeared.
    #[track_caller]
    fn assert_whole_or_nothing(&self, desk: &Desk, before: &Files, results: &Files) {
        let mut changed = all_files(desk);
        assert!(before.keys().all(|name| changed.contains_key(name)), "{}", self.line);
        changed.retain(|name, bytes| before.get(name) != Some(bytes) && !name.ends_with(".parapara-names"));
        let names: Vec<_> = changed.keys().collect();
        assert!(changed.iter().all(|(name, bytes)| results.get(name) == Some(bytes)), "{}: {names:?}", self.line);
        assert!(self.is_batch || changed.is_empty() || changed.len() == results.len(), "{}: {names:?}", self.line);
        let entries = walkdir::WalkDir::new(desk.path("")).into_iter().flatten();
        let temporary: Vec<_> = entries.filter(|entry| entry.path().extension() == Some("tmp".as_ref())).collect();
        assert!(temporary.is_empty(), "{}: {temporary:?}", self.line);
    }
}

#[test]
fn every_command_is_in_the_table() {
    let commands = |line: &str| {
        let help = Desk::new().run(&format!("{line} --help")).text();
        let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
        let names = listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
        names.filter(|&name| name != "help").map(|name| format!("{line} {name}").trim().into()).collect::<Vec<String>>()
    };
    let with_inner = |name: String| Some(commands(&name)).filter(|inner| !inner.is_empty()).unwrap_or(vec![name]);
    let all: Vec<_> = commands("").into_iter().flat_map(with_inner).collect();
    assert!(all.len() >= 20, "{all:?}");
    for name in all {
        let has_row = WRITERS.iter().any(|writer| writer.line.starts_with(&format!("{name} ")));
        assert_ne!(has_row, READERS.contains(&name.as_str()), "give `{name}` a row, or list it as a reader");
    }
}

#[test]
fn no_result_replaces_an_input_through_any_link() {
    for writer in WRITERS {
        let results = writer.results();
        // A gallery's media and marker are never replaced, and its page is.
        let result = results.keys().rfind(|name| !name.contains("media/") && !name.ends_with(".txt")).unwrap();
        let links = writer.inputs.split(' ').flat_map(|input| [(input, false), (input, true)]);
        for (input, is_hard) in links.filter(|&(_, is_hard)| is_hard || !is_under_wine()) {
            let desk = desk();
            fs::remove_file(desk.put(result, "").path(result)).unwrap();
            let link = if is_hard { fs::hard_link } else { std::os::unix::fs::symlink };
            link(desk.path(input), desk.path(result)).unwrap();
            let ran = Ran(desk.command(&writer.forced("out")).output().unwrap());
            assert!(desk.read(input) == props()[input], "{}: {input}", writer.line);
            // A batch may not know of an input yet, but replacing another name of a file does it no harm.
            if writer.can_force() && !(is_hard && writer.is_batch) {
                assert_eq!(ran.0.status.code(), Some(1), "{}: {input}", writer.line);
                ran.says("would replace the input");
                assert!(writer.is_batch || desk.files("out").len() == 1, "{}: {input}", writer.line);
            }
        }
    }
}

#[test]
fn no_result_replaces_an_input_under_any_spelling() {
    for writer in WRITERS.iter().filter(|writer| writer.can_force()) {
        let (start, _) = writer.line.split_once("-o @").unwrap();
        for input in writer.inputs.split(' ') {
            let desk = desk();
            for spelling in [input.into(), format!("art/../{input}"), desk.path(input).display().to_string()] {
                let ran = Ran(desk.command(&format!("{start} -o {spelling} --force")).output().unwrap());
                let is_rebuilt = input == "card.img" && ["edit", "repair"].iter().any(|name| start.starts_with(name));
                if is_rebuilt {
                    assert!(ran.0.status.success(), "{}", ran.messages());
                    desk.run("check card.img/m.ppm card.img/n.ppm");
                } else {
                    assert!(desk.read(input) == props()[input], "{start} -o {spelling}");
                }
            }
        }
    }
}

#[test]
fn results_inside_the_input_are_not_taken_for_inputs() {
    for (writer, folder) in WRITERS.iter().filter_map(|writer| Some((writer, writer.folder?))) {
        for output in [folder.to_owned(), format!("{folder}/out"), "link/out".into()] {
            let desk = desk();
            std::os::unix::fs::symlink(folder, desk.path("link")).unwrap();
            let files = || desk.files(folder).into_iter().map(|name| (desk.read(format!("{folder}/{name}")), name));
            desk.run(&writer.to(&output));
            let first: Vec<_> = files().collect();
            for line in [writer.forced(&output)].into_iter().chain(writer.is_batch.then(|| writer.to(&output))) {
                desk.run(&line);
                assert!(files().eq(first.clone()), "{line}: {:?}", desk.files(folder));
            }
        }
    }
}

#[test]
fn a_full_disk_leaves_all_or_nothing() {
    for writer in WRITERS {
        let results = writer.results();
        // Nothing fits, or all but the largest file. Blocks have 512 bytes.
        let largest = (results.values().map(Vec::len).max().unwrap() - 1) / 512;
        for (blocks, is_over_older) in [(0, false), (largest, false), (largest, writer.can_force())] {
            let desk = desk();
            results.keys().filter(|_| is_over_older).fold(&desk, |desk, name| desk.put(name, "older"));
            let before = all_files(&desk);
            let full = format!("trap '' XFSZ; ulimit -f {blocks}");
            let ran = desk.command_after(&full, &writer.forced("out")).output().unwrap();
            // A gallery keeps the media that it finds.
            assert!(ran.status.code() == Some(1) || (is_over_older && writer.is_batch), "{}", writer.line);
            writer.assert_whole_or_nothing(&desk, &before, &results);
            assert!(writer.is_batch || is_over_older || !desk.path("out").exists(), "{}", writer.line);
        }
    }
}

#[test]
fn a_name_that_cannot_be_taken_leaves_all_as_it_was() {
    for writer in WRITERS.iter().filter(|writer| !writer.is_batch && writer.can_force()) {
        let results = writer.results();
        for blocked in results.keys().filter(|_| results.len() > 1) {
            let desk = desk();
            for name in results.keys() {
                desk.put(if name == blocked { format!("{name}/inner") } else { name.clone() }, "older");
            }
            let before = all_files(&desk);
            // A file that is named as a folder that exists goes into that folder.
            if !writer.to("out").ends_with(blocked) {
                desk.exits(1, &writer.forced("out"));
                assert!(all_files(&desk) == before, "{}: {blocked}", writer.line);
            }
        }
    }
}

/// A process that ends stops its other threads. If one of those holds a lock of Wine's own, Wine waits for it for ever.
/// The program has cleaned up by then, so its files can still be judged.
fn wait_for_the_end(mut child: Child) {
    let started = Instant::now();
    while is_under_wine() && child.try_wait().unwrap().is_none() {
        if started.elapsed() > Duration::from_secs(20) {
            child.kill().unwrap();
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    child.wait().unwrap();
}

#[test]
fn ctrl_c_at_any_moment_leaves_all_or_nothing() {
    const MOMENTS: u32 = 8;
    for writer in WRITERS {
        let (results, timed, started) = (writer.results(), desk(), Instant::now());
        timed.run(&writer.to("out"));
        let whole = started.elapsed();
        for moment in 1..=MOMENTS {
            let desk = desk();
            results
                .keys()
                .filter(|_| writer.can_force() && moment % 2 == 0)
                .fold(&desk, |desk, name| desk.put(name, "older"));
            let before = all_files(&desk);
            let child =
                desk.command(&writer.forced("out")).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            std::thread::sleep(whole * moment / (MOMENTS + 1));
            Ran::expecting(0, Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]));
            wait_for_the_end(child);
            writer.assert_whole_or_nothing(&desk, &before, &results);
        }
    }
}

#[test]
fn replaced_files_keep_their_modes_and_links() {
    use std::os::unix::fs::PermissionsExt;

    for writer in WRITERS.iter().filter(|writer| writer.can_force() && !writer.line.starts_with("gallery")) {
        let (results, desk) = (writer.results(), desk());
        for (number, name) in results.keys().enumerate() {
            let real = desk.put(format!("real/{number}"), "older").path(format!("real/{number}"));
            fs::set_permissions(&real, fs::Permissions::from_mode(0o600)).unwrap();
            fs::remove_file(desk.put(name, "").path(name)).unwrap();
            std::os::unix::fs::symlink(real, desk.path(name)).unwrap();
        }
        desk.run(&writer.forced("out"));
        for (name, bytes) in &results {
            let mode = desk.path(name).metadata().unwrap().permissions().mode() & 0o777;
            assert!(
                desk.path(name).is_symlink() && mode == 0o600 && desk.read(name) == *bytes,
                "{}: {name}",
                writer.line
            );
        }
    }
}

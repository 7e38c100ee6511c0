//! What commands say: quietly, verbosely, as JSON, and when there was nothing to do.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::card::{HOME, made};
use crate::card_files::options;
use crate::support::{Desk, ID, note};

#[test]
fn convert_prints_one_line_for_each_result() {
    let desk = Desk::new();
    desk.put("a.ppm", note(1)).put("b.ppm", note(2)).run("convert a.ppm b.ppm --to gif -o out");
    desk.put("b.ppm", note(3)).put("c.ppm", note(1)).put("d.ppm", "").put("e.txt", "text");
    desk.put("list", "a.ppm\nb.ppm\nc.ppm\nd.ppm\ne.txt");
    let results = |flag: &str| {
        let mut lines = desk.exits(1, &format!("convert --files-from list --to gif -o out --json {flag}")).json_lines();
        lines.sort_by_key(|line| line["path"].to_string());
        Value::from(lines)
    };
    let output = |name: &str| std::path::Path::new("out").join(name);
    assert_eq!(
        results("-q"),
        json!([
            {"path": "a.ppm", "output": output("a.gif"), "status": "skipped"},
            {"path": "b.ppm", "output": output("b.gif"), "status": "outdated"},
            {"path": "c.ppm", "output": output("c.gif"), "status": "written"},
            {"path": "d.ppm", "output": null, "status": "failed", "error": "the file is empty"},
        ])
    );
    assert_eq!(
        results("-v")[4],
        json!({"path": "e.txt", "output": null, "status": "passed_over", "reason": "other file"})
    );
    desk.exits(2, "convert a.ppm --json -o -").says("both need standard output");
}

#[test]
fn quiet_and_verbose_mean_the_same_in_every_command() {
    let commands = [
        ("convert a.ppm -o a.gif", "a.ppm"),
        ("info card", "a.ppm"),
        ("check card", "a.ppm"),
        ("gallery a.ppm -o site", "a.ppm"),
        ("create a.gif -o b.ppm", "a.gif"),
        ("edit a.ppm --speed 3 -o c.ppm", "a.ppm"),
        ("import a.gif -o a.nanr", "a.gif"),
        ("unpack a.ppm -o parts", "a.ppm"),
        ("pack parts -o parts.ppm", "parts"),
        ("pack card -o a.narc", "card"),
        ("replace a.narc 0 a.ppm -o b.narc", "a.ppm"),
        ("compress a.ppm --codec lz10 -o a.lz", "a.ppm"),
        ("decompress a.lz -o d.ppm", "a.lz"),
        ("recover a.ppm -o found", "a.ppm"),
        ("repair a.ppm -o e.ppm", "a.ppm"),
        ("card list card", "a.ppm"),
        ("card authors card", "a.ppm"),
        ("card families card", "a.ppm"),
        ("card add card b.ppm", "b.ppm"),
        ("card reindex card", "card"),
        ("card sticker card --set heart", "a.ppm"),
    ];
    for flag in ["-q", "-v"] {
        let (desk, bytes) = (Desk::new(), made("A", ID, 0).1);
        desk.put("a.ppm", &bytes).put(format!("{HOME}/001/a.ppm"), bytes).put(format!("{HOME}/option.bin"), options());
        for (line, read) in commands {
            let messages = desk.run(&format!("{line} {flag}")).messages();
            let is_right = match flag {
                "-q" => messages.lines().all(|line| line.starts_with("warning: ")),
                _ => messages
                    .lines()
                    .any(|line| line.ends_with(read) && (line.starts_with("reading ") || line.contains(", from "))),
            };
            assert!(is_right, "{line} {flag}:\n{messages}");
        }
        desk.run(&format!("{flag} card list card")).says("5123456000ABCDEF");
        desk.exits(2, "info a.ppm -q -v");
    }
}

#[test]
fn a_consoles_export_is_explained() {
    let desk = Desk::new();
    desk.put("card/4b475556.BIN", (0..20_000u32).map(|at| (at * at / 7 + 1) as u8).collect::<Vec<_>>());
    for command in ["convert", "card list", "info", "check"] {
        for (code, path) in [(0, "card"), (1, "card/4b475556.BIN")] {
            let ran = desk.exits(code, &format!("{command} {path} -q"));
            ran.says("4b475556.BIN: the console's encrypted export").says("copy them to the SD card from inside");
        }
    }
    // Encrypted bytes may start like a compressed stream.
    desk.put("4B475545.bin", [&[0x11, 0, 9, 0][..], &[0xFF; 400]].concat());
    desk.exits(1, "info 4B475545.bin").says("the console's encrypted export");
}

#[test]
fn a_run_with_no_result_says_what_there_was_and_what_to_try() {
    let desk = Desk::new();
    desk.put("other/a.txt", "a").put("other/b.txt", "b").put("notes/a.ppm", note(1));
    for command in ["convert", "card list", "card authors", "card families", "info", "check"] {
        desk.run(&format!("{command} other")).says("only 2 other files").says("private/ds/app");
        desk.run(&format!("{command} notes --author nobody")).says("the filters").says("`parapara card authors`");
    }
    desk.run("convert notes --only sound").says("only 1 DSi Flipnote").says("try without --only");
    desk.exits(1, "convert notes --join --author nobody").says("`parapara card authors`");
}

#[test]
fn a_path_in_the_place_of_a_command_is_viewed() {
    let desk = Desk::new();
    desk.put("notes/a.ppm", note(1)).put("info/a.ppm", note(1)).run("pack notes -o a.narc");
    for path in ["notes", "notes/a.ppm", "a.narc/0", "-q notes"] {
        let mut command = desk.command(&format!("{path} --no-open"));
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(server.stdout.take().unwrap()).lines().next();
        server.kill().and_then(|()| server.wait()).unwrap();
        assert!(address.is_some_and(|address| address.unwrap().starts_with("http://127.0.0.1")), "{path}");
    }
    desk.run("info notes").says("DSi Flipnote");
    desk.exits(2, "convrt notes").says("unrecognized subcommand 'convrt'");
}

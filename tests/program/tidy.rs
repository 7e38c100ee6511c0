//! `convert --tidy`

use parapara::flipnote::ConsoleId;

use crate::card::{HOME, made};
use crate::support::{Desk, ID, note};

fn card() -> Desk {
    let (desk, mika) = (Desk::new(), made("Mika", ID, 0).1);
    desk.put(format!("{HOME}/001/a.ppm"), &mika).put(format!("{HOME}/20100301/001/a.ppm"), &mika);
    desk.put(format!("{HOME}/001/b.ppm"), made(" ", ID, 1).1).put("card/c.ppm", made(" ../x. ", ID, 2).1);
    desk
}

#[test]
fn each_distinct_note_gets_one_lasting_name() {
    let desk = card();
    desk.run("convert card --tidy --to gif -o out").says("3 converted, 1 passed over (1 duplicate)");
    let names =
        [".parapara-names", "2010-01-01_12-00-00_Mika.gif", "2010-01-02_12-00-00.gif", "2010-01-03_12-00-00__x.gif"];
    assert_eq!(desk.files("out"), names);

    // This one is met first, and would get the name of a note that has it already.
    desk.put("card/0.ppm", made("Mika", ConsoleId(7), 0).1);
    let results =
        desk.run("convert card --tidy --to gif -o out --json").says("1 converted, 3 already done").json_lines();
    let new = results.iter().find(|result| result["status"] == "written").unwrap();
    assert!(new["path"].as_str().unwrap().ends_with("0.ppm") && new["output"].as_str().unwrap().contains("_Mika_"));
}

#[test]
fn a_duplicate_of_a_note_that_was_left_out_is_converted() {
    card().run("convert card --tidy --folder backup --to gif -o out").says("1 converted");
}

#[test]
fn a_joined_video_has_no_duplicates() {
    let ran = card().run("convert card --tidy --join --scale 1 -o all.mp4 --json");
    let lines = ran.says("3 notes joined").json_lines();
    assert!(lines.len() == 3 && lines.iter().all(|line| line["output"] == "all.mp4" && line["status"] == "written"));
}

#[test]
fn what_contradicts_it_is_refused() {
    let desk = card();
    for flags in ["--name {id}", "--only sound", "--to rgb -o -", "-o card/c.ppm --to gif"] {
        desk.exits(2, &format!("convert card --tidy {flags}")).says("--tidy");
    }
}

#[test]
fn only_a_plain_run_that_wrote_from_a_card_mentions_it() {
    let desk = card();
    desk.put("loose/a.ppm", made("A", ID, 0).1);
    let mentions = |rest| desk.run(&format!("convert --thumbnail {rest}")).messages().matches("--tidy").count();
    let runs = ["card -o a", "card -o a", "card -o b -q", "card -o c --tidy", "card -o d --name {hash}", "loose -o e"];
    assert_eq!(runs.map(mentions), [1, 0, 0, 0, 0, 0]);
}

#[test]
fn copies_that_differ_are_both_converted_with_a_warning() {
    let (desk, mut damaged) = (Desk::new(), note(3));
    let sound = damaged.len() - 1000;
    damaged[sound..][..100].fill(0);
    desk.put("card/a.ppm", damaged).put("card/b.ppm", note(3));
    desk.run("convert card --tidy --to wav -o out").says("differs from its copy").says("has no signature");
    assert_eq!(desk.files("out").iter().filter(|name| name.ends_with(".wav")).count(), 2);
}

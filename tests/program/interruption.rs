//! Runs that are killed halfway, or fill the disk: nothing is lost, and a second run finishes the job.

use std::collections::BTreeMap;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::card::{HOME, made};
use crate::support::{Desk, ID, Ran, draft, note};

/// A write past so many blocks of 512 bytes fails, as on a full disk.
const FULL_AT: &str = "trap '' XFSZ; ulimit -f";
/// Such a write kills the process instead, at a known place and with no chance to tidy up.
const KILLED_AT: &str = "ulimit -c 0; ulimit -f";

pub type Files = BTreeMap<String, Vec<u8>>;

pub fn all_files(desk: &Desk) -> Files {
    desk.files("").into_iter().map(|name| (name.clone(), desk.read(name))).collect()
}

fn is_temporary(name: &str) -> bool {
    name.contains(".parapara-")
}

fn temporaries(desk: &Desk) -> usize {
    desk.files("").iter().filter(|name| is_temporary(name)).count()
}

/// Killed when it is dropped, so that a test that fails leaves no process.
struct Running(Child);

impl Running {
    fn until(command: &mut Command, is_halfway: impl Fn() -> bool) -> Self {
        let mut running = Self(command.spawn().unwrap());
        while !is_halfway() {
            assert!(running.0.try_wait().unwrap().is_none(), "{command:?} ended too soon");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        running
    }

    fn end_with(mut self, signal: &str) {
        Ran::expecting(0, Command::new("sh").args(["-c", &format!("kill -{signal} {}", self.0.id())]));
        let status = self.0.wait().unwrap();
        assert_eq!((status.code(), status.signal()), if signal == "INT" { (Some(130), None) } else { (None, Some(9)) });
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// One command, with the files before and after a run that nothing disturbs.
struct Job {
    line: String,
    before: Files,
    after: Files,
}

impl Job {
    fn new(desk: &Desk, line: &str) -> Self {
        let before = all_files(desk);
        desk.run(line);
        Self { line: line.into(), before, after: all_files(desk) }
    }

    fn desk(&self) -> Desk {
        let desk = Desk::new();
        self.before.iter().fold(&desk, |desk, (name, bytes)| desk.put(name, bytes));
        desk
    }

    /// Every file with a real name is whole, and a second run gives what one undisturbed run does.
    #[track_caller]
    fn resume(&self, desk: &Desk) {
        let halfway = all_files(desk);
        assert!(halfway != self.after && self.before.keys().all(|name| halfway.contains_key(name)));
        for (name, bytes) in halfway.iter().filter(|(name, _)| !is_temporary(name)) {
            assert!([&self.before, &self.after].iter().any(|files| files.get(name) == Some(bytes)), "{name}");
        }
        desk.run(&self.line);
        assert_eq!(desk.files(""), self.after.keys().cloned().collect::<Vec<_>>());
        assert!(all_files(desk) == self.after);
    }

    fn survives_a_size_limit(&self, blocks: usize) {
        let desk = self.desk();
        Ran::expecting(1, &mut desk.command_after(&format!("{FULL_AT} {blocks}"), &self.line)).says("cannot write");
        assert_eq!(temporaries(&desk), 0);
        self.resume(&desk);

        let desk = self.desk();
        let ended = desk.command_after(&format!("{KILLED_AT} {blocks}"), &self.line).output().unwrap();
        assert!(ended.status.signal().is_some() && temporaries(&desk) > 0);
        self.resume(&desk);
    }
}

/// Slow to convert but quick to make: two frames in turn.
fn long_note(frames: usize) -> Vec<u8> {
    let mut draft = draft(2);
    let pair = draft.frames().to_vec();
    draft.insert(2, pair.into_iter().cycle().take(frames - 2)).unwrap();
    draft.to_bytes().unwrap()
}

fn batch(flags: &str) -> Job {
    let desk = Desk::new();
    Job::new(
        desk.put("in/a.ppm", note(1)).put("in/b/b.ppm", note(3)).put("in/c.ppm", note(2)),
        &format!("convert in -o out {flags}"),
    )
}

#[test]
fn a_batch_survives_a_signal() {
    let (job, long) = (batch("--to apng --scale 8"), long_note(999));
    for signal in ["KILL", "INT"] {
        // This note takes so long that the signal is sure to come while it is written.
        let desk = job.desk();
        desk.put("in/b/b.ppm", &long);
        // The first note's temporary file outlasts its naming by a moment, and has the same bytes.
        let is_halfway = || {
            let (files, read) = (desk.files(""), |name: &String| std::fs::read(desk.path(name)).ok());
            let first = files.iter().find(|name| name.starts_with("out/a.")).and_then(read);
            let mut staged = files.iter().filter(|name| is_temporary(name)).filter_map(read);
            first.is_some_and(|first| staged.any(|own| own != first))
        };
        let running = Running::until(desk.command(&job.line).env("RAYON_NUM_THREADS", "1"), is_halfway);
        running.end_with(signal);
        assert_eq!(temporaries(&desk), usize::from(signal == "KILL"));
        job.resume(desk.put("in/b/b.ppm", note(3)));
    }
}

#[test]
fn a_batch_survives_a_full_disk() {
    // A frame has 288 blocks as RGB, so one note fits. A PNG fits in none, and is staged in a folder.
    batch("--to rgb").survives_a_size_limit(300);
    batch("--to png").survives_a_size_limit(0);
}

#[test]
fn the_temporary_files_of_a_running_process_or_another_machine_stay() {
    let desk = Desk::new();
    desk.put("long.ppm", long_note(200)).put("short.ppm", note(1)).put(".parapara-00000000-abcdef.tmp", "theirs");
    let mut endless = desk.command("convert long.ppm --to apng --scale 16 --loops 1000");
    let running = Running::until(&mut endless, || temporaries(&desk) == 2);
    desk.run("convert short.ppm --to gif");
    assert_eq!(temporaries(&desk), 2);
    running.end_with("INT");
    assert_eq!(desk.files(""), [".parapara-00000000-abcdef.tmp", "long.ppm", "short.gif", "short.ppm"]);
}

/// Adds `count` notes from the folder `from` to a card that has one, and its list.
fn card_add(count: u32, from: &str) -> Job {
    let desk = Desk::new();
    desk.put(format!("{HOME}/option.bin"), crate::card_files::options());
    desk.put("old.ppm", made("Old", ID, 0).1).run("card add card old.ppm");
    for day in 1..=count {
        desk.put(format!("{from}/{day}.ppm"), made("New", ID, day).1);
    }
    let job = Job::new(&desk, &format!("card add card {from}"));
    assert_eq!(job.after.len(), job.before.len() + count as usize + 1);
    job
}

#[test]
fn card_add_waits_for_another_run_and_takes_over_the_lock_of_a_killed_one() {
    let job = card_add(3, "new");
    let (desk, lock) = (job.desk(), format!("{HOME}/.parapara-lock"));
    let held = std::fs::File::create(desk.path(&lock)).unwrap();
    held.lock().unwrap();
    let mut waiting = Running(desk.command(&job.line).stderr(Stdio::null()).spawn().unwrap());
    std::thread::sleep(std::time::Duration::from_millis(300));
    assert!(waiting.0.try_wait().unwrap().is_none() && desk.files("").len() == job.before.len() + 1);
    drop(held);
    assert!(waiting.0.wait().unwrap().success() && all_files(&desk) == job.after);
}

#[test]
fn card_add_survives_a_full_disk_at_every_step() {
    let job = card_add(3, "new");
    // At the first note, and at the list's backup.
    job.survives_a_size_limit(1);
    job.survives_a_size_limit(6);

    // A new folder has no list yet, and its notes are not added in the order of their names.
    let desk = job.desk();
    desk.put("new/1.ppm", made("New", ID, 900).1).put("new/2.ppm", crate::images::long_note(1));
    Job::new(&desk, "card add card new/1.ppm new/3.ppm new/2.ppm --folder 002").survives_a_size_limit(6);

    // Between the backup and the list.
    let desk = job.desk();
    job.after
        .iter()
        .filter(|(name, _)| !name.ends_with(".lst"))
        .fold(&desk, |desk, (name, bytes)| desk.put(name, bytes));
    job.resume(&desk);
}

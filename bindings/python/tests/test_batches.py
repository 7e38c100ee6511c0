"""Batches, cards, interruptions, threads and processes."""

import json
import multiprocessing
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import parapara
import pytest
from conftest import PROGRAM, SAMPLES, files_in, make_note, program

ENDLESS = {"to": "apng", "scale": 16, "loops": 1000}


def fill(count):
    Path("in").mkdir()
    for number in range(count):
        shutil.copy("note.ppm", f"in/{number:03}.ppm")


def test_a_batch_reports_each_result_on_the_callers_thread():
    fill(3)
    Path("in/bad.ppm").write_bytes(Path("note.ppm").read_bytes()[:2000])
    Path("in/readme.txt").write_text("not ours")
    heard = []
    with pytest.warns(parapara.Warning, match="bad.ppm") as caught:
        summary = parapara.convert(
            "in",
            "out",
            to="gif",
            progress=lambda result: heard.append((threading.get_ident(), result)),
        )
    assert caught[0].message.kind == "malformed" and caught[0].filename == __file__
    assert {thread for thread, _ in heard} == {threading.get_ident()}
    statuses = {result.path.name: result.status for _, result in heard}
    assert statuses == {
        "000.ppm": "written",
        "001.ppm": "written",
        "002.ppm": "written",
        "bad.ppm": "failed",
        "readme.txt": "passed_over",
    }
    counts = [result.done for _, result in heard]
    assert counts == sorted(counts) and all(
        result.total in (None, 5) for _, result in heard
    )
    assert (
        summary.written,
        summary.failed,
        [failure.path.name for failure in summary.failures],
    ) == (3, 1, ["bad.ppm"])
    assert Path("out/000.gif").read_bytes() == parapara.open("note.ppm").convert("gif")

    Path("in/bad.ppm").unlink()
    assert (
        str(parapara.convert(Path("in").glob("*.ppm"), "out", to="gif"))
        == "0 converted, 3 already done"
    )


def test_the_total_arrives_and_is_reached():
    fill(150)
    heard = []

    def hear(result):
        # The work can run only so far ahead, so the count comes in time for its last reports.
        time.sleep(0.5 if not heard else 0)
        heard.append(result)

    parapara.convert("in", "out", thumbnail=True, progress=hear, threads=1)
    assert (heard[-1].done, heard[-1].total) == (150, 150)


def test_one_file_raises_and_nothing_to_do_warns():
    parapara.convert("note.ppm", "a.gif")
    with pytest.raises(FileExistsError, match="`force=True`"):
        parapara.convert("note.ppm", "a.gif")
    with pytest.raises(FileNotFoundError):
        parapara.convert("missing", "out")
    with pytest.raises(ValueError, match="no input"):
        parapara.convert([], "out")
    with pytest.raises(ValueError, match="`author` is empty"):
        parapara.convert(".", "out", author=[])
    with pytest.warns(parapara.Warning, match="nothing was converted"):
        parapara.convert(".", "out", author="nobody")


def test_an_exception_in_the_callback_stops_the_batch_and_the_next_call_carries_on():
    fill(300)

    def stop(result):
        # The engine can be called from here.
        raise LookupError(parapara.open(result.path).format)

    with pytest.raises(LookupError, match="ppm"):
        parapara.convert("in", "out", thumbnail=True, progress=stop)
    done = len(files_in("out"))
    assert 0 < done < 300 and not list(Path().rglob("*.tmp"))
    summary = parapara.convert("in", "out", thumbnail=True)
    assert (summary.skipped, summary.written) == (done, 300 - done)


def script(line):
    return [sys.executable, "-c", f"import parapara; {line}"]


@pytest.mark.parametrize(
    ("command", "status"),
    [
        (script(f"parapara.convert('in', 'out', **{ENDLESS})"), -signal.SIGINT),
        (
            script("parapara.convert('in', 'all.mp4', join=True, scale=8, loops=300)"),
            -signal.SIGINT,
        ),
        (
            [
                PROGRAM,
                "convert",
                "in",
                "-o",
                "out",
                *(f"--{name}={value}" for name, value in ENDLESS.items()),
            ],
            130,
        ),
    ],
)
def test_ctrl_c_leaves_no_partial_file(command, status):
    fill(40)
    before = files_in()
    child = subprocess.Popen(command, stderr=subprocess.PIPE)
    try:
        while not list(Path().glob("*.tmp")) + list(Path().glob(".*.tmp")):
            assert child.poll() is None, child.stderr.read()
            time.sleep(0.01)
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == status
    finally:
        child.kill()
    assert files_in() == before


def test_a_full_disk_is_raised():
    fill(3)
    Path("full").symlink_to("/dev/full")
    with pytest.raises(OSError, match="free some space"):
        parapara.convert("note.ppm", "full", to="gif")


def test_other_threads_run_meanwhile_and_a_signal_stops_one_conversion():
    def interrupt():
        time.sleep(0.2)
        signal.raise_signal(signal.SIGINT)

    # With the GIL held, the thread would not get to send its signal.
    note, thread = parapara.open("note.ppm"), threading.Thread(target=interrupt)
    with pytest.raises(KeyboardInterrupt):
        thread.start()
        note.convert(**ENDLESS)
    thread.join()


def test_threads_share_a_file():
    rom, frames = parapara.open("game.nds"), parapara.open("note.ppm").frames()
    expected = list(frames)

    def work(number):
        rom[f"data/a.narc/{number % 2}"] = b"same"
        return rom["data/a.narc"][number % 2].read(decompressed=True), frames[
            number % 12
        ]

    with ThreadPoolExecutor(6) as pool:
        assert (
            list(pool.map(work, range(48)))
            == [(b"same", frame) for frame in expected] * 4
        )


def as_gif(path):
    return parapara.open(path).convert("gif")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_can_use_the_engine():
    expected = as_gif("note.ppm")
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(as_gif, ["note.ppm"] * 2).get(60) == [expected] * 2
        with pytest.raises(FileNotFoundError):
            pool.map_async(as_gif, ["missing"]).get(60)


def test_a_card_is_listed_as_by_the_program():
    card = SAMPLES / "card"
    for function, command in [
        (parapara.card_list, "list"),
        (parapara.card_authors, "authors"),
    ]:
        lines = map(json.loads, program("card", command, card, "--json").splitlines())
        assert (
            function(card)
            == [line for line in lines if line.get("format") != "gif"]
            != []
        )
    assert parapara.card_list(card, author="nobody") == []
    with pytest.raises(FileNotFoundError):
        parapara.card_list("missing")


def test_a_new_note_is_added_to_a_card():
    shutil.copytree(SAMPLES / "card", "card")
    note = make_note(author="Newcomer", id="5123456000ABCDEF")
    with pytest.warns(parapara.Warning, match="sign"):
        planned = parapara.card_add("card", note, dry_run=True)
    assert not planned[0].exists()
    with pytest.warns(parapara.Warning, match="sign"):
        assert parapara.card_add("card", parapara.open(note)) == planned
    assert planned[0].read_bytes() == note
    assert [
        row["author"] for row in parapara.card_list("card", sort=["author", "date"])
    ].count("Newcomer") == 1


def test_deleted_notes_are_recovered():
    expected = [
        json.loads(line)
        for line in program(
            "recover", SAMPLES / "card.img", "-o", "found", "--json"
        ).splitlines()
    ]
    shutil.rmtree("found")
    assert parapara.recover(SAMPLES / "card.img", "found") == expected
    assert len(files_in("found")) > 1


def test_a_list_of_one_is_a_batch():
    Path("bad.ppm").write_bytes(Path("note.ppm").read_bytes()[:2000])
    assert parapara.convert(["note.ppm"], "out", to="gif").written == 1
    assert parapara.convert(Path().glob("n*.ppm"), "out", to="gif").skipped == 1
    with pytest.warns(parapara.Warning, match="bad.ppm"):
        assert parapara.convert(["bad.ppm"], "out", to="gif").failed == 1
    assert files_in("out") == ["note.gif"]
    with pytest.warns(parapara.Warning, match="is one file"):
        parapara.convert("note.ppm", Path("videos/"), to="gif")

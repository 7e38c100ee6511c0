"""The example for Dask, on a local cluster of several processes."""

import importlib
import os
import signal
import subprocess
import sys
import threading
import time
import zipfile
from pathlib import Path

import pyarrow.parquet as pq
from conftest import ROOT, files_in, make_note
from distributed import Client, LocalCluster

EXAMPLES = ROOT / "bindings/python/examples"


def write_zips(count, each):
    """Zips of the same names in two folders, with notes of the same names. Gives the notes' paths."""
    notes, paths = [make_note(24, seed) for seed in range(each)], []
    for number in range(count):
        path = Path(f"zips/{number % 2}/{number // 2}.zip").absolute()
        path.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("readme.txt", "not ours")
            for index, note in enumerate(notes):
                archive.writestr(f"{index}.ppm", note)
                paths.append(f"{path}/{index}.ppm")
    return sorted(paths)


def writer_of_a_video(workers):
    """Stops a worker that is halfway through a video, and gives its process."""
    while True:
        for process in workers:
            os.kill(process, signal.SIGSTOP)
            if any(
                ".tmp" in os.path.realpath(link)
                for link in Path(f"/proc/{process}/fd").iterdir()
            ):
                return process
            os.kill(process, signal.SIGCONT)
        time.sleep(0.005)


def test_every_note_is_found_once_although_a_worker_is_killed(monkeypatch):
    paths, killed = write_zips(8, 10), []
    monkeypatch.syspath_prepend(EXAMPLES)
    example = importlib.import_module("dask_catalogue")
    cluster = LocalCluster(
        n_workers=3, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        workers = list(client.run(os.getpid).values())

        def kill():
            while len(list(Path("videos").rglob("*.mp4"))) < 5:
                time.sleep(0.005)
            killed.append(writer_of_a_video(workers))
            os.kill(killed[0], signal.SIGKILL)

        threading.Thread(target=kill, daemon=True).start()
        example.run(client, Path("zips"), Path("videos"), Path("notes.parquet"))
    assert killed and len(set(workers)) == 3

    rows = pq.read_table("notes.parquet").to_pylist()
    assert sorted(row["path"] for row in rows) == paths
    videos = [
        str(Path("videos", name).absolute())
        for name in files_in("videos")
        if not name.endswith(".tmp")
    ]
    assert sorted(row["video"] for row in rows) == videos
    assert {(row["author"], row["seconds"], row["error"]) for row in rows} == {
        ("Tester", 2.0, None)
    }
    # Copies of a note give the same video, so none was cut short.
    assert len({(row["sha256"], Path(row["video"]).read_bytes()) for row in rows}) == 10


def test_the_script_lists_what_failed_and_can_be_run_again():
    paths = write_zips(1, 2)
    Path("zips/broken.zip").write_bytes(b"PK\3\4 cut")
    with zipfile.ZipFile("zips/0/0.zip", "a") as archive:
        archive.writestr("cut.ppm", make_note()[:2000])
    for _ in range(2):
        subprocess.run(
            [
                sys.executable,
                EXAMPLES / "dask_catalogue.py",
                "zips",
                "videos",
                "a.parquet",
            ],
            check=True,
        )
        rows = pq.read_table("a.parquet").to_pylist()
        assert sorted(row["path"] for row in rows if row["video"]) == paths
        assert sorted(Path(row["path"]).name for row in rows if row["error"]) == [
            "broken.zip",
            "cut.ppm",
        ]

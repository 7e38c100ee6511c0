"""Converts the notes in a folder of zip files on a Dask cluster, and lists them all in one Parquet file.

    python dask_catalogue.py ZIPS VIDEOS catalogue.parquet [tcp://SCHEDULER:8786]

With no scheduler, it starts one process for each core. It needs `pip install "dask[distributed]" pyarrow`.
"""

import sys
from pathlib import Path
from typing import Any

import parapara
import pyarrow as pa
import pyarrow.parquet as pq
from distributed import Client, as_completed

TEXTS = ["path", "sha256", "author", "id", "root_id", "modified", "video", "error"]
SCHEMA = pa.schema(
    [(name, pa.string()) for name in TEXTS] + [("seconds", pa.float64())]
)


def convert_zip(archive: Path, videos: Path) -> list[dict[str, Any]]:
    """Gives a row for each note, and for each file that failed. Doing it twice does no harm: what is done is skipped."""
    rows = {}

    def add(result: parapara.Result) -> None:
        if result.status != "passed_over":
            rows[str(result.path)] = {
                "path": str(result.path),
                "video": result.output and str(result.output),
                "error": result.error and str(result.error),
            }

    # Dask runs one task on each core, so each takes one thread.
    try:
        parapara.convert(archive, videos, only="notes", threads=1, progress=add)
        notes = parapara.card_list(archive)
    except parapara.Error as error:
        if error.kind == "io":
            raise
        return [{"path": str(archive), "error": str(error)}]
    for note in notes:
        rows.setdefault(note["path"], {}).update(note)
    return list(rows.values())


def run(client: Client, zips: Path, videos: Path, catalogue: Path) -> None:
    """Dask gives the zips of a worker that dies to another, and each zip's rows are written once."""
    archives = sorted(zips.absolute().rglob("*.zip"))
    folders = [
        videos.absolute() / path.relative_to(zips.absolute()).with_suffix("")
        for path in archives
    ]
    finished = as_completed(client.map(convert_zip, archives, folders, pure=False))
    unfinished = catalogue.with_name(f"{catalogue.name}.part")
    with pq.ParquetWriter(unfinished, SCHEMA) as writer:
        for task in finished:
            writer.write_table(pa.Table.from_pylist(task.result(), SCHEMA))
    unfinished.replace(catalogue)


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    with (
        Client(sys.argv[4])
        if sys.argv[4:]
        else Client(threads_per_worker=1, dashboard_address=None) as client
    ):
        run(client, *map(Path, sys.argv[1:4]))

"""List a class in shards on a Dask cluster.

    python run_shards.py --shards 64 --folder out -- 'Cycle(Set(Z, card >= 1))' -n 28

Everything after `--` goes to `polya list`. Each shard appears in the folder only when it is
complete, so a rerun does just the missing ones. Joined in the order of their names, the shards
are the whole listing. On several machines, polya and the folder must be reachable from each.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from distributed import Client, LocalCluster, as_completed


def shard_path(folder: Path, shard: int, shards: int) -> Path:
    return folder / f"shard-{shard:0{len(str(shards))}}-of-{shards}.txt"


def write_shard(polya: str, query: list[str], folder: Path, shard: int, shards: int) -> str:
    """Write one shard. Return polya's message if it fails, and else an empty text."""
    path = shard_path(folder, shard, shards)
    flags = ["--shard", f"{shard}/{shards}", "--threads", "1", "--output"]
    # An interrupted polya keeps what it has written, so the shard gets its name only here.
    with tempfile.TemporaryDirectory(dir=folder, prefix=".draft-") as drafts:
        draft = Path(drafts, path.name)
        done = subprocess.run(
            [polya, "list", *query, *flags, str(draft)],
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode:
            return done.stderr or f"polya ended with status {done.returncode}"
        os.replace(draft, path)
    return ""


def claim_folder(folder: Path, query: list[str], shards: int) -> None:
    """Refuse a folder that holds the shards of another query, which would be skipped wrongly."""
    folder.mkdir(parents=True, exist_ok=True)
    files = {word: Path(word).read_bytes().hex() for word in query if os.path.isfile(word)}
    manifest = folder / ".query.json"
    wanted = json.dumps({"query": query, "shards": shards, "files": files})
    if manifest.exists() and manifest.read_text() != wanted and any(folder.glob("shard-*")):
        sys.exit(f"{folder} holds the shards of another query; choose another --folder")
    manifest.write_text(wanted)


def connect(scheduler: str | None, workers: int) -> Client:
    if scheduler:
        return Client(scheduler)
    cluster = LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    return Client(cluster)


def positive(text: str) -> int:
    if not text.isdigit() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text} is not a positive whole number")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--shards", type=positive, default=16)
    parser.add_argument("--folder", type=Path, required=True)
    parser.add_argument("--scheduler", help="a scheduler's address; default: a local cluster")
    parser.add_argument("--workers", type=positive, default=os.cpu_count() or 1)
    parser.add_argument("--polya", default="polya", help="the program, as the workers find it")
    parser.add_argument("query", nargs="+")
    options = parser.parse_args()

    folder, shards = options.folder.resolve(), options.shards
    query = [os.path.abspath(word) if os.path.isfile(word) else word for word in options.query]
    polya = os.path.abspath(options.polya) if os.sep in options.polya else options.polya
    try:
        claim_folder(folder, query, shards)
        missing = [i for i in range(1, shards + 1) if not shard_path(folder, i, shards).exists()]
        print(f"{shards - len(missing)} of {shards} shards are there already", file=sys.stderr)
        if not missing:
            return
        with connect(options.scheduler, options.workers) as client:
            tasks = [
                client.submit(write_shard, polya, query, folder, shard, shards, pure=False)
                for shard in missing
            ]
            for task in as_completed(tasks):
                if message := task.result():
                    sys.exit(message)
    except OSError as error:
        sys.exit(f"{error}; check --polya, --folder and --scheduler")


if __name__ == "__main__":
    main()

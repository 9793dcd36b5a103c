"""The Dask driver on two workers, one of which is killed midway. usage: cluster_test.py POLYA"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

DRIVER = Path(__file__).resolve().parent.parent / "examples/cluster/run_shards.py"
QUERY = ["Cycle(Set(Z, card >= 1))", "-n", "25"]
SHARDS = 150


def driver(polya, folder, query):
    options = ["--polya", polya, "--folder", folder, "--shards", str(SHARDS), "--workers", "2"]
    command = [sys.executable, DRIVER, *options, "--", *query]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def kill_a_worker(run, folder):
    deadline = time.monotonic() + 120
    while len(list(folder.glob("shard-*"))) < 5:
        assert run.poll() is None and time.monotonic() < deadline, "no shards appear"
        time.sleep(0.005)
    children = psutil.Process(run.pid).children()
    next(child for child in children if "spawn_main" in " ".join(child.cmdline())).kill()
    assert len(list(folder.glob("shard-*"))) < SHARDS, "the worker was killed too late"


def main():
    polya = sys.argv[1]
    whole = subprocess.run([polya, "list", *QUERY], capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run = driver(polya, folder, QUERY)
        kill_a_worker(run, folder)
        errors = run.communicate(timeout=240)[1]
        assert run.returncode == 0, errors
        shards = sorted(folder.glob("shard-*"))
        assert b"".join(shard.read_bytes() for shard in shards) == whole

        untouched = shards[0].stat().st_mtime_ns
        shards[7].unlink()
        assert f"{SHARDS - 1} of {SHARDS}" in driver(polya, folder, QUERY).communicate()[1]
        assert b"".join(shard.read_bytes() for shard in shards) == whole
        assert shards[0].stat().st_mtime_ns == untouched

        assert "another query" in driver(polya, folder, ["Z", "-n", "1"]).communicate()[1]
    print("cluster: 1 passed, 0 failed")


if __name__ == "__main__":
    main()

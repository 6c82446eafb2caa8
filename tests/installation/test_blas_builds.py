"""Results do not depend on the threads, with either threaded build of OpenBLAS."""

import os
from pathlib import Path

import pytest


@pytest.mark.extended
@pytest.mark.parametrize("build", ["pthread", "openmp"])
def test_any_number_of_threads_gives_the_same_bytes(lab, build):
    [folder] = Path("/usr/lib").glob(f"*/openblas-{build}")
    config = lab.config(seeds=6, sweep={"k": 100, "q": 1},
                        matrices=[{"generator": "spectrum", "rows": 700, "noise": 0.01}],
                        algorithms=[{"method": ["rsvd", "block_krylov", "interpolative"]}])
    results = []
    for threads in (1, 2, 3):
        lab.call("run", config, "--out", "out", "--fresh", "--no-report", "--threads", threads,
                 env={**os.environ, "LD_LIBRARY_PATH": str(folder), "SKETCHLAB_CACHE_MB": "0"})
        results.append(lab.reproducible_bytes())
    manifest = (lab.out / "manifest.json").read_text()
    assert ("USE_OPENMP" in manifest) == (build == "openmp")
    assert results[0] == results[1] == results[2]

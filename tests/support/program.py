"""Drives the built program in a scratch folder, as a user would."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sketchlab._tables import EXACT

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("SKETCHLAB_BUILD", "build")
PROGRAM = BUILD / "sketchlab"
PLANTED = BUILD / "sketchlab_planted"


def listed(kind, task=None):
    lines = subprocess.check_output([PROGRAM, "list", kind], text=True).splitlines()
    return [words[0] for words in map(str.split, lines) if task is None or words[1] == task]


METHODS = listed("methods", "low_rank")
SKETCHES = listed("sketches")
DISTRIBUTIONS = listed("distributions")
DRAWN = [name for name in DISTRIBUTIONS if name != "deim"]
SMALL = {
    "seeds": 6,
    "matrices": [{"name": "a", "generator": "spectrum", "rows": 40, "cols": 30}],
    "algorithms": [{"method": "rsvd"}],
    "sweep": {"k": [3, 5], "p": 4},
}


def read_exactly(path):
    return pd.read_csv(path, low_memory=False, **EXACT)


class Lab:
    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "out"

    def call(self, *arguments, status=0, program=PROGRAM, **options):
        done = subprocess.run([program, *map(str, arguments)], cwd=self.folder, text=True,
                              capture_output=True, timeout=300, **options)
        assert status in (None, done.returncode), done.stdout + done.stderr
        return done

    def peak_megabytes(self, *arguments, program="sketchlab", status=0):
        """Through a small interpreter, since a child's peak starts from its parent's memory."""
        if BUILD.name != "build":
            pytest.skip("a sanitizer takes memory of its own")
        script = ("import resource, subprocess, sys; status = subprocess.call(sys.argv[1:]); "
                  "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss); sys.exit(status)")
        done = self.call("-c", script, BUILD / program, *arguments, program=sys.executable,
                         status=status)
        return int(done.stdout.split()[-1]) / 1000

    def config(self, text=None, **sections):
        """Writes the text, or else SMALL with these sections replaced. None removes one."""
        merged = {key: value for key, value in {**SMALL, **sections}.items() if value is not None}
        return self.write("c.yaml", json.dumps(merged) if text is None else text)

    def write(self, name, content):
        data = content if isinstance(content, bytes) else content.encode()
        (self.folder / name).write_bytes(data)
        return name

    def run(self, *flags, status=0, program=PROGRAM, text=None, **sections):
        return self.call("run", self.config(text, **sections), "--out", "out", "--no-report",
                         *flags, status=status, program=program)

    def run_on(self, matrix, *flags, **options):
        np.save(self.folder / "a.npy", matrix)
        return self.run(*flags, matrices=[{"file": "a.npy"}], **options)

    def run_task(self, task, matrix, *algorithms, **sections):
        """On an array or an entry. Returns the trials."""
        entry = matrix if isinstance(matrix, dict) else {"file": self.array("a", matrix)}
        self.run("--fresh", task=task, matrices=[entry], algorithms=algorithms,
                 **{"sweep": None, **sections})
        return self.table("trials")

    def refusal(self, task, entry, *algorithms):
        return self.run(status=2, task=task, matrices=[entry], algorithms=algorithms,
                        sweep=None).stderr

    def array(self, name, content):
        np.save(self.folder / f"{name}.npy", content)
        return f"{name}.npy"

    def verdicts(self, guarantee):
        return self.table("verdicts").query("guarantee == @guarantee")

    def parts(self, trial, *names):
        """Those files of one row of trials.csv, with a single column as a vector."""
        self.call("replay", "out", "--cell", trial.cell, "--seed", trial.seed, "--save", "saved")
        found = [self.part(name) for name in names]
        return [part[:, 0] if part.shape[1:] == (1,) else part for part in found]

    def table(self, name):
        return read_exactly(self.out / f"{name}.csv")

    def reproducible_bytes(self):
        return [(self.out / f"{name}.csv").read_bytes()
                for name in ("trials", "summary", "verdicts")]

    def matrix(self, **entry):
        self.call("export", self.config(matrices=[{"name": "m", **entry}]), "m", "m.npy")
        return np.load(self.folder / "m.npy")

    def read(self, content, name="input"):
        """The matrix that the program takes a file for."""
        return self.matrix(file=self.write(name, content))

    def inspect(self, path, *options):
        return json.loads(self.call("inspect", path, "--json", *options).stdout)

    def notes(self, path, *options):
        return "\n".join(self.inspect(path, *options)["notes"])

    def saved(self, trial):
        """The matrix, and the factors of one row of trials.csv."""
        self.call("replay", "out", "--cell", trial.cell, "--seed", trial.seed, "--save", "saved")
        return [np.load(self.folder / "saved" / f"{name}.npy")
                for name in ("matrix", "left", "right")]

    def part(self, name):
        """Another file that the last call of `saved` wrote."""
        return np.load(self.folder / "saved" / f"{name}.npy")


def built_against_installation(lab, project):
    """The build folder of that CMake project. The installation is moved, as a module would be."""
    if BUILD.name != "build":
        pytest.skip("a library built for a sanitizer links into no plain program")
    lab.call("--install", BUILD, "--prefix", "first", program="cmake")
    prefix = (lab.folder / "first").rename(lab.folder / "a prefix")
    lab.call("-S", project, "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
             program="cmake")
    lab.call("--build", "build", program="cmake")
    return lab.folder / "build"


def write_bed(lab, calls, labels=""):
    """People by SNPs, with NaN for a missing call. Writes g.bed, g.bim, g.fam and g.pop."""
    people, snps = calls.shape
    codes = np.zeros((snps, -(-people // 4) * 4), dtype=np.uint8)
    codes[:, :people] = np.select([calls == 2, calls == 1, calls == 0], [0, 2, 3], 1).T
    lab.write("g.fam", "".join(f"f p{i} 0 0 0 -9\n" for i in range(people)))
    lab.write("g.bim", "".join(f"{1 + j // 50} s{j} 0 {j} A C\n" for j in range(snps)))
    lab.write("g.pop", "\n".join(labels))
    packed = codes.reshape(snps, -1, 4) @ np.array([1, 4, 16, 64], dtype=np.uint8)
    return lab.write("g.bed", b"\x6c\x1b\x01" + packed.tobytes())


def with_singular_values(rows, cols, values, field=float):
    random = np.random.default_rng(0)

    def basis(size):
        block = random.normal(size=(size, len(values)))
        return np.linalg.qr(block + 1j * random.normal(size=block.shape) if field is complex
                            else block)[0]

    return basis(rows) * values @ basis(cols).conj().T


def psd_with_eigenvalues(size, values, field=float):
    root = with_singular_values(size, len(values), np.sqrt(values), field)
    return root @ root.conj().T


def singular_values(matrix):
    return np.linalg.svd(matrix, compute_uv=False)

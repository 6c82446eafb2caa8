"""Runs every linter, and fails if any finds something.

clang-tidy takes the translation units of the build. One that passed is skipped until a file that
it includes, its flags or the checks change.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "sketchlab-lint"


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def project_files(*patterns: str) -> list[str]:
    listed = output_of("git", "ls-files", "-zco", "--exclude-standard", *patterns).split("\0")
    return [name for name in listed if (ROOT / name).is_file()]


def portable_flags(command: str) -> list[str]:
    """Without the precompiled header and the warning options, which are GCC's own."""
    words = iter(shlex.split(command)[1:])
    flags = []
    for word in words:
        if word == "-isystem":
            flags += [word, next(words)]
        elif word.startswith(("-D", "-I", "-std=")):
            flags.append(word)
    return flags


def included_files(unit: str, flags: list[str]) -> list[Path]:
    rule = output_of("c++", "-M", "-MT", "unit", *flags, unit).replace("\\\n", " ")
    # -MM would leave out a header of ours that Highway's own headers include.
    paths = {Path(name).resolve() for name in shlex.split(rule)[1:]}
    return sorted(path for path in paths if ROOT in path.parents)


def tidy_unit(entry: dict[str, str]) -> tuple[bool, list[Path]]:
    """Whether the unit is clean, and the files that it covers."""
    unit, flags = entry["file"], portable_flags(entry["command"])
    files = included_files(unit, flags)
    checks = ROOT / ".clang-tidy"
    parts = [output_of("clang-tidy", "--version"), checks.read_text(), *flags]
    parts += [f"{path}\n{path.read_text()}" for path in files]
    passed = CACHE / hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()
    if passed.exists():
        return True, files
    command = ["clang-tidy", "--quiet", f"--config-file={checks}", unit, "--", *flags]
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode == 0:
        passed.touch()
    else:
        print(result.stdout, flush=True)
    return result.returncode == 0, files


def clang_tidy(sources: list[str]) -> bool:
    CACHE.mkdir(parents=True, exist_ok=True)
    entries = [entry for entry in json.loads((BUILD / "compile_commands.json").read_text())
               if "/Unity/" in entry["file"] or BUILD not in Path(entry["file"]).parents]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(tidy_unit, entries))
    covered = {path for _, files in results for path in files}
    missed = [name for name in sources if ROOT / name not in covered]
    for name in missed:
        print(f"{name}: no target builds or includes it")
    return all(clean for clean, _ in results) and not missed


def succeeds(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT).returncode == 0


def main() -> int:
    cpp, python = project_files("*.cpp", "*.h"), project_files("*.py")
    typed = [name for name in python if not name.startswith("tests/")]
    outcomes = {
        "clang-format": succeeds("clang-format", "--dry-run", "--Werror", *cpp),
        "flake8": succeeds(sys.executable, "-m", "flake8", *python),
        "mypy": succeeds(sys.executable, "-m", "mypy", *typed),
        "shellcheck": succeeds("shellcheck", "dev", ".ci/run", *project_files("*.bash")),
        "clang-tidy": clang_tidy(cpp),
    }
    for linter, clean in outcomes.items():
        print(f"{linter}: {'clean' if clean else 'FAILED'}")
    return 0 if all(outcomes.values()) else 1


if __name__ == "__main__":
    sys.exit(main())

"""Builds a wheel that carries the libraries of its program, and their licences.

The arguments are the folder for the wheel, and the Debian packages that the program is built with.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMON_LICENSES = Path("/usr/share/common-licenses")
NOTICE = """\
Sketchlab's source is under the BSD-3-Clause licence: see LICENSE.

The program sketchlab/bin/sketchlab links FFTW, which is under the GNU GPL, version 2 or later, and
libraries under the Apache License 2.0, which only version 3 admits. So the program as a whole is
under the GNU GPL, version 3 or later: see common-licenses/GPL-3. Whoever passes this wheel on must
also offer the source of Sketchlab and of the libraries.

The wheel holds code from these source packages of {system}.
It is unchanged but for the names and search paths of the shared libraries. The notices are in
libraries/.

{packages}
"""


def output_of(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}dev: {' '.join(map(str, command))} failed")
    return done.stdout


def run_module(*words: object) -> None:
    output_of(sys.executable, "-m", *words)


def bundled_packages(plain: Path, repaired: Path) -> set[str]:
    """Those that own the libraries which auditwheel copied, each with a hash in its name."""
    loaded = {Path(path).resolve() for path in
              re.findall(r"=> (/\S+)", output_of("ldd", plain / "sketchlab" / "bin" / "sketchlab"))}
    by_stem = {path.name.partition(".")[0]: path for path in loaded}
    return {output_of("dpkg-query", "--search", f"*{str(by_stem[stem]).removeprefix('/usr')}")
            .partition(":")[0]
            for stem in (re.sub(r"-[0-9a-f]{8}\..*", "", library.name)
                         for library in (repaired / "sketchlab.libs").iterdir())}


def add_licences(folder: Path, packages: set[str]) -> None:
    for part in ("libraries", "common-licenses"):
        (folder / part).mkdir()
    sources, cited = set(), {"GPL-3"}
    for package in sorted(packages):
        name, version = output_of("dpkg-query", "--show", "--showformat",
                                  "${source:Package} ${source:Version}\n", package).split()[:2]
        sources.add(f"  {name} {version}")
        notice = Path("/usr/share/doc", package, "copyright").read_text("utf-8", "replace")
        (folder / "libraries" / name).write_text(notice, "utf-8")
        cited |= set(re.findall(r"common-licenses/([\w.+-]*\w)", notice))
    for path in COMMON_LICENSES.iterdir():
        if path.name in cited:
            shutil.copyfile(path, folder / "common-licenses" / path.name)
    system = output_of("sh", "-c", '. /etc/os-release && echo "$PRETTY_NAME"').strip()
    (folder / "NOTICE").write_text(NOTICE.format(system=system,
                                                 packages="\n".join(sorted(sources))))


def unpacked(folder: Path) -> Path:
    run_module("wheel", "unpack", "--dest", folder, *folder.glob("*.whl"))
    return next(path for path in folder.iterdir() if path.is_dir())


def main() -> None:
    target, packages = Path(sys.argv[1]), set(sys.argv[2:])
    with tempfile.TemporaryDirectory() as scratch:
        plain, repaired = Path(scratch, "plain"), Path(scratch, "repaired")
        run_module("pip", "wheel", "--no-deps", "--wheel-dir", plain,
                   f"--config-settings=build-dir={target}-build", ROOT)
        run_module("auditwheel", "repair", "--wheel-dir", repaired, *plain.glob("*.whl"))
        tree = unpacked(repaired)
        add_licences(next(tree.glob("*.dist-info")) / "licenses",
                     packages | bundled_packages(unpacked(plain), tree))
        shutil.rmtree(target, ignore_errors=True)
        target.mkdir(parents=True)
        run_module("wheel", "pack", "--dest-dir", target, tree)
    print(*target.glob("*.whl"))


if __name__ == "__main__":
    main()

"""As a user of Python who has no checkout. The libraries come from PyPI, at their newest."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from PIL import Image
from program import ROOT

pytestmark = pytest.mark.extended
# It lies in a folder with a plotting.py of its own, as many researchers' scripts do.
STUDY = """
import numpy as np
import sketchlab

def mine(a, rng, k, shift):
    basis = np.linalg.qr(a @ rng.normal(size=(a.shape[1], k)) + shift)[0]
    return basis, basis.T @ a

x = np.random.default_rng(0).normal(size=(80, 60))
results = sketchlab.run({
    "seeds": 50,
    "matrices": [{"name": "data", "array": x}],
    "algorithms": [{"method": "rsvd", "k": 10},
                   {"name": "mine", "method": mine, "k": 10, "parameters": {"shift": [0, 0.5]}}]})
assert np.allclose(results.trials.sigma_k1, np.linalg.svd(x, compute_uv=False)[10])
assert len(results.summary.query("metric == 'spectral_ratio' and trials == 50")) == 3
results.plot(x="matvecs", y="spectral_ratio").savefig("figure.pdf")
results.assert_passed()
results.save_baseline("baseline.json")
sketchlab.compare("baseline.json", results).assert_passed()
assert "site-packages" in sketchlab.__file__
"""


def call(*words, status=0, **options):
    clean = {name: value for name, value in os.environ.items()
             if name not in ("PYTHONPATH", "SKETCHLAB_PYTHON", "SKETCHLAB_PROGRAM")}
    done = subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, env=clean | options.pop("env", {}), **options)
    assert done.returncode == status, done.stdout
    return done.stdout


def use_installation(folder, *inside):
    """`folder` holds the virtual environment. `inside` starts a command there."""
    (folder / "study.py").write_text(STUDY)
    (folder / "plotting.py").write_text("raise ImportError('the user\\'s own module')")
    call(*inside, "venv/bin/python", "-W", "error::DeprecationWarning", "study.py", cwd=folder)
    printed = call(*inside, "venv/bin/sketchlab", "run", "quickstart", cwd=folder)
    assert "site-packages/sketchlab/configs/quickstart.yaml" in printed and " 0 fail" in printed
    assert "Warning" not in printed
    assert (folder / "results" / "quickstart" / "report.html").stat().st_size > 100_000


# With the extension that each is converted to.
FORMATS = {"x.mat": "mtx", "x.h5": "npy", "x.npz": "mtx", "x.jpg": "png", "x.tif": "npy",
           "x.vcf": "bed"}


def write_formats(folder):
    """Each holds a matrix with the Frobenius norm 4."""
    a = np.ones((4, 4))
    scipy.io.savemat(folder / "x.mat", {"A": a})
    scipy.sparse.save_npz(folder / "x.npz", scipy.sparse.csr_matrix(a))
    with h5py.File(folder / "x.h5", "w") as file:
        file["A"] = a
    for name in ("x.jpg", "x.tif"):
        Image.fromarray(a.astype(np.uint8)).save(folder / name, **{"quality": 100} if "jpg" in name
                                                 else {})
    header = "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT p q\n"
    sites = "".join(f"1 {j + 1} s{j} A C . . . GT 0/0 1/1\n" for j in range(4))
    (folder / "x.vcf").write_text("##fileformat=VCFv4.2\n" + (header + sites).replace(" ", "\t"))


def norm_of(name, folder, *inside):
    printed = call(*inside, "venv/bin/sketchlab", "inspect", name, "--json", cwd=folder)
    return json.loads(printed)["frobenius_norm"]


@pytest.fixture
def repository(tmp_path):
    """The files as they are now, committed or not."""
    names = call("git", "ls-files", "-zco", "--exclude-standard", cwd=ROOT).split("\0")
    folder = tmp_path / "repository"
    for name in filter(lambda name: name and os.path.lexists(ROOT / name), names):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name, follow_symlinks=False)
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for words in (["init", "-b", "main"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        call(*git, *words)
    return folder


def test_pip_installs_from_a_git_url_also_without_the_optional_libraries(tmp_path, repository):
    call(sys.executable, "-m", "venv", tmp_path / "venv")
    without = [f"-DSKETCHLAB_WITH_{name}=OFF" for name in "HDF5 HTSLIB JPEG MATIO TIFF ZIP".split()]
    call(tmp_path / "venv" / "bin" / "pip", "install", f"git+{repository.as_uri()}", "h5py",
         env={"CMAKE_ARGS": " ".join(without)})
    shutil.rmtree(repository)
    use_installation(tmp_path)
    write_formats(tmp_path)
    for name, extension in FORMATS.items():
        result = f"converted.{extension}"
        refusal = call("venv/bin/sketchlab", "inspect", name, cwd=tmp_path, status=2)
        assert "is not built in, for lack of" in refusal
        command = refusal.rpartition("sparse: " if "npz" in name else "Convert it with: ")[2]
        call("sh", "-c", re.sub("DATASET|VARIABLE", "A", command), cwd=tmp_path,
             env={"PATH": f"{tmp_path}/venv/bin:/usr/bin"})
        assert norm_of(result, tmp_path) == pytest.approx(4)
        (tmp_path / result).unlink()


def test_a_build_names_all_missing_libraries_at_once(tmp_path):
    printed = call("cmake", "-S", ROOT, "-B", tmp_path, "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON",
                   env={"PKG_CONFIG_LIBDIR": str(tmp_path)}, status=1)
    assert printed.count("CMake Error") == 1
    assert re.search("apt-get install libtbb-dev libfftw3-dev .* libyaml-cpp-dev", printed)


def test_the_wheel_runs_in_a_bare_root_and_states_its_licences(tmp_path):
    if os.geteuid() != 0:
        pytest.skip("chroot needs root")
    wheel = call(ROOT / "dev", "wheel").splitlines()[-1]
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        [metadata, notice] = (archive.read(name).decode() for end in ("METADATA", "NOTICE")
                              for name in names if name.endswith(end))
    assert "-py3-none-manylinux" in wheel and "sketchlab/py.typed" in names
    assert "GPL-3.0-or-later" in metadata and re.search(r"^  fftw3 3\.", notice, re.M)
    for part in ("common-licenses/GPL-3", "libraries/fftw3", "libraries/openblas", "LICENSE"):
        assert any(name.endswith(f"licenses/{part}") for name in names)
    assert {name.split("/")[0].split("-")[0] for name in names} == {"sketchlab", "sketchlab.libs"}

    root, home = tmp_path / "root", tmp_path / "root" / "home"
    release = call("sh", "-c", ". /etc/os-release && echo $VERSION_CODENAME").strip()
    call("unshare", "--mount", "mmdebstrap", "--variant=apt", "--include=python3-venv", release,
         root)
    assert not re.search("blas|fftw|hdf5|libtbb|yaml|fortran|libpng", " ".join(
        path.name for path in (root / "usr" / "lib").rglob("lib*.so*")))
    call(sys.executable, "-m", "pip", "download", "--dest", home / "wheels", wheel)
    shutil.chown(home, "nobody")
    inside = ["unshare", "--mount", "sh", "-c", 'mount -t proc proc "$0/proc" && exec chroot '
              '--userspec=nobody "$0" env -i -C /home HOME=/home PATH=/usr/bin "$@"', root,
              *(f"{name}={value}" for name, value in os.environ.items() if "OPENBLAS" in name)]
    call(*inside, "python3", "-m", "venv", "venv")
    call(*inside, "venv/bin/pip", "install", "--no-index", "--find-links=wheels", "sketchlab")
    use_installation(home, *inside)
    write_formats(home)
    assert [norm_of(name, home, *inside) for name in FORMATS] == pytest.approx([4] * len(FORMATS))
    shutil.rmtree(root)

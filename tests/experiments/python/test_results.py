"""Tables, figures, verdicts and comparisons, beside those of the command line."""

import csv
import gc
import json
import pickle
import runpy
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from functions import A, config, randomized, run
from PIL import Image
from program import ROOT, SMALL

import sketchlab

EXAMPLE = ROOT / "docs" / "examples" / "pytest" / "test_accuracy.py"


def test_a_dict_a_file_and_the_command_line_agree(lab):
    lab.run()
    for given in (SMALL, lab.folder / "c.yaml"):
        results = sketchlab.run(given)
        assert (results.folder / "trials.csv").read_bytes() == (lab.out / "trials.csv").read_bytes()
    stored = sketchlab.read_results(lab.out)
    assert stored.passed and repr(stored) == repr(results)
    for name in ("summary", "trials", "verdicts"):
        table = lab.table(name).select_dtypes("number").dropna(axis="columns", how="all")
        pd.testing.assert_frame_equal(getattr(stored, name)[table.columns], table, check_exact=True)
    with open(lab.out / "trials.csv") as file:
        assert list(results.trials["spectral_error"]) == [float(row["spectral_error"])
                                                          for row in csv.DictReader(file)]
    assert len(results.summary.query("k == 5 and metric == 'spectral_ratio'")) == 1
    assert results.series.empty and {"k", "value"} <= set(results.series)


def test_an_example_by_name_with_overrides():
    results = sketchlab.run("starters/trace", overrides={"seeds": np.int64(2)})
    assert set(results.trials["seed"]) == {1, 2}
    with pytest.raises(sketchlab.ConfigError, match="overrides 'seeds=0': seeds"):
        sketchlab.run("starters/trace", overrides={"seeds": 0})


@pytest.mark.parametrize("folder", sorted((ROOT / "tests" / "release" / "results").iterdir()),
                         ids=lambda path: path.name)
def test_released_results_open(folder):
    results = sketchlab.read_results(folder)
    assert len(results.trials) == json.loads((folder / "manifest.json").read_text())["trials"]
    assert "<table" in results._repr_html_()


@pytest.mark.parametrize("name", ["007", "NA", "=a", "<b>\"é\U0001F600\\"])
def test_a_name_stays_as_it_is(name):
    results = run({"name": name, "method": randomized, "k": 3}, matrix={"name": name, "array": A})
    for table in (results.trials, results.summary, results.verdicts):
        assert {*table["matrix"], *table["algorithm"]} == {name}
    assert "<b>\"" not in results._repr_html_()


def test_the_summary_in_a_notebook():
    results = run({"method": "rsvd", "k": [2, 3]})
    median = results.trials.query("k == 3")["spectral_ratio"].median()
    assert f"<td>{median:.4g}</td>" in results._repr_html_() and "8 trials ok" in repr(results)


def test_a_figure_shows_the_table_and_keeps_its_legend(tmp_path):
    results = run({"method": "rsvd", "k": [2, 3]}, {"method": randomized, "k": [2, 3]})
    figure = results.plot(x="k", y="spectral_ratio", statistic="max", where={"k": np.arange(2, 4)})
    largest = results.trials.query("algorithm == 'randomized'").groupby("k")["spectral_ratio"].max()
    assert any(np.array_equal(line.get_ydata(), largest) for line in figure.axes[0].lines)
    figure.savefig(tmp_path / "a.png", dpi=100)
    assert Image.open(tmp_path / "a.png").height > 100 * figure.get_figheight()
    assert figure._repr_png_().startswith(b"\x89PNG") and pickle.dumps(figure)
    assert results.plot().axes and results.plot(kind="image").axes
    assert f"{largest[3]:.4g}" in results.latex(rows="k", y="spectral_ratio", statistic="max")
    assert "randomized" in results.report(tmp_path / "r.html").read_text()


@pytest.mark.parametrize("keys, message", [
    ({"x": "kk", "y": "rank"}, "did you mean 'k'"), ({"x": "k"}, "needs the key 'y'"),
    ({"x": "k", "y": "rank", "colour": "p"}, "did you mean 'color'"),
    ({"x": "k", "y": "orthogonality_loss"}, "unknown metric 'orthogonality_loss'")])
def test_a_bad_plot_is_refused(keys, message):
    with pytest.raises(sketchlab.ConfigError, match=f"^plot: .*{message}"):
        run().plot(**keys)


def test_a_failed_claim_fails_the_assertion():
    results = run(expect=[{"name": "exact", "metric": "spectral_ratio", "kind": "always",
                           "at_most": 0.9}])
    assert not results.passed
    with pytest.raises(AssertionError, match="FAIL exact"):
        results.assert_passed()


def test_the_example_passes_and_catches_a_lost_power_step():
    example = runpy.run_path(str(EXAMPLE))
    example["test_accuracy"]()
    [entry] = example["CONFIG"]["algorithms"]
    method = entry["method"]
    entry.update(name="scikit_learn",
                 method=lambda a, seed, k, p, q: method(a, seed, k, p, max(q - 1, 0)))
    with pytest.raises(AssertionError, match="WORSE .* q=2"):
        example["test_accuracy"]()


def test_the_findings_of_a_comparison(tmp_path):
    def study(p, ks):
        return run({"name": "m", "k": ks, "method": lambda a, rng, k: randomized(a, rng, k, p)},
                   seeds=40)

    base, worse = study(9, [3, 4]), study(0, 3)
    base.save_baseline(tmp_path / "b.json")
    assert sketchlab.compare(tmp_path / "b.json", base).passed
    found = sketchlab.compare(base, worse).findings
    assert list(found["change"]) == ["worse", "worse", "missing"]
    ratios = worse.trials["spectral_error"] / base.trials["spectral_error"][:40]
    assert found.query("metric == 'spectral_error'")["ratio"].item() == pytest.approx(
        np.exp(np.log(ratios).mean()), rel=1e-6)
    assert sketchlab.compare(study(9, 3), worse, tolerance="900%").passed
    with pytest.raises(sketchlab.ConfigError, match="^tolerance must be"):
        sketchlab.compare(base, worse, tolerance=-1)
    with pytest.raises(sketchlab.ConfigError, match="absent.json"):
        sketchlab.compare(tmp_path / "absent.json", base)


def test_results_are_never_taken_for_later_ones_in_their_folder(tmp_path):
    first = sketchlab.run(config(), tmp_path / "out")
    second = sketchlab.run(config(seeds=5), tmp_path / "out")
    assert len(first.trials) == 4
    with pytest.raises(sketchlab.SketchlabError, match="no longer holds these results"):
        sketchlab.compare(first, second)


def test_a_kept_folder_serves_the_command_line_and_loses_no_array(lab):
    results = sketchlab.run(config("rsvd", randomized), lab.out)
    built_in, own = results.cells["cell"]
    with pytest.raises(sketchlab.ConfigError, match="(?s)content of the input.*fresh=True"):
        sketchlab.run(config("rsvd", randomized, matrix=2 * A), lab.out)
    assert "Identical" in lab.call("replay", "out", "--cell", built_in, "--seed", 1).stdout
    assert "only Python can run it" in lab.call("replay", "out", "--cell", own, "--seed", 1,
                                                "--allow-external", status=2).stderr
    with pytest.raises(sketchlab.ConfigError, match="need the function 'randomized'"):
        sketchlab.read_results(lab.out).replay(own, 1)
    lab.call("check", "out")
    sketchlab.run(config(matrix=2 * A), lab.out, fresh=True)
    [kept] = lab.out.glob("arrays/*/*")
    np.testing.assert_array_equal(np.load(kept), 2 * A)


def test_a_temporary_folder_goes_with_its_results():
    results = run(randomized)
    folder = results.folder
    del results
    gc.collect()
    assert not folder.exists()


def test_a_command_may_run_beside_a_function(capsys):
    entry = {"method": "external", "k": 3, "command": ["sh", "-c", "echo its own words >&2"]}
    trials = sketchlab.run(config(entry, randomized, seeds=1), allow_external=True).trials
    assert list(trials["status"]) == ["error", "ok"] and "its own words" in capsys.readouterr().err


def test_the_command_starts_without_pandas():
    script = ("import sys; from sketchlab.__main__ import main; "
              "assert 'numpy' not in sys.modules; main()")
    printed = subprocess.check_output([sys.executable, "-c", script, "--version"], text=True,
                                      cwd=ROOT / "experiments" / "python")
    assert printed.startswith(f"sketchlab {sketchlab.__version__} ")


def test_all_that_is_public_has_a_docstring():
    public = [getattr(sketchlab, name) for name in sketchlab.__all__]
    public += [getattr(kind, name) for kind in (sketchlab.Results, sketchlab.Comparison)
               for name in dir(kind) if not name.startswith("_")]
    assert [one for one in public if not one.__doc__] == []

import os

import pytest
from numpy.testing import assert_allclose
from program import ROOT

from plotting.figures import chosen_plots, pages
from plotting.results import read_results


def first_figure(lab):
    results = read_results(lab.out)
    return pages(results, chosen_plots(results)[0])[0]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_quickstart_leaves_passing_verdicts_and_figures(lab):
    lab.call("run", ROOT / "configs" / "quickstart.yaml", "--out", "out")
    verdicts = lab.table("verdicts")
    assert verdicts.matrix_generator.nunique() == 4
    assert set(verdicts.verdict) == {"pass", "not_applicable"}
    assert (lab.out / "figures" / "spectral_error_vs_k.png").read_bytes().startswith(b"\x89PNG")


def test_the_lines_are_the_numbers_in_the_tables(lab):
    lab.run()
    [axes] = first_figure(lab).axes
    summary = lab.table("summary").query("metric == 'spectral_error'")
    bounds = lab.table("verdicts").groupby("guarantee").bound.apply(list)
    drawn = [line.get_ydata() for line in axes.lines if len(line.get_ydata())]
    assert_allclose(drawn, [summary["mean"], bounds["hmt_expected_spectral"],
                            bounds["hmt_tail_spectral"], [1 / 4, 1 / 6]])
    band = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert set(band) == {*summary.q05, *summary.q95}


def test_cells_are_never_pooled(lab):
    lab.run(matrices=[{"name": "NA", "generator": "spectrum", "rows": 30, "rate": [1, 2]}],
            algorithms=[{"name": "_$x", "method": "rsvd", "q": [0, 1], "p": "k"},
                        {"method": "svd"}], sweep={"k": [2, 3]})
    figure = first_figure(lab)
    assert [axes.get_title() for axes in figure.axes] == [
        "NA, rate = 1 (30 × 30)", "NA, rate = 2 (30 × 30)"]
    assert legend(figure)[:3] == [r" _\$x, q = 0", r" _\$x, q = 1", "svd"]


@pytest.mark.parametrize("sections, name", [
    ({"sweep": {"k": 3, "p": [2, 4]}}, "spectral_error_vs_p"),
    ({"sweep": {"k": 3}, "seeds": 1}, "spectral_error_vs_algorithm"),
    ({"matrices": [{"generator": "spectrum", "rows": 9, "rank": 0}]}, "spectral_error_vs_k"),
    ({"sweep": {"k": [3, 4], "sketch": ["gaussian", "srht"]},
      "plots": [{"x": "sketch", "y": "subspace_angle", "color": "k", "facet": "method"}]},
     "subspace_angle_vs_sketch"),
])
def test_report_draws_other_sweeps(lab, sections, name):
    lab.run(**sections)
    assert lab.call("report", "out").stderr == ""
    assert (lab.out / "figures" / f"{name}.pdf").exists()


def test_a_run_works_without_python(lab):
    environment = {**os.environ, "SKETCHLAB_PYTHON": "/no/such/python"}
    assert "no figures" in lab.call("run", lab.config(), "--out", "out", env=environment).stderr
    lab.call("report", "out", env=environment, status=2)

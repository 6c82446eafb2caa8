import pytest
from program import ROOT

COMPARISONS = sorted((ROOT / "configs" / "comparisons").glob("*.yaml"))


@pytest.mark.parametrize("config", COMPARISONS, ids=lambda path: path.stem)
def test_a_comparison_runs_and_draws(lab, config):
    result = lab.call("run", config, "--out", "out", "--set", "seeds=2")
    assert set(lab.table("trials").status) == {"ok"}
    assert "Figure: " in result.stdout and "no cell has" not in result.stderr

"""The tutorial, in a real kernel."""

import pytest
from program import ROOT


@pytest.mark.extended
def test_the_tutorial_goes_from_an_array_to_a_figure_and_a_verdict(tmp_path, monkeypatch):
    import nbclient
    import nbformat

    monkeypatch.setenv("PYTHONPATH", str(ROOT / "experiments" / "python"))
    notebook = nbformat.read(ROOT / "docs" / "examples" / "tutorial.ipynb", 4)
    nbclient.execute(notebook, cwd=str(tmp_path))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.output_type == "stream"] == []
    bar, summary, figure, verdicts = (output.data for output in outputs)
    assert bar["text/html"] == '<progress value="1.000"></progress> 400/400 trials'
    assert "<td>shifted</td>" in summary["text/html"] and "image/png" in figure
    assert verdicts["text/plain"].count("pass") == 2

    [study] = [cell for cell in notebook.cells if '"where"' in cell.source]
    study.source = study.source.replace(', "where": {"steps": [2, 3]}', "")
    with pytest.raises(nbclient.exceptions.CellExecutionError, match="FAIL near_optimal"):
        nbclient.execute(notebook, cwd=str(tmp_path))

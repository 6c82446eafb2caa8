"""The fuzzers' seeds, and the inputs that once crashed."""

import os
from pathlib import Path

import pytest
from program import BUILD

HERE = Path(__file__).parent


@pytest.mark.parametrize("target", sorted(path.name for path in HERE.iterdir()
                                          if path.is_dir() and path.name != "__pycache__"))
def test_each_input_is_read_or_refused(lab, target):
    inputs = sorted((HERE / target).iterdir())
    assert inputs
    lab.call(*inputs, program=BUILD / "fuzz_targets", env={**os.environ, "FUZZ_TARGET": target})

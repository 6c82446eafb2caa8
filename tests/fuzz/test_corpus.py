"""The fuzzers' seeds, and the inputs that once crashed."""

import os
from pathlib import Path

import pytest
from program import BUILD


@pytest.mark.parametrize("target", ["matrix", "plink", "config"])
def test_each_input_is_read_or_refused(lab, target):
    inputs = sorted((Path(__file__).parent / target).iterdir())
    assert inputs
    lab.call(*inputs, program=BUILD / "fuzz_targets", env={**os.environ, "FUZZ_TARGET": target})

"""Taylor maps in files."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polymap
from polymap import Source, Taylor


def test_real_ring_from_the_repository(top):
    taylor = Taylor.read(top / "examples/rings/sps.map")
    table = np.loadtxt(top / "examples/rings/sps.map")
    assert (taylor.dimension, taylor.order) == (6, 9)
    for output, value, *exponents in table[::500]:
        assert taylor[int(output) - 1, [int(e) for e in exponents]] == value


@pytest.mark.filterwarnings("ignore::polymap.Note")
@pytest.mark.parametrize("format", ["table", "madng", "ptc"])
def test_written_map_is_read_back(taylor, format, tmp_path):
    taylor.write(tmp_path / "map", format)
    for source in Source(tmp_path / "map"), Source.parse((tmp_path / "map").read_text()):
        assert (source.format, len(source), source.knob_count()) == (format, 1, 0)
        assert source.expansion
        (read,) = source
        assert_allclose(read.convert("madx").coefficients, taylor.coefficients, rtol=1e-14)


def test_conversion_to_xtrack_scales_by_beta(line, taylor):
    scale = np.array([1, 1, 1, 1, line.beta, 1 / line.beta])
    converted = taylor.convert("xtrack", beta0=line.beta)
    assert_allclose(converted.matrix, scale[:, None] * taylor.matrix / scale, atol=1e-13)
    with pytest.raises(polymap.AmbiguousError, match="beta"):
        taylor.convert("xtrack")


def test_source_is_a_sequence():
    source = Source.parse(
        "1 2.0 0 1 0 0 0 0\n2 -0.5 1 0 0 0 0 0\n"
        + "".join(
            f"{k + 1} 1.0 {' '.join(str(int(j == k)) for j in range(6))}\n" for k in range(2, 6)
        ),
        variables="bmad",
    )
    assert source[-1].variables == "bmad"
    assert_array_equal(source[source.names[0]].matrix[:2, :2], [[0, 2], [-0.5, 0]])
    with pytest.raises(IndexError, match="index 1"):
        source[1]
    with pytest.raises(KeyError, match="0 maps named 'arc'"):
        source["arc"]
    with pytest.raises(polymap.ArgumentError, match="knob"):
        source.set_knob(99, 1.0)


def test_malformed_file_is_named():
    with pytest.raises(polymap.FormatError, match="mine"):
        Source.parse(b"1 one 0 1 0 0 0 0\n", "table", name="mine")


def test_first_example_of_the_manual(top, monkeypatch):
    code = re.search(r"```python\n(.*?)```", (top / "docs/python.md").read_text(), re.DOTALL)[1]
    monkeypatch.chdir(top)
    names = {}
    exec(code, names)
    assert names["ring"].error < 1e-4
    assert names["completed"].max() == 1000

"""An answer as C, Fortran and Windows print it, and how large one may be."""

import io
import math
import tomllib
import tracemalloc

import pytest

from commands import BAR
from corobeam import InputError, Model
from corobench.subjects.programs import output
from corobench.subjects.programs.answer import Malformed, read_answer, result_of
from corobench.subjects.programs.choice import shipped


def fault(line, *wanted):
    with pytest.raises(Malformed) as caught:
        result_of(read_answer(line), Model(**tomllib.loads(BAR)), wanted)
    return str(caught.value)


def series(entry, count):
    return b'{"values": {"tip.ux": [%b]}}' % b",".join([entry] * count)


def test_a_count_may_be_printed_with_a_point():
    assert read_answer(b'{"values": {}, "digits": 6.0}').digits == 6


@pytest.mark.parametrize("number", ["-nan", "inf", "1.", ".5", "1.0D+00", "1,5", "+1"])
def test_a_number_that_json_lacks_is_shown_wherever_it_stands(number):
    line = f'{{"program": "{"x" * 100}", "values": {{"tip.ux": {number}}}}}'
    assert f'"tip.ux": {number}' in fault(line.encode())


@pytest.mark.parametrize("encoding", ["utf-16-le", "cp1252"])
def test_another_encoding_is_named(encoding):
    assert "in UTF-8" in fault('{"values": {"pé.ux": 1}}'.encode(encoding), "pé.ux")


def test_an_answer_past_a_limit_is_refused():
    assert "the limit is 200,000" in fault(series(b"0", 200_001), "tip.ux")
    assert "over 5,000,000 numbers" in fault(series(b"0", 5_000_002))


def test_a_long_series_of_text_is_refused_at_its_first_entry():
    line = series(b'"0.5"', 50_000)
    tracemalloc.start()
    with pytest.raises(Malformed, match="must be a number"):
        read_answer(line)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * len(line)


def test_what_a_flood_cuts_short_is_no_answer(tmp_path, monkeypatch):
    monkeypatch.setattr(output, "FLOOD", 100_000)
    (tmp_path / "out").write_bytes(series(b"0", 100_000) + b"\n")
    (tmp_path / "log").touch()
    printed = output.Output(io.FileIO(tmp_path / "out"), io.FileIO(tmp_path / "log"))
    assert printed.lines.get() is None


def test_a_program_is_looked_for_with_no_limit_on_time(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="--solver calculix"):
        shipped("calculix", math.inf)

"""Charts put each value where its axes say, whatever its size."""

import re

import numpy as np
import pytest

from corobench.render.figures.paths import Curve, Dots, path_figure


def texts(svg, anchor):
    """Each label of the first axis that is anchored so, with its x and y."""
    group = re.search(rf'text-anchor="{anchor}">(.*?)</g>', svg)[1]
    found = re.findall(r'x="(.*?)" y="(.*?)">(.*?)<', group)
    return np.array([[float(it.replace("−", "-")) for it in row] for row in found])


@pytest.mark.parametrize("size", [1e-30, 3e-7, 1e-4, 0.7, 250, 4e5, 1e9])
@pytest.mark.parametrize("offset", [0, -0.5, 1000])
def test_a_point_can_be_read_off_the_labels_of_the_ticks(size, offset):
    line, point = size * (offset + np.array([0.0, 1.0])), size * (offset + np.array([0.3]))
    svg = path_figure([Curve("line", line, -line)], [Dots("point", point, -point)], ("x", "y"))
    x, y = map(float, re.search(r'<use href="#m0" x="(.*?)" y="(.*?)"', svg).groups())
    across, up = texts(svg, "middle"), texts(svg, "end")
    read = [
        np.polyval(np.polyfit(across[:, 0], across[:, 2], 1), x),
        np.polyval(np.polyfit(up[:, 1] - 3.4, up[:, 2], 1), y),  # A label hangs below its tick.
    ]
    assert read == pytest.approx([point[0], -point[0]], rel=0, abs=1e-3 * size)


def test_a_line_breaks_at_a_value_that_is_not_finite():
    x = np.arange(8.0)
    svg = path_figure(
        [Curve("line", x, np.array([0, 1, np.nan, 1, 0, np.inf, 0, 1]))], [], ("", "")
    )
    assert re.search(r'stroke="#0072b2".* d="(.*)"', svg)[1].count("M") == 3


@pytest.mark.parametrize("values", [[0.0], [5.0, 5.0], [np.nan, np.nan]])
def test_a_path_with_no_extent_still_has_axes(values):
    svg = path_figure([Curve("line", np.array(values), np.array(values))], [], ("x", "y"))
    assert min(len(texts(svg, "middle")), len(texts(svg, "end"))) > 1
    assert "nan" not in svg

"""Answers jobs with PyNite."""

from functools import partial

from corobench.adapters.protocol import installed, serve
from corobench.adapters.pynite.analysis import FEATURES, solve

if __name__ == "__main__":
    program = partial(installed, "PyNite", "Pynite", "PyNiteFEA")
    serve(program, FEATURES, solve, theory="second-order")

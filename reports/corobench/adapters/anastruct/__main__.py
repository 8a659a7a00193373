"""Answers jobs with anaStruct."""

from functools import partial

from corobench.adapters.anastruct.analysis import DIGITS, FEATURES, solve
from corobench.adapters.protocol import installed, serve

if __name__ == "__main__":
    program = partial(installed, "anaStruct", "anastruct", "anastruct")
    serve(program, FEATURES, solve, theory="second-order", digits=DIGITS)

"""Filling the templates."""

import functools
from importlib import resources
from typing import Any

import jinja2

from corobench.render import formatting, verdict_text
from corobench.render.publishing import Files


def _letter(index: int) -> str:
    """As a list of type "a" counts: a to z, then aa."""
    return (_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


@functools.cache
def environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("corobench.render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda it: formatting.printable(it) if type(it) is str else it,
    )
    environment.globals |= {"formatting": formatting, "verdict_text": verdict_text}
    environment.filters |= {"minus": formatting.minus, "letter": _letter}
    environment.filters["prose"] = lambda words: formatting.printable(words).strip()
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    return environment


def page(template: str, **context: Any) -> str:
    return environment().get_template(template).render(**context)


def stylesheet() -> Files:
    return {
        "style.css": (resources.files("corobench.render") / "templates/style.css").read_text(
            "utf-8"
        )
    }

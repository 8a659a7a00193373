"""Every change of one operator, sign or constant in the plane elements of `FILES`."""

import ast
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
_ELEMENTS = "solver/corobeam/elements"
#: The files that are changed, and the classes that use each.
FILES = {
    "examples/my_element.py": ("MyElement",),
    "examples/c_element.py": ("CElement",),
    "examples/cubic.c": ("CElement",),
    f"{_ELEMENTS}/bernoulli.py": ("ShallowArch", "Bernoulli"),
    f"{_ELEMENTS}/timoshenko.py": ("Timoshenko",),
    f"{_ELEMENTS}/layered.py": ("ShallowArch", "Timoshenko"),
    f"{_ELEMENTS}/plasticity.py": ("ShallowArch", "Timoshenko"),
}
_OPERATORS = {
    "+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "**": "*",
    "<": ">", "<=": ">", "==": "!=", "!=": "==",
}  # fmt: skip
_TOKEN = re.compile(
    r'(?s)(?P<text>""".*?"""|"[^"\n]*"|#[^\n]*|/\*.*?\*/|->|\+\+|[A-Za-z_]\w*)'
    r"|(?P<number>\d+\.?\d*(?:e-?\d+)?)|(?P<operator>\*\*|[+<=!]=|[-+*/<])"
)
# Only `Material.respond` uses this one, and a plug-in cannot replace it.
_UNUSED = re.compile(r"(?s)def uniaxial_fibres.*?\n\n\n")
_KERNELS = {
    False: "compiled = compiled_in_place = lambda function: function",
    True: "import numba; compiled = compiled_in_place = numba.njit(error_model='numpy')",
}


@dataclass(frozen=True)
class Mutant:
    file: str
    #: The place in the file's text, and what is put there. By default nothing is changed.
    start: int = 0
    end: int = 0
    new: str = ""

    def text(self, file: str) -> str:
        text = (ROOT / file).read_text("utf-8")
        return text[: self.start] + self.new + text[self.end :] if file == self.file else text

    def __str__(self) -> str:
        text = (ROOT / self.file).read_text("utf-8")
        before, after = text[: self.start].split("\n"), text[self.end :].partition("\n")[0]
        change = f"⟦{text[self.start : self.end]} → {self.new}⟧"
        return f"{Path(self.file).name}:{len(before)}: {before[-1].lstrip()}{change}{after}"

    def write(self, folder: Path, *, compiled: bool = False) -> Path:
        """As a plug-in. A built-in's kernels are plain Python, unless they are `compiled`."""
        folder.mkdir(parents=True, exist_ok=True)
        if self.file.startswith(_ELEMENTS):
            parts = ("plasticity", "layered", "bernoulli", "timoshenko")
            texts = [self.text(f"{_ELEMENTS}/{it}.py") for it in parts]
            texts[-1] = texts[-1].replace("_respond(", "_respond_with_shear(")
            own = r"(?m)^from corobeam\.(compiled|elements\.(layered|plasticity)) import .*"
            source = "\n".join([_KERNELS[compiled], re.sub(own, "", "\n".join(texts))])
        elif FILES[self.file] == ("CElement",):
            source = self.text("examples/c_element.py")
            command = [
                "cc",
                "-O1",
                "-shared",
                "-fPIC",
                "-w",
                "-o",
                "libcubic.so",
                "-xc",
                "-",
                "-lm",
            ]
            code = self.text("examples/cubic.c").encode()
            subprocess.run(command, input=code, cwd=folder, check=True, capture_output=True)
        else:
            source = self.text(self.file)
        (folder / "mutant.py").write_text(source, "utf-8")
        return folder / "mutant.py"


def mutants(file: str) -> Iterator[Mutant]:
    """Python that does not parse is left out. C that does not compile shows in `write`."""
    text = (ROOT / file).read_text("utf-8")
    for token in _TOKEN.finditer(_UNUSED.sub(lambda it: " " * len(it[0]), text)):
        for new in _replacements(token, text[: token.start()].rpartition("\n")[2]):
            mutant = Mutant(file, *token.span(), new)
            try:
                if file.endswith(".py"):
                    ast.parse(mutant.text(file))
            except SyntaxError:
                continue
            yield mutant


def _replacements(token: re.Match[str], before: str) -> list[str]:
    """A constant grows by 1, and by 1 % unless it is an index, a zero or a power."""
    if not token["number"]:
        return [_OPERATORS[token[0]]] if token["operator"] else []
    value = ast.literal_eval(token[0])
    whole = before.count("[") > before.count("]") or before.rstrip().endswith("**")
    return [repr(value + 1), *([] if whole or not value else [f"{value * 1.01:.12g}"])]

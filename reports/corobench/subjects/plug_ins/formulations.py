"""Finding a formulation by the name on the command line. A case file never reaches this."""

import functools
import hashlib
import importlib.util
import inspect
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.machinery import SourceFileLoader
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import CodeType

import corobeam
from corobeam import Formulation, InputError
from corobench import foreign
from corobench.case.schema import BUILT_IN, FORMULATIONS
from corobench.subjects.plug_ins import blame, kernels

ENTRY_POINTS = "corobench.formulations"
#: The built-ins' forms in space, under names by which they are treated as a plug-in is.
IN_SPACE = {f"{name}-in-space": name for name in FORMULATIONS}
_FLAGS = ("plastic", "shear_flexible", "symmetric", "plastic_hinges", "axial_interaction")
_NEVER_ANEW = ("corobeam", "corobench", "numpy", "scipy", "numba")
_KEPT_OUT: ContextVar[Mapping[str, type[Formulation]]] = ContextVar("plug-ins kept out")


def canonical(name: str) -> str:
    """A name that means the same in any process."""
    file, colon, attribute = name.rpartition(":")
    if colon:
        return f"{Path(file).resolve()}:{attribute}"
    return name.lower() if name.lower() in (*BUILT_IN, *IN_SPACE) else name


def short_name(name: str) -> str:
    return Path(name).name if ":" in name else name


def is_plug_in(name: str) -> bool:
    return name not in BUILT_IN


def load(name: str, *, in_space: bool = False) -> type[Formulation]:
    """A built-in, "FILE.py:CLASS", or an entry point. Raises `InputError` if it names nothing.

    `in_space` picks the form of a built-in that has two.
    """
    if not is_plug_in(name):
        return corobeam.built_in(name, in_space=in_space and name in FORMULATIONS)
    return _KEPT_OUT.get({}).get(name) or _plug_in(name)


def load_anew(name: str) -> type[Formulation]:
    """As `load`, but a plug-in's own modules are run again, so what they keep starts empty."""
    element, kept = load(name), dict(sys.modules)
    if not is_plug_in(name):
        return element
    package, file = element.__module__.partition(".")[0], name.rpartition(":")[0]
    folder = f"{Path(file).parent}{os.sep}"
    for key, module in kept.items():
        top, source = key.partition(".")[0], str(getattr(module, "__file__", ""))
        beside = bool(file) and source.startswith(folder + top)
        if source.endswith(".py") and (top == package or beside) and top not in _NEVER_ANEW:
            del sys.modules[key]
    try:
        return _plug_in.__wrapped__(name)
    except InputError:  # It may do what can be done only once in a process.
        return element
    finally:
        sys.modules.update(kept)


def declarations(name: str) -> dict[str, object]:
    """What a formulation says of itself."""
    return {it: getattr(load(name), it) for it in Formulation.__annotations__}


@contextmanager
def kept_out(name: str, declared: Mapping[str, object]) -> Iterator[None]:
    """Meanwhile, but not in a worker, `load` gives a class with these and no code of its own."""
    token = _KEPT_OUT.set({name: type(short_name(name), (Formulation,), dict(declared))})
    try:
        yield
    finally:
        _KEPT_OUT.reset(token)


@functools.cache
def _plug_in(name: str) -> type[Formulation]:
    file, colon, attribute = name.rpartition(":")
    installed = entry_points(group=ENTRY_POINTS)
    if not colon and name not in installed.names:
        if name in IN_SPACE:
            return load(IN_SPACE[name], in_space=True)
        known = ", ".join([*BUILT_IN, *sorted(installed.names)])
        if name.endswith(".py"):
            raise InputError(f"{name}: the class is not named; give {name}:CLASS, or use {known}")
        raise InputError(f"{name}: there is no such formulation; use {known}, or FILE.py:CLASS")
    kernels.compile_afresh()
    kernels.excuse_compiling()
    try:
        with foreign.calling(f"the loading of {short_name(name)}"):
            found = _from_file(Path(file), attribute) if colon else installed[name].load()
    except InputError:
        raise
    except Exception as error:
        fault = blame.raised(error, [file] if colon else _files_of(installed[name]))
        raise InputError(f"{short_name(name)}: {fault}; mend the plug-in") from None
    if not (isinstance(found, type) and issubclass(found, Formulation)):
        raise InputError(f"{short_name(name)}: this is not a subclass of corobeam.Formulation")
    if inspect.isabstract(found):
        raise InputError(f"{short_name(name)}: it has no respond(self, q, state); add that method")
    for claim in ("order", "points_along"):
        if not (type(value := getattr(found, claim)) is int and 1 <= value <= 100):
            raise InputError(f"{short_name(name)}: {claim} is {value!r}; give a count, such as 2")
    for claim in (*_FLAGS, "in_space"):
        if not isinstance(value := getattr(found, claim), bool):
            raise InputError(f"{short_name(name)}: {claim} is {value!r}; give True or False")
    return found


def _files_of(entry: EntryPoint) -> list[str]:
    return [str(it.locate()) for it in (entry.dist and entry.dist.files) or ()]


def _from_file(path: Path, attribute: str) -> object:
    module_name = "corobench_plugin_" + hashlib.sha256(bytes(path)).hexdigest()[:12]
    loader = SourceFileLoader(module_name, str(path)) if path.suffix.lower() == ".py" else None
    spec = importlib.util.spec_from_file_location(module_name, path, loader=loader)
    if not (path.is_file() and spec and spec.loader):
        raise InputError(f"{path}: no such Python file; check the name and the folder")
    module = sys.modules[module_name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:  # As for a script, the files beside it can be imported.
        sys.path.append(str(path.parent))
    # Compiled afresh, since Python's cache misses an edit of the same size within a second.
    exec(_compiled(path), vars(module))
    if not hasattr(module, attribute):
        known = [
            name
            for name, it in vars(module).items()
            if isinstance(it, type) and issubclass(it, Formulation) and not inspect.isabstract(it)
        ]
        remedy = f"use {', '.join(known)}" if known else "define a subclass of corobeam.Formulation"
        raise InputError(f"{path}: there is no class {attribute!r}; {remedy}")
    return getattr(module, attribute)


def _compiled(path: Path) -> CodeType:
    source = path.read_bytes()
    try:
        return compile(source, path, "exec")
    except (SyntaxError, ValueError) as error:
        if b"\0" in source or "codec can't decode" in str(error):
            raise InputError(f"{path}: Python cannot read its encoding; save it as UTF-8") from None
        raise

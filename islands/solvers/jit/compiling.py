"""How kernels are compiled.

Under NUMBA_DISABLE_JIT=1 the decorators leave each function as it is, for a debugger.
"""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import lowering
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.typed_passes import NativeLowering
from platformdirs import user_cache_path

from islands.locks import Lock
from islands.solvers.jit.cache import keep_in, private_folder

Function = TypeVar("Function", bound=Callable[..., Any])

IS_INTERPRETED = bool(numba.config.DISABLE_JIT)


class _PlainLoopsLower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        self.function.attributes.add("optsize")


@register_pass(mutates_CFG=True, analysis_only=False)
class _PlainLoopsLowering(NativeLowering):
    _name = "islands_plain_loops"
    lowering_class = _PlainLoopsLower


class _PlainLoops(CompilerBase):
    """Numba's usual pipeline, but LLVM is asked not to unroll or vectorise loops.

    The kernels' loops are short, so the set-up of an unrolled loop costs more than it saves.
    """

    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_PlainLoopsLowering if step is NativeLowering else step, name)
            for step, name in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


# Without Numba's runtime a kernel can neither allocate nor count references: Python owns every
# array. NumPy's error model drops the checks for division by zero.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "pipeline_class": _PlainLoops}
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_OPTIONS}


def inline(function: Function) -> Function:
    """A small function, folded into each kernel that calls it. Python cannot call it."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def routine(function: Function) -> Function:
    """A larger function, compiled once and shared by kernels. Python cannot call it."""
    return cast(Function, numba.njit(**_INNER)(function))


def kernel(function: Function) -> Function:
    """An entry point from Python: cached on disk, and run without the interpreter's lock."""
    if IS_INTERPRETED:
        return function
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
    folder = cache_folder(Path(function.__code__.co_filename).parent)
    if folder is not None:
        keep_in(folder, compiled)
    return cast(Function, compiled)


@contextmanager
def compile_lock(kernels: str) -> Iterator[Lock | None]:
    """Held while compiling, if it can be had, so that runs started together do the work once."""
    folder, lock = cache_folder(Path(__file__).parent), None
    with ExitStack() as stack:
        with suppress(OSError):
            if folder is not None:
                lock = stack.enter_context(Lock(folder / f"{kernels}.lock"))
        yield lock


def cache_root() -> Path:
    """Where compiled kernels are kept, in a folder for each version of their sources."""
    chosen = os.environ.get("ISLANDS_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) if chosen else user_cache_path("timetable-islands")


@cache
def cache_folder(sources: Path) -> Path | None:
    """A private folder for the kernels in `sources`, or None if none can be written.

    Numba misses edits to a callee in another file, and ignores bounds checking when it looks for
    a cached kernel, so both go into the folder's name.
    """
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    shared = Path(__file__).parent.glob("*.py")
    for source in sorted({*sources.rglob("*.py"), *shared}):
        digest.update(source.read_bytes())
    root = None
    with suppress(RuntimeError):  # no home folder
        root = cache_root()
    return private_folder(root, f"kernels-{digest.hexdigest()[:16]}")

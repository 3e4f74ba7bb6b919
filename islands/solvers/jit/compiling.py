"""How kernels are compiled and cached."""

import hashlib
import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import lowering
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.typed_passes import NativeLowering
from platformdirs import user_cache_path

from islands.files import try_writing_in
from islands.locks import Lock

Function = TypeVar("Function", bound=Callable[..., Any])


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
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
    folder = cache_folder(Path(function.__code__.co_filename).parent)
    if folder is not None:
        # Numba reads this setting here only, so other users of Numba never see the change.
        users_choice, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = users_choice
    return cast(Function, compiled)


def compile_lock(kernels: str) -> AbstractContextManager[object]:
    """Held while compiling, so that runs started together do the work once."""
    folder = cache_folder(Path(__file__).parent)
    return nullcontext() if folder is None else Lock(folder / f"{kernels}.lock")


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
    try:
        folder = cache_root() / f"kernels-{digest.hexdigest()[:16]}"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # The cache holds machine code, so nobody else may be able to write to it.
        status = folder.stat()
        if hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o022):
            return None
        try_writing_in(folder)
    except (OSError, RuntimeError):
        return None
    return folder

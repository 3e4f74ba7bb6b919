"""Compiling a deep tree of functions in time that grows with its size, and not its depth.

Numba optimises each function, together with all that it calls, and makes machine code of it.
Only a kernel is ever run by itself, so the functions below it are left as LLVM's text until then.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core.codegen import JITCodeLibrary

from islands.solvers.jit.compiling import _INNER, IS_INTERPRETED, _PlainLoops

Function = TypeVar("Function", bound=Callable[..., Any])


class _UnlinkedLibrary(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda *_: None)

    def _get_module_for_linking(self) -> Any:
        """Its own code and that of every function below it, each once."""
        libraries = list(_callees_first(self, {}))[::-1]
        module = super()._get_module_for_linking().clone()
        # Callers go first: the linker drops whatever nothing yet refers to.
        for library in libraries[1:]:
            module.link_in(JITCodeLibrary._get_module_for_linking(library), preserve=True)
        return module


def _callees_first(library: Any, seen: dict[Any, None]) -> dict[Any, None]:
    if library not in seen:
        for callee in library._linking_libraries if isinstance(library, _UnlinkedLibrary) else ():
            _callees_first(callee, seen)
        seen[library] = None
    return seen


class _LinkedLater(_PlainLoops):
    def define_pipelines(self) -> list[Any]:
        name = self.state.func_id.func_qualname
        self.state.library = _UnlinkedLibrary(self.state.targetctx.codegen(), name)
        return super().define_pipelines()


def _compiled(function: Function, **options: Any) -> Function:
    if IS_INTERPRETED:
        return function
    compiled = numba.njit(**_INNER | {"pipeline_class": _LinkedLater} | options)(function)
    # Otherwise it is compiled again for each constant that it is called with.
    template = compiled.get_call_template
    compiled.get_call_template = lambda given, named: template(
        tuple(map(types.unliteral, given)), named
    )
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """A small function, folded into each that calls it. Python cannot call it."""
    return _compiled(function, forceinline=True)


def routine(function: Function) -> Function:
    """A larger function. Python cannot call it."""
    return _compiled(function)

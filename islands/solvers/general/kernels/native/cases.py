"""Choosing among small functions by number, as a `switch` does in C."""

import inspect
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from numba import types
from numba.extending import intrinsic

from islands.solvers.general.kernels.native.linking import inline
from islands.solvers.jit.compiling import IS_INTERPRETED

Traits = TypeVar("Traits")
Function = TypeVar("Function", bound=Callable[..., Any])


class Case(NamedTuple, Generic[Traits]):
    number: int
    function: Callable[..., Any]
    parameters: tuple[str, ...]
    traits: Traits


class Cases(dict[str, Case[Traits]]):
    """Cases by name, numbered in the order of their definition.

    In a kernel, `switch(number, facts)` gives one's result as an integer. `facts` is a named tuple,
    and a case gets those of its fields that it has parameters for.
    """

    def __init__(self, traits: Callable[..., Traits]) -> None:
        self._traits = traits
        self._numbered: list[Case[Traits]] = []
        self.switch: Any = self._call if IS_INTERPRETED else intrinsic(self._definition())

    def __call__(self, name: str = "", **traits: Any) -> Callable[[Function], Function]:
        """Adds a function, under its own name if no other is given."""

        def add(function: Function) -> Function:
            parameters, compiled = tuple(inspect.signature(function).parameters), inline(function)
            case = Case(len(self._numbered), compiled, parameters, self._traits(**traits))
            self[name or function.__name__] = case
            self._numbered.append(case)
            return compiled

        return add

    def _call(self, number: int, facts: Any) -> int:
        case = self._numbered[number]
        return int(case.function(*(getattr(facts, name) for name in case.parameters)))

    def _definition(self) -> Callable[..., Any]:
        def switch(typing: Any, number: Any, facts: Any) -> Any:
            calls = []
            for case in self._numbered:
                fields = [facts.fields.index(name) for name in case.parameters]
                callee = types.Dispatcher(case.function)
                signature = callee.get_call_type(typing, [facts[field] for field in fields], {})
                calls.append((callee, signature, fields))

            def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
                blocks = [builder.append_basic_block() for _ in calls]
                jump, end = builder.switch(values[0], blocks[-1]), builder.append_basic_block()
                with builder.goto_block(end):
                    result = builder.phi(values[0].type)
                for case, (callee, signature, fields) in enumerate(calls):
                    jump.add_case(case, blocks[case])
                    builder.position_at_end(blocks[case])
                    given = [builder.extract_value(values[1], field) for field in fields]
                    value = context.get_function(callee, signature)(builder, given)
                    value = context.cast(builder, value, signature.return_type, types.int64)
                    result.add_incoming(value, builder.block)
                    builder.branch(end)
                builder.position_at_end(end)
                return result

            return types.int64(types.int64, facts), generate

        return switch

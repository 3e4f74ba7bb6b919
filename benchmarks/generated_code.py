"""What the annealing kernel compiles to on this processor.

python -m benchmarks.generated_code
"""

import re
from collections import Counter
from typing import Any, NamedTuple, cast

import numba
import numpy as np

from islands.model.generate import generate
from islands.solvers.jit.rng import new_rng
from islands.solvers.kempe.anneal import anneal
from islands.solvers.kempe.local_search import LocalSearch


class Findings(NamedTuple):
    vector_popcounts: int  # in LLVM's code, before it is mapped to the processor
    runtime_calls: int  # allocations and reference counts
    calls: Counter[str]  # in the machine code, by callee
    instructions: Counter[str]
    on_vectors: int  # instructions


def inspect() -> Findings:
    problem, _ = generate("small")
    search = LocalSearch(problem, True, new_rng(np.random.SeedSequence(0)))
    search.anneal(1, 1.0, 0, 0)
    cached = cast(Any, anneal)
    (signature,) = cached.signatures
    # Numba cannot show the code of a kernel that came from its cache.
    options = cached.targetoptions | {"no_cpython_wrapper": True}
    fresh = numba.jit(signature, pipeline_class=cached._compiler.pipeline_class, **options)(
        cached.py_func
    )
    code, machine_code = fresh.inspect_llvm(signature), fresh.inspect_asm(signature)
    lines = re.findall(r"^\t([a-z][\w.]*)\s*(.*)", machine_code, re.MULTILINE)
    return Findings(
        vector_popcounts=len(re.findall(r"call .*@llvm\.ctpop\.v\d+", code)),
        runtime_calls=len(re.findall(r"call .*@(NRT_|malloc)", code)),
        calls=Counter(operands for name, operands in lines if name.startswith(("call", "bl "))),
        instructions=Counter(name for name, _ in lines),
        on_vectors=sum(bool(re.search(r"[yz]mm|\bv\d+\.", operands)) for _, operands in lines),
    )


def main() -> None:
    found = inspect()
    # AVX2 has no vector popcount: LLVM looks up each half byte and sums them with vpsadbw.
    counting = {
        name: count for name, count in found.instructions.items() if re.search("cnt|psad", name)
    }
    print(f"{found.instructions.total():,} instructions, {found.on_vectors:,} of them on vectors")
    print(f"Vector popcounts in LLVM's code: {found.vector_popcounts}")
    print(f"Instructions that count bits: {counting}")
    print(f"Allocations and reference counts: {found.runtime_calls}")
    print(f"Calls: {dict(found.calls)}")


if __name__ == "__main__":
    main()

import pytest

from benchmarks.generated_code import inspect

pytestmark = pytest.mark.slow  # it compiles the kernel afresh


@pytest.fixture(scope="module")
def found():
    return inspect()


def test_the_hot_loop_neither_allocates_nor_counts_references(found):
    assert found.runtime_calls == 0


def test_the_hot_loop_counts_bits_a_vector_at_a_time(found):
    assert found.vector_popcounts > 0

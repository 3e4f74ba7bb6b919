import gzip

import numpy as np
import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem
from islands.formats.tim.problem import write_tim
from islands.model.arrays import relation
from islands.model.problem import Problem

# 3 events, 2 rooms, 1 feature, 2 students; then capacities and the three matrices.
ROWS_2002 = ["3 2 1 2", "10", "1", "1 1 0", "0 1 1", "1", "0", "0", "1", "0"]
ROWS_2007 = [*ROWS_2002, "0" + " 1" * 44, *["1 " * 45] * 2, "0 0 1", "0 0 0", "-1 0 0"]
CLEAN = "3 2 1 2\n" + "".join(f"{n}\n" for n in " ".join(ROWS_2007[1:]).split())


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "tiny.tim"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_problem(path)

    return read


def test_the_2002_layout_gives_each_matrix(read):
    problem = read("\n".join(ROWS_2002))
    assert (problem.name, problem.source) == ("tiny", "tim")
    assert problem.capacity.tolist() == [10, 1]
    assert problem.enrolment.toarray().tolist() == [[1, 1, 0], [0, 1, 1]]
    assert problem.suitable.tolist() == [[True, True], [True, False], [True, True]]
    assert problem.available.all()


def test_the_2007_layout_adds_availability_and_order(read):
    problem = read(CLEAN)
    assert np.argwhere(~problem.available).tolist() == [[0, 0]]
    assert problem.order.tolist() == [[0, 2]]


def test_a_2002_instance_padded_to_the_2007_layout_is_the_same_problem(read):
    padded = "\n".join([*ROWS_2002, "1 " * 135, "0 " * 9])
    assert read(padded).fingerprint == read("\n".join(ROWS_2002)).fingerprint


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\t"),
        CLEAN.replace("\n", "\xa0\n"),
        CLEAN + "\n \n\n\x1a",
        CLEAN.rstrip(),
        "\n".join(ROWS_2007),
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
    ],
    ids=range(11),
)
def test_a_file_reads_the_same_however_it_was_saved(read, content):
    assert read(content).fingerprint == read(CLEAN).fingerprint


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "line 1: the file is empty"),
        ("3 2", "line 1: the file ends inside its header"),
        ("\n".join(ROWS_2002[:4]), "line 4: the file ends .* student 1 and event 0"),
        ("\n".join(ROWS_2007[:-1]), "line 15: the file ends .* event 2 and event 0"),
        (CLEAN.replace("10", "ten"), 'line 2: "ten" is not a whole number'),
        ("\n".join([*ROWS_2007, "1"]), "line 17: there are numbers left over"),
        ("\n".join(ROWS_2002).replace("0 1 1", "0 2 1"), "line 5: .* is 2, but must be 0 or 1"),
        ("-3 2 1 2", "line 1: the header gives -3 events"),
        ("900000000 2 1 2", "line 1: 900,000,000 events is more than the limit"),
        ("50000 2 1 200000", "line 1: the header promises .* more than the limit"),
        (gzip.compress(CLEAN.encode(), mtime=0), "not plain text"),
    ],
    ids=range(11),
)
def test_a_mistake_is_named_with_its_place(read, content, message):
    with pytest.raises(InputError, match=f"tiny.tim.*{message}"):
        read(content)


def test_a_missing_file_suggests_its_neighbour(read, tmp_path):
    read(CLEAN)
    with pytest.raises(InputError, match=r'Did you mean "tiny\.tim"'):
        read_problem(tmp_path / "tinny.tim")


def test_a_file_of_many_blocks_reads_back_as_written(tmp_path):
    random = np.random.default_rng(1)
    enrolment = relation(*random.integers(0, 800, (2, 5000)), (800, 800))
    problem = Problem.build(enrolment=enrolment, capacity=[123, 45], order=[(5, 1), (7, 799)])
    write_tim(problem, tmp_path / "big.tim")
    assert read_problem(tmp_path / "big.tim").fingerprint == problem.fingerprint


def test_what_a_tim_cannot_hold_is_not_dropped(tmp_path):
    problem = Problem.build(enrolment=relation([0], [0], (1, 1)), capacity=[5], group_size=[3])
    with pytest.raises(InputError, match="cannot hold groups"):
        write_tim(problem, tmp_path / "groups.tim")


def test_a_public_instance_matches_a_plain_reading(shared):
    path = shared / "instances/itc2007/comp-2007-2-3.tim"
    events, rooms, _, students, *numbers = map(int, path.read_text().split())
    problem = read_problem(path)
    assert problem.enrolment.toarray().ravel().tolist() == numbers[rooms:][: students * events]
    order = np.reshape(numbers[-events * events :], (events, events))
    assert problem.order.tolist() == np.argwhere(order == 1).tolist()

import pytest

from islands.errors import InputError
from islands.run.limits import budget_of, check_islands, check_seed


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        (None, 60),
        (2, 2),
        ("9.5", 9.5),
        ("15m", 900),
        ("8H", 28_800),
        ("1h 30min", 5400),
        (".5s", 0.5),
    ],
)
def test_times_are_read_with_their_units(text, seconds):
    assert budget_of(text, None).seconds == seconds


@pytest.mark.parametrize("text", ["", "0", "-1", "nan", "inf", "1e999", "5x", "m", "1,5", "400d"])
def test_a_wrong_time_is_refused(text):
    with pytest.raises(InputError, match="time"):
        budget_of(text, None)


@pytest.mark.parametrize("text", [2000, 2e3, "2000", "2e3", "2_000"])
def test_steps_may_be_written_as_people_write_large_numbers(text):
    assert budget_of(None, text).steps == 2000


@pytest.mark.parametrize("text", ["0", "-5", "1.5", "nan", "inf", "1e999999", "many", ""])
def test_wrong_steps_are_refused(text):
    with pytest.raises(InputError, match="steps"):
        budget_of(None, text)


def test_a_time_and_steps_together_are_refused():
    with pytest.raises(InputError, match="not both"):
        budget_of(5, 5)


@pytest.mark.parametrize(
    ("check", "value"),
    [(check_seed, -1), (check_seed, 2**63), (check_islands, 0), (check_islands, 1.5)],
)
def test_seeds_and_islands_out_of_range_are_refused(check, value):
    with pytest.raises(InputError, match="whole number from"):
        check(value)

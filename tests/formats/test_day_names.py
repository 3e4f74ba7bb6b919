import pytest

from islands.formats.tables.cells.day_names import weekdays


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Viernes,SABADO", [4, 5]),
        ("الأحد,الإثنين,الثلاثاء,الاربعاء,الخميس", [6, 0, 1, 2, 3]),
        ("Mo.,Di.,Do.", [0, 1, 3]),
        ("Segunda,Quarta", [0, 2]),
        ("Sroda,Poniedzialek", [2, 0]),
        ("SALI,ÇARŞAMBA", [1, 2]),
        ("Po,Ut,St,Št", [0, 1, 2, 3]),
        ("Пн,Ср,Сб", [0, 2, 5]),
        ("火,木", [1, 3]),
        ("월,수,금", [0, 2, 4]),
        ("M,W,F", [0, 2, 4]),
        ("M,T,W,R,F", [0, 1, 2, 3, 4]),
        ("L,X,V", [0, 2, 4]),
    ],
)
def test_days_are_known_in_the_common_languages(names, expected):
    assert weekdays(names.split(",")) == expected


@pytest.mark.parametrize(
    "names", ["1,2,3", "Day 1,Day 2", "A,B,C", "I,II,III", "Ma,Di", "S,M,T", "Lunes,Freitag", "?"]
)
def test_unknown_and_ambiguous_days_are_not_guessed(names):
    assert weekdays(names.split(",")) is None

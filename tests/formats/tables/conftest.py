import pytest

from islands.errors import InputError
from islands.formats.problem import read_problem

TERM = {
    "events": """event,meetings,duration,teachers,features,size,starts,weeks,rooms,section_of
LEC,,2|1,T1,,,1|4,,Hall|C2,
LAB1,1,2,T2,hood,12,,odd,,LAB
LAB2,1,2,T2,hood,,,2|4 to 6,,LAB
WEB,2,,T1,,,,,none,
""",
    "rooms": """room,capacity,features,building,reserved_for
Hall,100,,Main,
C2,30,hood,Annex,hood
""",
    "groups": "student,size,parent\nA,10,Year\nB,12,Year|Web\nYear,,Faculty\n",
    "enrolments": "student,event\nYear,LEC\nFaculty,LAB\nWeb,WEB\nS1,WEB\nS1,LAB2\n",
    "week": "day,period\nMon to Tue,1 to 2|4 to 5\nWed,1 to 2\n",
    "unavailable": """kind,name,day,period,weight,weeks
teacher,T1,Tue,5,,
student,Year,Mon|Wed,2 to 4,3,
room,C2,Wed,,,even
all,,Tue,1,7,1
""",
    "pins": "event,meeting,day,period,room\nLEC,2,Tue,,\nWEB,,,2,\nLAB1,,,,C2\n",
    "travel": "from,to,periods\nMain,Annex,1\n",
    "rules": """rule,kind,name,value,periods,weight
max_per_day,teacher,,4,,
free_periods,student,Year|S1,1,2|4,5
consecutive,event,WEB|LEC,,,2
prefer_rooms,event,LEC,C2,,1
enough_seats,event,LEC,,,9
""",
    "order": None,
}


@pytest.fixture
def term(save):
    """Saves a problem that uses everything beyond a plain one, with `old` made `new` in a table."""

    def term(table="events", old="", new="", **changes):
        assert old in TERM[table]
        return save(**TERM | {table: TERM[table].replace(old, new, 1)} | changes)

    term.tables = {name: text for name, text in TERM.items() if text}
    return term


@pytest.fixture
def only(save, tables):
    """Saves the tables given, and the least that a problem needs besides."""
    least = {
        "events": "event,teachers\nE1,T1\nE2,T2\n",
        "rooms": "room,capacity\nR1,30\nR2,30\n",
        "enrolments": "student,event\nS1,E1\nS2,E2\n",
    }
    return lambda **given: save(**dict.fromkeys(tables) | least | given)


@pytest.fixture
def told():
    """Reads a problem, and gives it with all that was said of it."""

    def told(path, **options):
        notes = []
        return read_problem(path, notes.append, **options), "\n".join(notes)

    return told


@pytest.fixture
def mistakes():
    def mistakes(path, **options):
        with pytest.raises(InputError) as raised:
            read_problem(path, **options)
        return [line.strip() for line in str(raised.value).splitlines()[1:]]

    return mistakes

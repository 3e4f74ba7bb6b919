import pytest

TABLES = {
    "events": """event,name,meetings,teachers,features,size
MATH101,Cálculo,2,Dr Müller;Prof Quark,projector,
MATH102,"Algebra, linear",,Prof Quark,,25
007,Lab,1,,fume hood|projector,
""",
    "rooms": "room,capacity,features\nHall,1200,projector\nC2,30,projector;fume hood\n",
    "enrolments": "student,event\nYear 1,MATH101\nYear 1,007\nZoë,MATH101\nZoë,MATH102\n",
    "week": """day,period,start,end
Mon,1,9:00,10:00
Mon,2,10:00,11:00
Mon,3,13:30,14:30
Tue,1,9:00,10:00
Tue,2,10:00,11:00
""",
    "groups": "student,size\nYear 1,20\n",
    "unavailable": """kind,name,day,period
all,,Mon,3
event,007,Mon,1
teacher,Dr Müller,Mon,2
student,Zoë,Mon,2
room,C2,Mon,
""",
    "order": "before,after\nMATH102,007\n",
    "pins": "event,meeting,day,period,room\nMATH101,2,Tue,1,Hall\n",
}


@pytest.fixture
def tables():
    """A small problem that uses every column, as the text of each table."""
    return dict(TABLES)


@pytest.fixture
def save(tmp_path_factory):
    """Saves the small problem in a new folder, with tables replaced, or left out if None."""

    def save(encoding="utf-8", **changes):
        folder = tmp_path_factory.mktemp("problem") / "faculty"
        folder.mkdir()
        for name, text in (TABLES | changes).items():
            if text is not None:
                (folder / f"{name}.csv").write_bytes(text.encode(encoding))
        return folder

    return save

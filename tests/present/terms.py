"""A problem of each kind beyond the plain one, with a feasible timetable."""

from dataclasses import replace

from islands.config.load import load_config
from islands.formats.problem import read_problem
from islands.formats.timetable import read_timetable

_WEEK = "".join(
    f"{day},{n},{8 + n}:00,{8 + n}:50\n" for day in ("Mon", "Tue", "Wed") for n in range(1, 5)
)
TABLES = {
    "week": f"day,period,start,end\n{_WEEK}",
    "rooms": "room,capacity,building\nHall,60,North\nLab,25,South\n",
    "groups": "student,size,parent\nYear 1,,\n1A,10,Year 1\n1B,12,Year 1\n",
    "events": """event,name,duration,weeks,rooms,section_of,teachers
LEC,Mechanics,2,,,,T1
ODD,Optics,1,odd,,,T2
EVEN,Acoustics,1,even,,,T2
WALK,Field walk,3,1-2|4,none,,T1
LAB-A,,1,,,LAB,T3
LAB-B,,1,,,LAB,T3
""",
    "enrolments": """student,event
Year 1,LEC
1A,ODD
1A,EVEN
1B,WALK
1A,LAB
1B,LAB
S-001,LAB
S-001,LEC
""",
    "unavailable": "kind,name,day,period,weeks\nroom,Lab,Wed,4,2\n",
    "rules": """rule,kind,name,value,weight
max_per_day,teacher,,1,7
max_gaps_per_day,student,,0,1
""",
}
PLAN = """event,day,period,room
LEC,Mon,1,Hall
ODD,Tue,2,Lab
EVEN,Tue,2,Lab
WALK,Wed,1,
LAB-A,Mon,3,Lab
LAB-B,Mon,4,Lab
"""
SECTIONS = "student,event\n1A,LAB-A\n1B,LAB-B\nS-001,LAB-B\n"

ITC2019 = """<problem name="term" nrDays="7" slotsPerDay="288" nrWeeks="4">
<optimization time="2" room="1" distribution="10" student="5"/>
<rooms>
  <room id="1" capacity="80">
    <unavailable days="1000000" start="180" length="12" weeks="0100"/></room>
</rooms>
<courses>
  <course id="7"><config id="1">
    <subpart id="1"><class id="1" limit="9"><room id="1" penalty="4"/>
      <time days="1010000" start="108" length="10" weeks="1111" penalty="0"/>
      <time days="1010000" start="168" length="10" weeks="1111" penalty="0"/>
    </class></subpart>
    <subpart id="2">
      <class id="2" limit="9"><room id="1" penalty="0"/>
        <time days="1000000" start="126" length="30" weeks="1010" penalty="0"/></class>
      <class id="3" limit="9"><room id="1" penalty="0"/>
        <time days="1000000" start="126" length="30" weeks="0101" penalty="0"/></class>
    </subpart>
  </config></course>
  <course id="8"><config id="2"><subpart id="3"><class id="4" limit="9" room="false">
    <time days="0010000" start="114" length="12" weeks="0110" penalty="1"/>
  </class></subpart></config></course>
</courses>
<distributions/>
<students>
  <student id="9001"><course id="7"/><course id="8"/></student>
  <student id="9002"><course id="7"/></student>
</students>
</problem>
"""
SOLUTION = """<solution name="term">
<class id="1" days="1010000" start="108" weeks="1111" room="1">
  <student id="9001"/><student id="9002"/></class>
<class id="2" days="1000000" start="126" weeks="1010" room="1"><student id="9001"/></class>
<class id="3" days="1000000" start="126" weeks="0101" room="1"><student id="9002"/></class>
<class id="4" days="0010000" start="114" weeks="0110"><student id="9001"/></class>
</solution>
"""


def college(folder, plan=PLAN, **tables):
    """Writes `college/`, `college.csv` and its sections. `tables` replace those of that name."""
    (folder / "college").mkdir(exist_ok=True)
    for name, text in (TABLES | tables).items():
        (folder / "college" / f"{name}.csv").write_text(text, "utf-8")
    (folder / "college.csv").write_text(plan, "utf-8")
    (folder / "college.sections.csv").write_text(SECTIONS)
    return _read(folder / "college", folder / "college.csv")


def competition(folder):
    """Writes `term.xml` and `solution.xml`."""
    (folder / "term.xml").write_text(ITC2019)
    (folder / "solution.xml").write_text(SOLUTION)
    return _read(folder / "term.xml", folder / "solution.xml")


def _read(problem_path, timetable_path):
    problem = read_problem(problem_path)
    problem = replace(problem, weights=load_config("default").for_problem(problem).weights)
    return problem, read_timetable(timetable_path, problem)

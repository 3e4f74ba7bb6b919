"""What student-records systems and offices call our columns and tables."""

from typing import NamedTuple, TypeAlias

from islands.formats.tables.cells.schema import stem


class Meaning(NamedTuple):
    """Of several headings for one column the lowest rank is taken, if they share a noun."""

    rank: int
    noun: str
    form: int = 0  # "Course code" before "Course", and that before "Course name"


Vocabulary: TypeAlias = dict[str, Meaning]  # by stem

_CODE_WORDS = ("id", "code", "number", "no", "nr", "nbr", "num", "ref", "identifier", "key")
_NAME_WORDS = ("name", "title", "full name")


def _words(text: str, rank: int = 0) -> Vocabulary:
    return {stem(word): Meaning(rank, stem(word)) for word in text.split(",")}


def _things(text: str, rank: int = 0) -> Vocabulary:
    """Nouns alone, and with a word for their code or their name."""
    vocabulary = {}
    for noun in text.split(","):
        for word in _NAME_WORDS:
            vocabulary[stem(f"{noun} {word}")] = Meaning(rank + 3, stem(noun), 2)
        for word in _CODE_WORDS:
            vocabulary[stem(f"{noun} {word}")] = Meaning(rank, stem(noun), 0)
        vocabulary[stem(noun)] = Meaning(rank, stem(noun), 1)
    return vocabulary


_EVENT_NOUNS = "event,course,module,class,unit,subject,activity,crse,lesson,exam,paper"
_EVENT = _things(_EVENT_NOUNS) | _words("crn,classes,activities,asignatura,cours,kurs,disciplina")
_GROUP = _things("group,student group,student set,cohort,batch,curriculum,programme,program", 2)
_STUDENT = (
    _things("student,person,learner,candidate,pupil,stu")
    | _words("emplid,matric,matric no,matriculation number,matrikelnummer,matricola,matricula")
    | _words("roll no,roll number,registration number,reg no,estudiante,alumno,aluno,etudiant")
    | _words("id,id number,user id,username,netid", 1)
    | _GROUP
)
_ROOM = _things("room,classroom,venue,location,space,facility,hall") | _words(
    "aula,sala,salle,raum"
)
_TEACHERS = _things(
    "teacher,lecturer,instructor,tutor,professor,prof,staff,staff member,teaching staff,convenor,"
    "primary instructor,co-teacher,teaching assistant,taught by,docente,dozent,enseignant,profesor"
) | _words("faculty id,faculty member")
_FEATURES = _words(
    "equipment,facilities,room features,room type,attributes,room attributes,characteristics,"
    "suitabilities,amenities,resources"
)
_DAY = _words("weekday,day of week,day of the week,day name,dia,jour,tag,giorno")
_PERIOD = _things("period,slot,timeslot") | _words("hour", 1)
_CODE = _words("code,id,identifier", 1)
_WEEKS = _words("week,teaching weeks,week pattern,week numbers")
_WEIGHT = _words("penalty,cost")
_SIZE = "students,number of students,no of students,student count,headcount,group size,class size"

_COLUMNS: dict[str, dict[str, Vocabulary]] = {
    "events": {
        "event": _EVENT | _CODE,
        "name": {
            stem(f"{n} {w}"): Meaning(0, "") for n in _EVENT_NOUNS.split(",") for w in _NAME_WORDS
        }
        | {"title": Meaning(1, ""), "description": Meaning(2, "")},
        "meetings": _words(
            "sessions,lectures,meetings per week,sessions per week,lectures per week,"
            "classes per week,lessons per week,times per week,number of meetings,weekly sessions"
        ),
        "teachers": _TEACHERS,
        "features": _FEATURES
        | _words("needs,requirements,room requirements,required features,equipment needed"),
        "size": _words(f"{_SIZE},enrolment,enrolled,expected size,planned size,seats needed")
        | _words("seats,capacity,max enrolment,max enrollment,limit", 1),
        "duration": _words("length,periods per meeting"),
        "starts": _words("start,start period,starting periods,allowed starts"),
        "weeks": _WEEKS,
        "rooms": _words("room,allowed rooms,possible rooms"),
    },
    "rooms": {
        "room": _ROOM | _CODE | _words("name,number", 4),
        "capacity": _words(
            "seats,size,places,cap,room capacity,room size,seating,seating capacity,seat count,"
            "max capacity,maximum capacity,teaching capacity,number of seats,no of seats,"
            "max occupancy,capacidad,capacidade,capacite,kapazitat,platze,capienza,posti"
        ),
        "features": _FEATURES,
        "building": _things("building,bldg") | _words("site,campus", 4),
        "reserved_for": _words("reserved,only for"),
    },
    "enrolments": {"student": _STUDENT, "event": _EVENT | _words("code", 1)},
    "week": {
        "day": _DAY,
        "period": _PERIOD,
        "start": _words("start time,from,begin,begin time,time"),
        "end": _words("end time,to,until,finish,finish time"),
    },
    "groups": {
        "student": _STUDENT | _words("name", 6),
        "size": _words(f"{_SIZE},people"),
        "parent": _words("parent group,part of,subgroup of,member of"),
    },
    "unavailable": {
        "kind": _words("type"),
        "day": _DAY,
        "name": _words("who"),
        "period": _PERIOD | _words("time", 1),
        "weight": _WEIGHT,
        "weeks": _WEEKS,
    },
    "order": {"before": _words("first,earlier"), "after": _words("second,then")},
    "pins": {"event": _EVENT, "day": _DAY, "period": _PERIOD | _words("time", 1), "room": _ROOM},
    "travel": {"from": _words("from building"), "to": _words("to building")},
    "rules": {
        "rule": _words("constraint"),
        "kind": _words("applies to"),
        "name": _words("who"),
        "value": _words("limit"),
        "weight": _WEIGHT,
    },
    "timetable": {
        "event": _EVENT,
        "day": _DAY,
        "period": _PERIOD,
        "room": _ROOM,
        "locked": _words("lock,fixed,pinned,frozen"),
    },
    "sections": {"student": _STUDENT, "event": _things("section") | _EVENT},
}

TABLE_NAMES = {
    "events": _words("courses,modules,classes,activities,subjects,units"),
    "rooms": _words("classrooms,venues,locations,spaces"),
    "enrolments": _words("registrations,student courses,student modules,choices"),
}

# One code in several columns, as North American registrars export it.
CODE_PARTS = (
    _things("subject,subj,department,dept,discipline")
    | _words("subject area,prefix,course prefix,course subject"),
    _words(
        "catalog,catalogue,catalog nbr,catalog number,catalog no,catalog num,catalogue number,"
        "catalogue no,cat no,cat nbr,course number,course no,course num,course nbr,crse,crse no,"
        "crse num,crse numb,crse nbr,number,num,nbr,course,course code"
    ),
    _things("section,sect,sec,class section") | _words("seq numb"),
)

# The two ends of a span of time.
TIME_PARTS = _COLUMNS["week"]["start"] | _words("start"), _COLUMNS["week"]["end"] | _words("end")

# What a remark in a heading may say without changing the column's meaning.
_HARMLESS = (
    "es,optional,required,if,any,or,a,of,the,list,separated,by,with,e,g,eg,id,code,no,number,"
    "name,full,surname,text,unique,"
)
_HARMLESS_IN = {
    "capacity": "people,person,max,maximum",
    "size": "expected,planned,max,maximum,people,person",
    "meetings": "per,week,weekly,count",
    "duration": "in,period,slot,hour,hr,h,minute,min,per,each,meeting",  # the reader checks units
    "periods": "in,slot",
    "weeks": "term,teaching,odd,even",
    "start": "hh,mm,h,hour,clock",
    "end": "hh,mm,h,hour,clock,time",
}


def vocabulary(table: str, column: str) -> Vocabulary:
    return _COLUMNS.get(table, {}).get(column, {})


def harmless_words(table: str, column: str) -> set[str]:
    """Their stems."""
    return {
        stem(column),
        *vocabulary(table, column),
        *_words(_HARMLESS + _HARMLESS_IN.get(column, "")),
    }

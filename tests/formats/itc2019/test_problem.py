import re

import numpy as np
import pytest

from islands.errors import ImpossibleError, InputError
from islands.formats.itc2019.write import write_itc2019
from islands.formats.problem import read_problem
from islands.formats.text import xml_stream
from islands.model.limits import LIMITS
from islands.model.offerings import DISTRIBUTION_TYPES, Distribution
from tests.support.samples import SAMPLES, edited
from tests.support.terms import random_term

TEXT = (SAMPLES / "spring.xml").read_text("utf-8")
LAST_TIME = '<time days="10100" start="102" length="10" weeks="111" penalty="5"/>'
DOCTYPE = re.search("<!DOCTYPE.*>", TEXT)[0]
ROOMS = re.search("(?s)<rooms>.*</rooms>", TEXT)[0]


@pytest.fixture(scope="module")
def clean():
    return read_problem(SAMPLES / "spring.xml")


@pytest.fixture
def read(tmp_path):
    def read(*changes, encoding="utf-8"):
        notes = []
        path = edited(tmp_path, "spring.xml", *changes, encoding=encoding)
        return read_problem(path, notes.append), "\n".join(notes)

    return read


def lists(arrays):
    return [array.tolist() for array in arrays]


def test_every_part_of_a_problem_is_read(clean):
    term = clean.offerings
    assert (clean.name, term.name, clean.source) == ("spring", "spring-term", "itc2019")
    assert (clean.events, clean.rooms) == (("1", "2", "3", "4"), ("hall", "lab"))
    assert (clean.students, term.courses) == (("a", "b", "c"), ("chem", "ethics"))
    assert (term.days, term.weeks, term.slots_per_day, term.weights) == (5, 3, 288, (3, 2, 7, 4))
    assert lists(term.times) == [
        [5, 10, 16, 8],
        [7, 7, 5, 6],
        [102, 114, 96, 168],
        [10, 15, 34, 34],
    ]
    assert lists(term.time_options) == [[0, 2, 3, 4, 5], [0, 1, 2, 3, 0], [0, 6, 2, 0, 5]]
    assert lists(term.room_options) == [[0, 1, 3, 4, 4], [0, 1, 0, 1], [0, 1, 8, 0]]
    assert lists([*term.closures, term.closed_room]) == [[16], [3], [156], [60], [1]]
    assert lists([term.travel, clean.capacity]) == [[[0, 5], [5, 0]], [90, 12]]
    assert lists([term.course_of, term.config_of]) == [[0, 1], [0, 0, 1]]
    assert lists([term.subpart_of, term.parent]) == [[0, 1, 1, 2], [-1, 0, 0, -1]]
    assert lists([term.limit, term.roomless]) == [[3, 2, 1, 9], [False, False, False, True]]
    assert term.requests.toarray().tolist() == [[1, 1], [1, 0], [0, 0]]
    assert term.distributions == (
        Distribution("SameAttendees", (), (2, 0), None),
        Distribution("MaxBlock", (30, 6), (1, 3), 9),
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_the_encoding_makes_no_difference_whatever_is_declared(read, clean, encoding):
    problem, notes = read("<rooms>", "<!-- Hörsäle & labs -->\r\n<rooms>", encoding=encoding)
    assert (problem.fingerprint, notes) == (clean.fingerprint, "")


@pytest.mark.parametrize(
    "changes",
    [
        ("<?xml", "\n\n <?xml"),
        (TEXT[: TEXT.index("<problem")], ""),
        ("</problem>\n", "</problem>\r\n\x1a"),
        (ROOMS, "", "</students>", f"</students>{ROOMS}"),
        ("</students>", "</students><solution><class id='1'>x</class></solution>"),
        (' penalty="0"', ""),
        ('start="102"', 'start=" 0102 "'),
        ('id="hall" penalty', 'id=" h&#97;ll" penalty'),
        ("MaxBlock(30,6)", "MaxBlock (30, 6)"),
        ('required="true"', 'required="true" penalty="3"'),
        ('<course id="chem"/>', '<course id="chem"/><course id="chem"/>'),
        ('capacity="12">', 'capacity="12"><travel room="hall" value="5"/>'),
    ],
)
def test_another_way_of_writing_it_is_the_same_problem(read, clean, changes):
    problem, notes = read(*changes)
    assert (problem.fingerprint, notes) == (clean.fingerprint, "")


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ('<class id="3"/>', '<class id="3"/>' * 3, "line 48: .* counts once. .* 1 more like it"),
        (LAST_TIME, LAST_TIME + LAST_TIME.replace('"10"', '"20"'), "line 40: .* only the first"),
        (LAST_TIME, f'{LAST_TIME}<room id="lab"/>', "line 40: .* rooms are ignored"),
        ('<room id="lab" p', '<room id="lab" penalty="7"/><room id="lab" p', "later penalty"),
        ("<travel", '<travel room="lab" value="1"/><travel', "line 7: .* later value, 5"),
        ("<travel", '<unavailable days="00000" start="1" length="1" weeks="111"/><travel', "noth"),
        ('limit="9"', 'limit="9" teacher="T"', 'line 39: the attribute "teacher" .* ignored'),
    ],
)
def test_what_is_passed_over_gets_a_warning(read, clean, old, new, warning):
    problem, notes = read(old, new)
    assert problem.fingerprint == clean.fingerprint
    assert re.search(warning, notes)


def test_the_oddities_of_real_files_are_kept(read):
    changes = '<class id="2"/>', "", 'limit="1"', 'limit="0"', 'length="60"', 'length="288"'
    term = read(*changes)[0].offerings
    assert term.distributions[1].classes == (3,)
    assert (term.limit[2], term.closures.length[0]) == (0, 288 - 156)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("</subpart>", "</subparts>", "line 22: .* mismatched tag. Close <subpart>"),
        (TEXT[TEXT.index('id="b"') :], "", "line 58: the file ends inside <students>"),
        (TEXT, "", "line 1: the file ends before its first element"),
        ("</problem>", "</problem>\n<problem/>", "line 62: .* Remove what follows"),
        ('limit="3"', "limit=“3”", "line 17: .* straight quotes"),
        ("<unavailable", "unavailable", 'line 10: the text "unavailable days.* in no tag'),
        ("<unavailable", "<unavailible", 'line 10: "unavailible" cannot be an element in'),
        ("required=", "requierd=", 'line 47: .* "requierd". Did you mean "required"'),
        ('required="true"', 'required="yes"', 'line 47: .* Use "true" or "false"'),
        ('limit="3"', "", 'line 17: <class> has no "limit"'),
        ('limit="3"', 'limit="3.5"', 'line 17: <class> has limit="3.5". Use a whole number'),
        ('penalty="6"', 'penalty="-6"', "line 20: .* from 0 to 100,000"),
        ('penalty="6"', f'penalty="{"9" * 5000}"', 'line 20: .*9…". Use'),
        ('student="4"', 'student="10001"', "line 4: .* from 0 to 10,000"),
        ('nrWeeks="3"', 'nrWeeks="61"', "line 3: .* from 1 to 60"),
        ("<rooms>", "<optimization/><rooms>", "line 5: this is a second <optimization>"),
        (re.search("<optim.*>", TEXT)[0], "", "the weights are missing"),
        ('days="01010"', 'days="1010"', 'line 20: .* 4 digits, but the problem has nrDays="5"'),
        ('weeks="110"', 'weeks="1100"', 'line 10: .* 4 digits, but the problem has nrWeeks="3"'),
        ('days="01010"', 'days="01_10"', "line 20: .* only 0 and 1"),
        ('weeks="101"', 'weeks="000"', "line 27: this time has no week"),
        ('start="168"', 'start="260"', "line 31: this time ends at slot 294"),
        ('id="lab" penalty', 'id="labb" penalty', 'line 25: .* "labb". Did you mean "lab"'),
        ('travel room="lab"', 'travel room="7"', 'line 7: there is no room "7". Correct'),
        ('travel room="lab"', 'travel room="hall"', "line 7: .* from a room to itself"),
        ('<class id="4"/>', '<class id="5"/>', 'line 53: there is no class "5"'),
        ('parent="1"', 'parent="9"', 'line 24: there is no class "9"'),
        ('<course id="ethics"/>', '<course id="art"/>', 'line 57: there is no course "art"'),
        ('id="3" limit', 'id="2" limit', 'line 29: class "2" is already on line 24'),
        ('id="lab" cap', 'id="hall" cap', 'line 9: room "hall" is already on line 6'),
        ('id="ethics">', 'id="chem">', 'line 36: course "chem" is already on line 14'),
        ('student id="b"', 'student id="a"', 'line 58: student "a" is already on line 57'),
        ('subpart id="2"', 'subpart id="1"', 'line 23: subpart "1" is already on line 16'),
        ("SameAttendees", "SameAtendees", 'line 47: .* Did you mean "SameAttendees"'),
        ("SameAttendees", "SameAttendees(2)", "line 47: .* Write SameAttendees, with none"),
        ("(30,6)", "(30)", r"line 51: .* Write MaxBlock\(M,S\)"),
        ("(30,6)", "(30,-6)", r"line 51: .* Write MaxBlock\(M,S\)"),
        ('limit="3"', 'limit="3" parent="2"', "line (17|24): the parents .* in a cycle"),
        ('limit="3"', 'limit="3" parent="1"', "line 17: .* its own subpart"),
        ('parent="1"', 'parent="4"', "line 24: .* another config or course"),
        (LAST_TIME, "", 'line 39: class "4" has no possible time'),
        (' room="false"', "", 'line 39: class "4" has no possible room'),
        ("</config>", '<subpart id="8"/></config>', 'line 34: subpart "8" has no class'),
        ("</config>", '</config><config id="8"/>', 'line 34: config "8" has no subpart'),
        (DOCTYPE, '<!DOCTYPE problem [<!ENTITY a "1">]>', "line 2: .* never expanded"),
        ('limit="3"', 'limit="3&zero;"', "line 17: .* undefined entity"),
        ("<rooms>", f"<!--{' ' * 6_000_000}", "line 5: a tag or comment runs on"),
    ],
    ids=lambda value: value[:25],
)
def test_a_mistake_is_named_with_its_line(read, old, new, message):
    with pytest.raises(InputError, match=f"spring.xml(, |: ){message}"):
        read(old, new)


def test_an_id_that_cannot_be_decoded_is_refused(read):
    with pytest.raises(InputError, match=r"line 59: .* save the file as UTF-8"):
        read('id="c"', 'id="ç"', encoding="cp1252")


def test_a_dtd_is_never_opened(read, tmp_path):
    (tmp_path / "own.dtd").write_text('<!ATTLIST class limit CDATA "3">')
    with pytest.raises(InputError, match='has no "limit"'):
        read(DOCTYPE, f'<!DOCTYPE problem SYSTEM "{tmp_path}/own.dtd">', ' limit="3"', "")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (('limit="3"', 'limit="1"'), 'line 14: course "chem" has 2 students, .* only 1 seat'),
        (('limit="2"', 'limit="0"'), 'line 14: course "chem" has 2 students, .* only 1 seat'),
        (('"00001" start="156"', '"00010" start="156"'), 'line 29: class "3" has no possible time'),
        (  # The second lecture has seats, but no lab to go on to.
            (
                *('limit="3"', 'limit="1"', "</class>"),
                f'</class><class id="9" limit="9" room="false">{LAST_TIME}</class>',
            ),
            "line 14: .* only 1 seat",
        ),
    ],
)
def test_a_plainly_impossible_problem_is_refused_with_its_line(read, changes, message):
    with pytest.raises(ImpossibleError, match=message):
        read(*changes)


@pytest.mark.parametrize(
    ("what", "line"),
    [
        ("classes", 24),
        ("students", 58),
        ("distinct times", 20),
        ("time and room options", 21),
        ("distributions", 51),
        ("pairs of classes in distributions", 53),
        ("enrolments", 57),
    ],
)
def test_a_limit_stops_the_reading_where_it_is_passed(read, monkeypatch, what, line):
    monkeypatch.setitem(LIMITS, what, 1)
    with pytest.raises(InputError, match=rf"line {line}: \d {what} is more than the limit of 1"):
        read()


def test_too_large_a_file_is_refused(read, monkeypatch):
    monkeypatch.setattr(xml_stream, "MAX_XML_BYTES", 1_000)
    with pytest.raises(InputError, match="larger than the limit"):
        read()


def test_a_file_of_many_blocks_is_read_whole(read, clean):
    assert read("<rooms>", "<rooms>" + f"<!--{'x' * 999}-->\n" * 2_500)[0].fingerprint == (
        clean.fingerprint
    )


@pytest.mark.slow
def test_a_written_problem_reads_back_with_every_type_of_distribution(tmp_path):
    used = set()
    for seed in range(len(DISTRIBUTION_TYPES)):
        made = random_term(seed)
        write_itc2019(made, tmp_path / "a.xml")
        again = read_problem(tmp_path / "a.xml")
        write_itc2019(again, tmp_path / "b.xml")
        assert (tmp_path / "a.xml").read_text() == (tmp_path / "b.xml").read_text()
        ours, theirs = made.offerings, again.offerings
        assert ours.distributions == theirs.distributions
        offered = [np.array(term.times)[:, term.time_options.choice] for term in (ours, theirs)]
        assert np.array_equal(*offered)
        used |= {(rule.type, rule.penalty is None) for rule in theirs.distributions}
    assert len(used) == 2 * len(DISTRIBUTION_TYPES)


def test_a_real_term_has_its_published_size(shared):
    notes = []
    problem = read_problem(shared / "instances/itc2019/muni-fi-spr16.xml", notes.append)
    assert (len(problem.events), len(problem.rooms), len(problem.students)) == (575, 35, 1543)
    assert (problem.offerings.roomless.sum(), problem.offerings.weeks, notes) == (75, 15, [])


def test_an_empty_optional_attribute_is_none(read, clean):
    problem, notes = read(
        *('id="1" limit="3"', 'id="1" limit="3" parent="" room=" "'),
        *('required="true"', 'required="true" penalty=""'),
        *('penalty="9"', 'penalty="9" required=""'),
    )
    assert (problem.fingerprint, notes) == (clean.fingerprint, "")

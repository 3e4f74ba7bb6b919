import pytest

from islands.config.budget import Budget
from islands.errors import InputError
from islands.experiments.experiment import parse_seeds
from islands.experiments.experiment_file import Flags, plan_trials
from islands.experiments.instances import find_problems

EXPERIMENT = """
instances = ["set"]
seeds = "1-2"
time = "1m"
configs = ["paper", "mine.toml", { name = "alone", set = { migration.topology = "none" } }]
set = { population.size = 3, migration.topology = "complete" }

[[group]]
match = ["easy*"]

[[group]]
match = "HARD*"
steps = 2e3
seeds = [7]
islands = 4
set = { population.size = 9 }
"""


@pytest.fixture
def folder(tmp_path):
    names = "easy1.tim easy2.TIM hard.tim ._hard.tim hard.sln office/Events.csv book.xlsx"
    for name in names.split():
        (tmp_path / "set" / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / "set" / name).touch()
    (tmp_path / "mine.toml").write_text("population.tournament = 5")
    return tmp_path


def plan(folder, text=EXPERIMENT, encoding="utf-8", notify=lambda _: None, **flags):
    (folder / "experiment.toml").write_text(text, encoding)
    return plan_trials(str(folder / "experiment.toml"), Flags(**flags), notify)


@pytest.mark.parametrize("text", ["1-3,7", "1 2 3 7", "1..3, 7, 2", " 1 – 3,7,"])
def test_seeds_are_numbers_and_ranges(text):
    assert parse_seeds(text) == [1, 2, 3, 7]


@pytest.mark.parametrize("text", ["", "ten", "5-1", "-1", "1.5", "1-9999999999999", "9" * 20])
def test_other_seeds_are_refused(text):
    with pytest.raises(InputError, match="seed"):
        parse_seeds(text)


def test_folders_and_wildcards_stand_for_each_problem_in_them_once(folder):
    found = find_problems(["set/h*.tim", "set", "set/office"], folder)
    names = ["hard.tim", "book.xlsx", "easy1.tim", "easy2.TIM", "office"]
    assert [path.name for path in found] == names


@pytest.mark.parametrize(
    ("path", "message"),
    [("set/easy3.tim", "Did you mean"), (".", r"Did you mean .*set\?"), ("mine.toml", "--experi")],
)
def test_a_wrong_path_gets_a_suggestion(folder, path, message):
    with pytest.raises(InputError, match=message):
        find_problems([path], folder)


@pytest.fixture
def competition(tmp_path):
    prologue = '<?xml version="1.0"?>\n<!-- a <problem> or a <solution> -->\n<!DOCTYPE x>\n'
    files = {
        "term.xml": f'{prologue}<problem name="term"/>',
        "term-solution.xml": f'{prologue}<solution name="term"/>',
        "other.xml": "<project/>",
        "cut.xml": "<?xml vers",
        "comp.CTT": "Name: comp",
        "comp.sol": "c r 0 0",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-16" if "solution" in name else "utf-8-sig")
    return tmp_path


def test_solutions_that_lie_among_the_problems_are_not_problems(competition):
    assert [path.name for path in find_problems([competition])] == [
        "comp.CTT",
        "cut.xml",
        "term.xml",
    ]
    told = []
    found = find_problems(["term*", "comp.*"], competition, told.append)
    assert [path.name for path in found] == ["term.xml", "comp.CTT"]
    assert "term-solution.xml" in told[0]
    with pytest.raises(InputError, match=r"not their solutions: comp\.sol"):
        find_problems([competition / "comp.sol"])


def test_each_group_has_its_own_budget_and_settings(folder):
    told = []
    trials = plan(folder, notify=told.append)
    assert len(trials) == 2 * 3 * 2 + 3
    facts = {(t.problem.stem[:4], t.budget, t.islands, t.config.population.size) for t in trials}
    assert facts == {("easy", Budget(seconds=60), None, 3), ("hard", Budget(steps=2000), 4, 9)}
    paper, mine, alone = (trial.config for trial in trials[-3:])
    assert (paper.search.operators, mine.population.tournament, alone.name) == ("paper", 5, "alone")
    assert (mine.migration.topology, alone.migration.topology) == ("complete", "none")
    assert told[0].endswith("has them: book, office.")


def test_flags_override_the_file(folder):
    hard = folder / "set" / "hard.tim"
    flags = {"seeds": "5", "time": "3", "islands": 1, "settings": ["population.size=2"]}
    (trial,) = plan(folder, problems=[hard], configs=["default"], **flags)
    assert (trial.problem, trial.seed, trial.budget, trial.islands) == (hard, 5, Budget(3), 1)
    assert (trial.config.population.size, trial.config.migration.topology) == (2, "complete")


def test_problem_arguments_keep_to_the_groups_that_list_them(folder):
    text = 'seeds=1\n[[group]]\ninstances="set/e*"\ntime=1\n[[group]]\ninstances="set/h*"\ntime=2'
    trials = plan(folder, text, problems=[folder / "set/easy1.tim", folder / "set/hard.tim"])
    assert [(t.problem.stem, t.budget.seconds) for t in trials] == [("easy1", 1), ("hard", 2)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_like_a_clean_one(folder, encoding):
    assert plan(folder, EXPERIMENT.replace("\n", "\r\n"), encoding) == plan(folder)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seeds = [7]", "seed = [7]", 'group 2: there is no key "seed". Did you mean "seeds"'),
        ("islands = 4", "islands = true", "group 2: islands should be like 2"),
        ("islands = 4", "islands = 0", "group 2: The number of islands"),
        ("islands = 4", "time = 4", "group 2: Give either a time or a number of steps"),
        ("size = 9", "sise = 9", 'group 2: set population.sise: .*"population.size"'),
        ('name = "alone", ', "", "needs a name"),
        ('"1-2"', "1-2", "not valid TOML.*line 3"),
        ('instances = ["set"]', "", "nothing to run"),
        (EXPERIMENT, "", "is empty"),
        ('["set"]', '["set/office"]', "no instance is in any group"),
    ],
)
def test_a_mistake_is_named_with_its_place(folder, old, new, message):
    with pytest.raises(InputError, match=message):
        plan(folder, EXPERIMENT.replace(old, new))


def test_varying_makes_a_grid_that_is_named_by_what_differs(folder):
    vary = ["population.size=2, 4", "islands=1,2", "time=90,2m"]
    trials = plan(folder, 'instances="set/hard.tim"\nseeds="1-2"\ntarget=5', vary=vary)
    assert [trial.seed for trial in trials] == [1] * 8 + [2] * 8
    last = trials[-1]
    assert last.config.name == "population.size=4 islands=2 time=2m"
    assert (last.config.population.size, last.islands) == (4, 2)
    assert (last.budget.seconds, last.budget.target) == (120, 5)


def test_a_file_varies_each_of_its_configurations_unless_a_flag_fixes_the_key(folder):
    text = 'instances="set/hard.tim"\nseeds=1\nconfigs=["default","paper"]\nvary.paper.ls2=[false]'
    names = [trial.config.name for trial in plan(folder, text)]
    assert names == ["default paper.ls2=false", "paper paper.ls2=false"]
    fixed = plan(folder, text, settings=["paper.ls2=true"])
    assert [(t.config.name, t.config.paper.ls2) for t in fixed] == [
        ("default", True),
        ("paper", True),
    ]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"vary": ["population.size"]}, "give a key and its values"),
        ({"vary": ["population.size=1,,2"]}, "give a key and its values"),
        ({"vary": ["population.sise=1,2"]}, '^--vary population.sise: .*"population.size"'),
        ({"vary": ["population.size=1,none"]}, "^--vary population.size: .*not 'none'"),
        ({"vary": ["islands=1", "islands=2"]}, "given twice"),
        ({"vary": ["islands=1,2.5"]}, "whole number"),
        ({"vary": ["time=1,2"], "steps": "5"}, "either --vary time or --steps"),
        ({"vary": {"islands": 2}}, "a list of its values"),
    ],
)
def test_a_mistake_in_what_is_varied_is_named(folder, flags, message):
    with pytest.raises(InputError, match=message):
        plan(folder, **flags)

import pytest

from islands.errors import InputError
from islands.experiments.report.report import build_report
from islands.results.published import read_published
from tests.support.results import store_runs

CLEAN = """set,instance,solver,best,mean,median,source
s,alpha,Early,9,12.5,,a book
s,alpha,Müller,4,20.0,18,a paper
s,beta,Early,1200,,,a book
"""


def read(folder, text, encoding="utf-8"):
    (folder / "published.csv").write_text(text, encoding)
    return read_published(folder / "published.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        (CLEAN.replace("alpha,E", "ａｌｐｈａ,E").replace("beta", "beta."), "utf-8"),
        (CLEAN.replace("1200", "1\u202f200").replace("12.5", "１２．５"), "utf-8"),
        (CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"), "utf-8-sig"),
        ("Table 3\n\n" + CLEAN.replace(",", "\t").replace("best", " Best "), "utf-16"),
        (CLEAN.replace("1200,,", '"1,200",-,n/a').replace("alpha", "Alpha.tim"), "utf-8"),
    ],
)
def test_the_lowest_of_each_figure_is_found_however_the_file_was_saved(tmp_path, text, encoding):
    published = read(tmp_path, text, encoding)
    assert published.of("alpha") == {
        "best": (4, "Müller", "a paper"),
        "mean": (12.5, "Early", "a book"),
        "median": (18, "Müller", "a paper"),
    }
    assert published.of("beta") == {"best": (1200, "Early", "a book")}
    assert published.of("gamma") == {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("12.5", "twelve"), 'row 2: "twelve" is not a cost'),
        (CLEAN.replace("12.5", "-3"), 'row 2: "-3" is not a cost'),
        ("instance,best\nalpha,1.200\n", "could be 1200 or about 1.2"),
        (CLEAN.replace("instance", "file"), '"instance" is missing'),
        ("instance,cost\nalpha,3\n", "there are no results"),
        ("", "there are no results"),
        (CLEAN + "t,beta,Early,3,,,\n", 'row 5: "beta" is also an instance of the set "s"'),
    ],
)
def test_a_mistake_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_a_row_for_each_instance_gives_the_best_known_and_the_best_mean(tmp_path):
    published = read(
        tmp_path,
        "instance,best_known,lower_bound,best_time,best_by,our_mean,best_mean,best_mean_by\n"
        "alpha.xml,40,3,1,First,99,45.5,Second\n"
        "beta.ctt,0,,,,,,\n",
    )
    assert published.of("alpha") == {
        "best": (40, "First", "published.csv"),
        "mean": (45.5, "Second", "published.csv"),
    }
    assert published.of("beta") == {"best": (0, None, "published.csv")}


def test_the_competitions_tables_are_read_together(shared):
    published = read_published(sorted(shared.glob("published*.csv")))
    terms = [published.of(path.stem) for path in shared.glob("instances/ctt/comp*.ctt")]
    assert sum(term["best"].cost for term in terms) == 663
    assert sum(term["mean"].cost for term in terms) == pytest.approx(732.1, abs=0.05)
    assert published.of("tg-fal17")["best"][:2] == (4215, "Pires")
    assert [published.set_of(name) for name in ("easy01", "comp01")] == ["socha", "published-ctt"]


def test_totals_are_by_set_and_over_the_instances_that_were_always_feasible(tmp_path):
    costs = {"a": [10, 30], "b": [800], "zero": [3], "hard": [1, None], "x": [7], "unknown": [5]}
    for instance, its_costs in costs.items():
        store_runs(tmp_path, its_costs, instance=instance)
    rows = "s,a,10,11\ns,b,100,120\ns,zero,0,0.5\ns,hard,1,1\nt,x,7,\ns,unrun,9,9\n"
    report = build_report([tmp_path], read(tmp_path, f"set,instance,best,mean\n{rows}"))
    (table,) = report.tables("totals")
    assert table.rows == [
        ["s", "one", "3 of 4", "813", "110", "823.0", "131.5", "4.000"],
        ["t", "one", "1 of 1", "7", "7", "7.0", "–", "1.000"],
    ]
    assert (report.totals[0].ratio_instances, report.summary[0].ratio_to_best) == (2, 2)


def test_gaps_are_ours_less_theirs_and_only_under_standard_weights(tmp_path):
    store_runs(tmp_path, [6, 10, 14])
    store_runs(tmp_path, [1], config="weighted", settings='{"weights": {"last_slot": 0}}')
    standard, weighted = build_report([tmp_path], read(tmp_path, CLEAN)).summary
    assert (standard.gap_best, standard.gap_median, standard.gap_mean) == (2, -8, -2.5)
    assert weighted.gap_best is None


def test_the_strongest_figure_comes_first_and_each_has_its_source(tmp_path):
    store_runs(tmp_path, [15])
    (table,) = build_report([tmp_path], read(tmp_path, CLEAN)).tables("published")
    assert [(row[2], row[4], row[7]) for row in table.rows] == [
        ("best", "4", "Müller [1]"),
        ("mean", "12.5", "Early [2]"),
        ("median", "18.0‡", "Müller [1]"),
    ]
    assert table.notes[-2:] == ["[1] a paper.", "[2] a book."]

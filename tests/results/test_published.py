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
        (CLEAN.replace("1200", "1\u202f200").replace("12.5", "１２．５"), "utf-8"),
        (CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"), "utf-8-sig"),
        ("Table 3\n\n" + CLEAN.replace(",", "\t").replace("best", " Best "), "utf-16"),
        (CLEAN.replace("1200,,", '"1,200",-,n/a').replace("alpha", "Alpha.tim"), "utf-8"),
    ],
)
def test_the_lowest_of_each_figure_is_found_however_the_file_was_saved(tmp_path, text, encoding):
    records = read(tmp_path, text, encoding)
    lowest = {"best": (4, "Müller"), "mean": (12.5, "Early"), "median": (18, "Müller")}
    assert records.of("alpha") == lowest
    assert records.of("beta") == {"best": (1200, "Early")}
    assert records.of("gamma") == {}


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


def test_gaps_are_ours_less_theirs_and_only_under_standard_weights(tmp_path):
    store_runs(tmp_path, [6, 10, 14])
    store_runs(tmp_path, [1], config="weighted", settings='{"weights": {"last_slot": 0}}')
    standard, weighted = build_report([tmp_path], read(tmp_path, CLEAN)).summary
    assert (standard.gap_best, standard.gap_median, standard.gap_mean) == (2, -8, -2.5)
    assert weighted.gap_best is None

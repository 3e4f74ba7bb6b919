import numpy as np
import pytest

from islands.run import snapshots
from islands.run.local import LocalEngine
from islands.run.runner import resume_run, run_job
from islands.run.snapshots import SnapshotSender, expand
from tests.support.runs import job_of, stopping


@pytest.mark.parametrize("shape", [(40_000,), (40_000, 3), (3, 40_000), (40, 40, 40)])
@pytest.mark.parametrize("kind", [bool, np.int32, np.uint64, float])
def test_a_compressed_array_comes_back_exactly(shape, kind):
    array = np.random.default_rng(0).integers(99, size=shape).astype(kind, order="F")
    changed, _ = SnapshotSender().changes({"array": array})
    assert "array" not in changed
    np.testing.assert_array_equal(expand(changed)["array"], array, strict=True)


def test_a_large_array_is_sent_again_only_once_it_has_changed():
    sender, large = SnapshotSender(), np.arange(100_000)
    first, _ = sender.changes({"a": large, "b": large})
    changed, unchanged = sender.changes({"a": large.copy(), "b": large + 1})
    assert [*expand(changed)] == ["b"]
    assert np.array_equal(expand({key: first[key] for key in unchanged})["a"], large)


def test_a_run_resumes_exactly_from_compressed_snapshots(undisturbed, monkeypatch, tmp_path):
    monkeypatch.setattr(snapshots, "LEAST_COMPRESSED", 1)
    engine, stop = stopping(LocalEngine(), share=0.8)
    run_id = run_job(job_of(), engine, tmp_path, stop=stop, page=False).run.run_id
    assert resume_run(tmp_path, run_id, LocalEngine()).timetable == undisturbed.timetable

import threading
from collections import Counter
from dataclasses import replace

import pytest

from islands.errors import IslandsError
from islands.results.checkpoint import unfinished_runs
from islands.results.state import RunState
from islands.run import membership, migration, pacing, statistics, supervisor
from islands.run.local import LocalEngine
from islands.run.runner import resume_run, run_job
from islands.run.worker import Request, Worker
from tests.support.runs import Listener, Meddler, failing, job_of, once, stopping, table

LOCAL = LocalEngine(cores=2)


@pytest.mark.parametrize(
    ("topology", "each_epoch"), [("ring", 8), ("random", 8), ("complete", 24), ("none", 0)]
)
def test_every_migrant_is_logged(topology, each_epoch, tmp_path):
    job = job_of(
        steps=8000,
        islands=4,
        population__size=3,
        migration__topology=topology,
        migration__interval=0.25,
        migration__migrants=2,
    )
    run_job(job, LOCAL, tmp_path, page=False)
    by_epoch = Counter(row["epoch"] for row in table(tmp_path, "migrations"))
    assert [by_epoch[epoch] for epoch in (1, 2, 3, 4)] == [each_epoch] * 3 + [0]


def test_a_timed_run_migrates_both_ways():
    stop, sources = threading.Event(), set()

    def watch(state):
        sources.update(row.source for row in state.migrations)
        if len(sources) == 2:
            stop.set()

    job = job_of(seconds=100, migration__interval=0.001)
    run_job(job, LOCAL, stop=stop, watcher=Listener(watch))
    assert sources == {0, 1}


def test_the_migration_log_is_thinned_but_the_totals_are_exact(monkeypatch, tmp_path):
    monkeypatch.setattr(migration, "MOST_LOGGED", 10)
    result = run_job(job_of(steps=20_000, migration__interval=0.05), LOCAL, tmp_path, page=False)
    epochs = [row["epoch"] for row in table(tmp_path, "migrations")]
    assert result.run.counts["migrants_offered"] == 38
    assert epochs == [1, 3, 5, 7, 9, 11, 13, 15, 17, 19]


@pytest.mark.slow
def test_the_progress_table_is_bounded_over_a_year_of_reports():
    report = Worker(job_of(), 0).work(Request(until=0.01, seconds=1, elapsed=0))
    state, year = RunState.fresh(1, job_of().budget), 3e7
    for number in range(1, 20_001):
        state.search_seconds = year * (number / 20_000) ** 4
        status = replace(report.status, progress=state.search_seconds / year)
        statistics.add_report(state, 0, replace(report, status=status))
    rows = statistics.progress_table(state)
    assert 200 < len(rows) < 400
    assert rows[-1].seconds == year


def test_the_run_goes_on_without_an_island_that_keeps_dying(tmp_path):
    listener = Listener()
    cursed = Meddler(
        LOCAL, lambda _, index, request: index == 1 and request.until > 0.5 and failing()
    )
    result = run_job(job_of(islands=3), cursed, tmp_path, watcher=listener, page=False)
    assert (result.status, result.feasible, result.run.islands_lost) == ("finished", True, 1)
    assert "goes on without it" in listener.warnings[-1]
    late = {(row["source"], row["target"]) for row in table(tmp_path, "migrations")[-4:]}
    assert late == {(0, 2), (2, 0)}


def test_losing_every_island_loses_no_work(undisturbed, tmp_path):
    doomed = Meddler(LOCAL, lambda _, __, request: request.until > 0.5 and failing())
    with pytest.raises(IslandsError, match="No island is left"):
        run_job(job_of(), doomed, tmp_path, watcher=Listener())
    (row,) = table(tmp_path, "runs")
    assert (row["status"], row["feasible"]) == ("failed", True)
    assert (tmp_path / row["timetable"]).is_file()
    assert resume_run(tmp_path, row["run_id"], LOCAL).timetable == undisturbed.timetable


def test_a_bug_in_a_worker_is_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        run_job(job_of(), Meddler(LOCAL, once(lambda _: failing(ZeroDivisionError()))))


@pytest.mark.slow
def test_a_blocked_thread_is_replaced_and_its_late_answer_ignored(undisturbed, monkeypatch):
    """The coordinator's clock runs only while the thread is blocked, so load cannot matter."""
    blocked, replaced, release = threading.Event(), threading.Event(), threading.Event()
    work, start, now = Worker.work, supervisor.Supervisor.start, 0.0

    def clock():
        nonlocal now
        now += 0.2 * (blocked.is_set() and not replaced.is_set())
        return now

    def block_once(worker, request):
        if request.until > 0.5 and not blocked.is_set():
            blocked.set()
            release.wait()
        elif request.until > 0.7:
            release.set()
        return work(worker, request)

    def start_and_stop_the_clock(self, index):
        if blocked.is_set():
            replaced.set()
        start(self, index)

    monkeypatch.setattr(pacing, "monotonic", clock)
    monkeypatch.setattr(supervisor, "STALLED_SECONDS", 2)
    monkeypatch.setattr(supervisor, "LATE_SECONDS", 100)  # so the other island waits, idle
    monkeypatch.setattr(supervisor.Supervisor, "start", start_and_stop_the_clock)
    monkeypatch.setattr(Worker, "work", block_once)
    result = run_job(job_of(), LocalEngine(cores=1), watcher=Listener())
    assert result.run.islands_restored == 1
    assert result.timetable == undisturbed.timetable


@pytest.mark.parametrize("budget", [{"seconds": 1e-6}, {"steps": 1}])
def test_the_smallest_budget_still_gives_a_timetable(budget):
    result = run_job(job_of(**budget), LOCAL)
    assert result.status == "finished"
    assert result.timetable.placed.any()


def test_a_run_stopped_before_its_search_can_be_resumed(undisturbed, tmp_path):
    stop = threading.Event()
    stop.set()
    stopped = run_job(job_of(), LOCAL, tmp_path, stop=stop)
    assert (stopped.status, stopped.files, stopped.run.soft) == ("interrupted", {}, None)
    assert "before the search began" in str(stopped)
    assert resume_run(tmp_path, stopped.run.run_id, LOCAL).timetable == undisturbed.timetable


@pytest.mark.parametrize("count", [1, 5])
def test_resuming_on_another_number_of_islands_keeps_the_best(count, tmp_path):
    engine, stop = stopping(LOCAL)
    stopped = run_job(job_of(islands=3), engine, tmp_path, stop=stop, page=False)
    result = resume_run(tmp_path, stopped.run.run_id, LOCAL, islands=count, page=False)
    assert (result.status, result.run.islands) == ("finished", count)
    assert result.soft <= stopped.soft
    assert result.run.moves > stopped.run.moves
    assert unfinished_runs(tmp_path) == []


def test_an_island_copied_from_another_goes_its_own_way():
    job, request = job_of(), Request(until=0.5, seconds=60, elapsed=0)

    def report_after(worker, request):
        while (report := worker.work(request)).status.progress < request.until:
            pass
        return report

    snapshot = report_after(Worker(job, 0), replace(request, until=0.2)).snapshot
    own, again, copy = (report_after(Worker(job, i, snapshot), request) for i in (0, 0, 2))
    assert own.emigrants[0].timetable == again.emigrants[0].timetable
    assert own.emigrants[0].timetable != copy.emigrants[0].timetable


@pytest.mark.parametrize(("seconds", "interval"), [(10, 0.5), (600, 30), (8 * 3600, 60)])
def test_the_checkpoint_interval_is_a_twentieth_and_at_most_a_minute(seconds, interval):
    job = job_of(seconds=seconds)
    state = RunState.fresh(2, job.budget)
    state.search_seconds = seconds / 2
    paced = pacing.Pacing(job, 2, state)
    assert paced.checkpoint_interval() == interval
    assert paced.request_seconds() < interval / 2


def test_time_spent_suspended_is_not_counted(monkeypatch):
    readings = iter([0, 0.1, 7200.1, 7200.2])
    monkeypatch.setattr(pacing, "monotonic", lambda: next(readings))
    clock = pacing.Clock()
    assert [clock(), clock(), clock()] == pytest.approx([0.1, 1.1, 1.2])


def test_many_timed_islands_migrate_without_reporting_all_at_once(monkeypatch):
    monkeypatch.setattr(pacing, "MOST_SYNCHRONISED", 1)
    stop, goals = threading.Event(), set()
    engine = Meddler(LOCAL, lambda _, __, request: goals.add(request.until))
    listener = Listener(lambda state: len(state.migrations) > 4 and stop.set())
    job = job_of(seconds=100, migration__interval=0.001)
    assert run_job(job, engine, stop=stop, watcher=listener).status == "interrupted"
    assert goals == {1}


@pytest.mark.parametrize("elastic", [True, False])
def test_only_a_run_that_chose_its_own_islands_follows_the_cores(elastic, monkeypatch):
    monkeypatch.setattr(membership, "ASK_SECONDS", 0)
    stop, cores, asked, plan = threading.Event(), [1], [], [3, 1, 2]

    def note(workers, index, _):
        asked.append((cores[-1], index))
        workers._cores = cores[-1]

    def change_cores(_):
        recent = {index for count, index in asked[-12:] if count == cores[-1]}
        if len(asked) > 12 and len(recent) == (cores[-1] if elastic else 1):
            cores.append(plan.pop(0)) if plan else stop.set()
            asked.clear()

    monkeypatch.setattr(pacing, "LONGEST_REQUEST", 0.02)
    job = replace(job_of(seconds=30, islands=1), elastic=elastic)
    engine = Meddler(LocalEngine(1), note)
    run = run_job(job, engine, stop=stop, watcher=Listener(change_cores)).run
    assert (run.status, run.islands_lost) == ("interrupted", 0)
    assert (run.islands, run.as_planned) == ((3, False) if elastic else (1, True))


def test_the_leader_is_given_every_islands_best_at_the_end():
    offered = []

    def note(_, __, request):
        if not request.seconds:
            offered.extend(migrant.cost for migrant in request.migrants)

    result = run_job(job_of(steps=20_000, islands=3, migration__interval=1), Meddler(LOCAL, note))
    assert len(offered) == 3
    assert result.soft <= min(offered)

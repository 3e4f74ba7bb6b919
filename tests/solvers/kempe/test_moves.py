"""The default kernels, against the independent checker and plain references."""

import numba
import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components, maximum_bipartite_matching

from islands.model.arrays import relation
from islands.solvers.kempe import anneal, ejection, partial_search, restrictions
from islands.solvers.kempe.chains import new_chains
from islands.solvers.kempe.placing import place_waiting
from islands.solvers.kempe.renumber import renumbered
from islands.solvers.kempe.state import _recount
from islands.solvers.kempe.trials import list_trials, new_trials, read_trial
from tests.support.search import assert_honest, random_problem, search_for


@pytest.mark.parametrize(
    "seed", [*range(40), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(40, 120))]
)
def test_after_any_moves_the_running_cost_is_a_recount_and_no_hard_rule_is_broken(seed):
    problem = random_problem(seed)
    search, random = search_for(problem, seed), np.random.default_rng(seed)
    place_waiting(search, 3000, hurried=True)
    cost = search.recount()
    assert_honest(problem, search.individual(cost))
    for temperature in random.choice([0.1, 3, 1e4], 3).tolist():
        stretch = search.anneal(1500, temperature, cost, bound=cost)
        assert_honest(problem, search.individual(stretch.cost))
        tables = search.state, search.costs, search.unplaced, search.rng
        waiting, cost, _ = partial_search.search_partial(
            *tables, search.list_waiting(), 500, temperature, 3.0, stretch.cost
        )
        assert_honest(problem, search.individual(cost))
        assert waiting == search.list_waiting()
    # A second signature would mean that some problem makes its user wait for a compile.
    kernels = anneal.anneal, ejection.insert_waiting, partial_search.search_partial, _recount
    assert [len(each.signatures) for each in kernels] == [1, 1, 1, 1]


def test_the_random_problems_reach_every_kind_of_move_with_few_rooms_and_with_many():
    seen = {True: set(), False: set()}
    for seed in range(30):
        search = search_for(random_problem(seed))
        place_waiting(search, 3000, hurried=True)
        search.anneal(1500, 3.0, search.recount(), bound=0)
        seen[search.state.clashes.masked] |= {name for name, n in search.take_counts().items() if n}
    assert seen[True] == seen[False] == set(anneal.TALLY)


@pytest.mark.parametrize("seed", range(20))
def test_the_incumbent_is_the_cheapest_timetable_that_the_annealing_passed(seed):
    problem = random_problem(seed)
    search = search_for(problem)
    place_waiting(search, 3000, hurried=True)
    start = search.recount()
    stretch = search.anneal(3000, 2.0, start, bound=start + 1)
    search.load(stretch.incumbent)
    assert search.recount() <= min(start, stretch.cost, stretch.mean_cost + 1e-6)


@numba.njit(_nrt=False)  # not cached, since the cache would miss an edit to what it calls
def _list(state, chains, trials, pairs, found):
    count = list_trials(state, chains, trials, pairs, 0, 1, 0)
    for trial in range(count):
        _, found[trial, 0], found[trial, 1] = read_trial(trials, trial)
    return count


def has_rooms(suitable, open_rooms, meetings):
    graph = relation(*(suitable[meetings] & open_rooms).nonzero(), (len(meetings), len(open_rooms)))
    return np.all(maximum_bipartite_matching(graph, perm_type="column") >= 0)


@pytest.mark.parametrize("seed", range(40))
def test_a_visit_lists_only_whole_chains_and_every_one_that_could_move_alone(seed):
    problem = random_problem(seed)
    if problem.week.slots < 2 or not problem.meeting_count:
        pytest.skip("nothing can move")
    search, random = search_for(problem), np.random.default_rng(seed)
    place_waiting(search, 3000, hurried=True)
    problem, _ = renumbered(problem)
    slots, suitable = search.state.slots, restrictions.suitable_rooms(problem)
    order = restrictions.ordered_meetings(problem)
    allowed = restrictions.open_slots(problem, suitable, order)
    conflicts = np.vstack(
        [b.toarray() for b in restrictions.conflict_rows(problem, suitable, order)]
    )
    chains = new_chains(search.state, search.people)
    trials = new_trials(search.state, chains)
    for _ in range(5):
        pair = random.choice(problem.week.slots, 2, replace=False)
        members = np.flatnonzero(np.isin(slots, pair))
        _, labels = connected_components(conflicts[np.ix_(members, members)])
        whole = {frozenset(members[labels == label]) for label in labels}
        found = np.zeros((len(trials.listed), 2), int)
        count = _list(search.state, chains, trials, np.array([[*pair, 255]], np.uint8), found)
        listed = [
            [frozenset(chains.meetings[chains.start[n] : chains.start[n + 1]]) for n in trial]
            for trial in found[:count]
        ]
        assert {chain for trial in listed for chain in trial if chain} <= whole
        for chain in whole:
            movers, after = list(chain), slots.copy()
            after[movers] = pair.sum() - slots[movers]
            fits = all(
                has_rooms(
                    suitable, ~problem.room_unavailable[:, slot], np.flatnonzero(after == slot)
                )
                for slot in pair
            )
            if fits and allowed[movers, after[movers]].all():
                assert [frozenset(), chain] in listed

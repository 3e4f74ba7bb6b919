from islands.evolve.migration import routes, settled_epoch


def test_topologies():
    assert routes("ring", 3, 1, 1) == [(0, 1), (1, 2), (2, 0)]
    assert len(set(routes("complete", 4, 1, 1))) == 12
    assert routes("none", 4, 1, 1) == routes("ring", 1, 1, 1) == []
    first, again, later = (routes("random", 9, 1, epoch) for epoch in (1, 1, 2))
    assert first == again != later
    assert [sorted(ends) for ends in zip(*first, strict=True)] == [list(range(9))] * 2


def test_parts_wait_for_the_slowest_island_but_not_for_ever():
    assert settled_epoch([5, 4, 5]) == 4
    assert settled_epoch([9, 4, 9]) == 7

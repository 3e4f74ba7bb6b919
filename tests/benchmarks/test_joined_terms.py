from dataclasses import replace

import islands
from benchmarks.joined_terms import JoinedTerms
from islands.formats.itc2019.write import write_itc2019
from islands.model.offerings import CostWeights
from islands.model.term_generator.generate import generate_term


def test_a_joint_timetable_costs_what_its_terms_do_by_their_own_weights(tmp_path):
    paths = [tmp_path / "one.xml", tmp_path / "two.xml"]
    for seed, weights in enumerate([CostWeights(2, 1, 5, 2), CostWeights(1, 4, 3, 3)]):
        term, _ = generate_term(0.05, seed)
        write_itc2019(
            replace(term, offerings=replace(term.offerings, weights=weights)), paths[seed]
        )
    joined = JoinedTerms(paths, tmp_path)
    result = islands.solve(joined.problem, steps=20_000, islands=1)
    one, two = joined.costs(result.timetable)
    assert one > 0
    assert two > 0
    assert result.soft == 3 * one + 2 * two

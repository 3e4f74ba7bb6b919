"""What a sweep says before it starts, of settings that will not do what they seem to."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from islands.config.load import objective_warning
from islands.config.settings import Config
from islands.counting import counted, some_of
from islands.errors import InputError
from islands.experiments.tasks import Task
from islands.results.identity import dotted
from islands.run.inputs import Inputs


def changed_objectives(tasks: Sequence[Task]) -> Iterator[str]:
    """`tasks` has one for each instance and configuration."""
    warnings = defaultdict(list)
    for key, trial, inputs in tasks:
        if isinstance(inputs, Inputs) and (text := objective_warning(trial.config, inputs.problem)):
            warnings[key.config].append(text)
    for first, *others in warnings.values():
        yield first + f" The same goes for {counted(len(others), 'other instance')}." * bool(others)


def wasted_settings(tasks: Sequence[Task]) -> Iterator[str]:
    from islands.solvers.registry import ignored_settings  # Numba is slow to import

    defaults = dotted(Config().model_dump())
    unread, twins = defaultdict(list), defaultdict(list)
    for key, trial, inputs in tasks:
        if isinstance(inputs, Inputs):
            with suppress(InputError):  # no solver takes it, which its runs will say
                config = trial.config.for_problem(inputs.problem)
                settings = dotted(config.model_dump(exclude={"name", "checkpoint"}))
                for name in sorted(ignored_settings(inputs.problem, config, key.islands)):
                    if settings.pop(name) != defaults[name]:
                        unread[name].append(key)
                effect = key._replace(config="", config_hash=json.dumps(settings))
                twins[effect].append(key.config)
    for name, keys in unread.items():
        instances = some_of(list(dict.fromkeys(key.instance for key in keys)))
        alone = name.startswith("migration.") and all(key.islands == 1 for key in keys)
        when = " on one island" if alone else ""
        yield f"{name} has no effect on {instances}: the solver ignores it{when}."
    repeated = defaultdict(list)
    for effect, names in twins.items():
        if len(names) > 1:
            repeated["; ".join(names)].append(effect.instance)
    for listed, on in repeated.items():
        instances = some_of(list(dict.fromkeys(on)))
        yield (
            f"These configurations will repeat the same runs on {instances}, "
            f"as they differ in nothing that the solver reads: {listed}."
        )

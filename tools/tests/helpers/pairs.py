# SPDX-License-Identifier: GPL-2.0-only
"""Few combinations that between them hold every pair of options."""

import itertools
import random


def every_pair(choices, clashes):
    """Choices are lists of options, and no option is in two. A clash is a set of two options."""
    return {frozenset(pair) for one, other in itertools.combinations(choices, 2)
            for pair in itertools.product(one, other)} - set(clashes)


def pairs_in(combination):
    return set(map(frozenset, itertools.combinations(combination, 2)))


def _grow(pair, choices, clashes, wanted, rng):
    """Adds to a pair, choice by choice, the option that makes the most wanted pairs."""
    taken = sorted(pair)
    for options in rng.sample(choices, len(choices)):
        if pair & set(options):
            continue
        fitting = [option for option in rng.sample(options, len(options))
                   if not any({option, other} in clashes for other in taken)]
        if not fitting:
            return []
        taken.append(max(fitting, key=lambda option: sum({option, other} in wanted
                                                         for other in taken)))
    return [option for options in choices for option in options if option in taken]


def cover(choices, clashes, seed, tries=20):
    """The combinations, those with the most new pairs first."""
    rng = random.Random(seed)
    wanted, found = every_pair(choices, clashes), []
    while wanted:
        starts = rng.choices(sorted(wanted, key=sorted), k=tries)
        best = max((_grow(pair, choices, clashes, wanted, rng) for pair in starts),
                   key=lambda combination: len(pairs_in(combination) & wanted))
        assert best, f"no combination can hold {sorted(starts[0])}"
        wanted -= pairs_in(best)
        found.append(best)
    return found

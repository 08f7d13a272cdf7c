"""Questions to put to an engine or a checker: making them, shrinking them, and working through many."""

from spectro_ref.cases.case import AnyCase, Case, SetCase
from spectro_ref.cases.close import RECIPES, close_pair, close_pairs, close_set, seeded, wide_set
from spectro_ref.cases.enumeration import all_systems, count_systems
from spectro_ref.cases.parallel import executor_for, ordered_map
from spectro_ref.cases.shrinking import shrink

__all__ = [
    "RECIPES",
    "AnyCase",
    "Case",
    "SetCase",
    "all_systems",
    "close_pair",
    "close_pairs",
    "close_set",
    "count_systems",
    "executor_for",
    "ordered_map",
    "seeded",
    "shrink",
    "wide_set",
]

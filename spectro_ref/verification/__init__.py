"""Holding the engines against the oracles: `answers` of both, `checks` on them, and `runs` of the checks.

The generators are those of `spectro_ref.cases`. Their Hypothesis strategies are in `strategies`.
"""

from spectro_ref.cases.case import AnyCase, Case, SetCase
from spectro_ref.cases.close import RECIPES, close_pair, close_pairs, close_set, wide_set
from spectro_ref.cases.enumeration import all_systems, count_systems
from spectro_ref.cases.parallel import executor_for, ordered_map
from spectro_ref.cases.shrinking import shrink
from spectro_ref.verification.checks.table import Finding, Status, examine
from spectro_ref.verification.runs.replay import Disagreement
from spectro_ref.verification.runs.single import Verification, verify, verify_case
from spectro_ref.verification.runs.sweeps import (
    Effort,
    Sweep,
    sweep,
    sweep_exhaustive,
    sweep_large,
    sweep_random,
)

__all__ = [
    "RECIPES",
    "AnyCase",
    "Case",
    "Disagreement",
    "Effort",
    "Finding",
    "SetCase",
    "Status",
    "Sweep",
    "Verification",
    "all_systems",
    "close_pair",
    "close_pairs",
    "close_set",
    "count_systems",
    "examine",
    "executor_for",
    "ordered_map",
    "shrink",
    "sweep",
    "sweep_exhaustive",
    "sweep_large",
    "sweep_random",
    "verify",
    "verify_case",
    "wide_set",
]

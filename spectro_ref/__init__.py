"""Decide all equivalences of the linear-time–branching-time spectrum at once.

>>> compare("a.b + a", "a.b").forward.coarsest_distinguishing
('failure',)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from spectro_ref.api import classes, compare, compare_file, convert, decide, evaluate, price
from spectro_ref.formats import (
    Reader,
    ReadOptions,
    as_ccs,
    format_formula,
    load_comparison,
    parse_formula,
    parse_program,
    parse_term,
    to_json,
    write_system,
)
from spectro_ref.model import (
    INF,
    TRUE,
    Appraisal,
    Classes,
    Comparison,
    Conjunction,
    Decision,
    Delay,
    Direction,
    Distinction,
    Divergence,
    Formula,
    InputError,
    InternalError,
    Kind,
    LimitError,
    Limits,
    Negation,
    Observation,
    Process,
    SoftStep,
    SpectroError,
    TransitionSystem,
    Watch,
    conjunction,
)
from spectro_ref.model.display import RENDERERS as _RENDERERS
from spectro_ref.pricing import (
    CAV2023,
    FLAT_BRANCHES,
    LMCS2022,
    NOTIONS,
    WEAK2024,
    Priced,
    Pricing,
    load_pricing,
)

if TYPE_CHECKING:
    from spectro_ref.conformance import assert_conforms, check, export_corpus, load_corpus
    from spectro_ref.drawing import draw_game, draw_spectrum, draw_system
    from spectro_ref.lab import audit, diff, propose_budgets, separate
    from spectro_ref.verification import sweep_exhaustive, sweep_random, verify
    from spectro_ref.web import serve

__all__ = [
    "CAV2023",
    "FLAT_BRANCHES",
    "INF",
    "LMCS2022",
    "NOTIONS",
    "TRUE",
    "WEAK2024",
    "Appraisal",
    "Classes",
    "Comparison",
    "Conjunction",
    "Decision",
    "Delay",
    "Direction",
    "Distinction",
    "Divergence",
    "Formula",
    "InputError",
    "InternalError",
    "Kind",
    "LimitError",
    "Limits",
    "Negation",
    "Observation",
    "Priced",
    "Pricing",
    "Process",
    "ReadOptions",
    "Reader",
    "SoftStep",
    "SpectroError",
    "TransitionSystem",
    "Watch",
    "as_ccs",
    "assert_conforms",
    "audit",
    "check",
    "classes",
    "compare",
    "compare_file",
    "conjunction",
    "convert",
    "decide",
    "diff",
    "draw_game",
    "draw_spectrum",
    "draw_system",
    "evaluate",
    "export_corpus",
    "format_formula",
    "load_comparison",
    "load_corpus",
    "load_pricing",
    "parse_formula",
    "parse_program",
    "parse_term",
    "price",
    "propose_budgets",
    "separate",
    "serve",
    "sweep_exhaustive",
    "sweep_random",
    "to_json",
    "verify",
    "write_system",
]

# Imported on first use, so that a plain comparison starts quickly.
_LAZY = {
    "conformance": ("assert_conforms", "check", "export_corpus", "load_corpus"),
    "drawing": ("draw_game", "draw_spectrum", "draw_system"),
    "lab": ("audit", "diff", "propose_budgets", "separate"),
    "verification": ("sweep_exhaustive", "sweep_random", "verify"),
    "web": ("serve",),
}

if not TYPE_CHECKING:  # A type checker that saw this would accept any misspelt name.

    def __getattr__(name: str) -> object:
        for package, names in _LAZY.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{package}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _pictures(value: object) -> dict[str, str]:
    from spectro_ref.drawing import mimebundle
    from spectro_ref.reference import Game, Spectroscopy

    drawable = TransitionSystem | Process | Comparison | Spectroscopy | Game
    return mimebundle(value) if isinstance(value, drawable) else {}


_RENDERERS.append(_pictures)

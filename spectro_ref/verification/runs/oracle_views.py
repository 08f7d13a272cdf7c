"""What each oracle has to say about a case, in words."""

from collections.abc import Callable, Iterator

from attrs import frozen

from oracles import OracleLimitError
from spectro_ref.model import LimitError, format_price
from spectro_ref.verification.answers.of_engines import EngineFailure, Examination
from spectro_ref.verification.bridge import from_oracle_formula
from spectro_ref.verification.checks.of_results import prices_text


@frozen
class Opinion:
    """One oracle's view of one direction. The first three oracles consult no engine."""

    oracle: str
    backward: bool
    lines: tuple[str, ...]


def opinions(exam: Examination) -> tuple[Opinion, ...]:
    """Each oracle's view of each direction."""
    return tuple(
        Opinion(oracle, bool(index), _lines(view, exam, index))
        for index in range(len(exam.positions))
        for oracle, view in _VIEWS.items()
        if exam.z3_size or oracle != "Z3"
    )


def _lines(
    view: Callable[[Examination, int], Iterator[str]], exam: Examination, index: int
) -> tuple[str, ...]:
    try:
        exam.watch.check()
        return tuple(view(exam, index)) or ("no witness to judge",)
    except (LimitError, OracleLimitError, EngineFailure) as obstacle:
        return (f"no answer: {obstacle}",)


def _bisimulation(exam: Examination, index: int) -> Iterator[str]:
    p, Q = exam.positions[index]
    found = exam.judges.bisimilar_to_any(p, Q)
    word = exam.judges.standard.finest.replace("bisimulation", "bisimilar").replace("-bis", " bis")
    if len(Q) == 1:
        yield word if found else f"not {word}"
    else:
        yield f"{word} to {'some' if found else 'no'} member"


def _classical(exam: Examination, index: int) -> Iterator[str]:
    verdicts = exam.judges.verdicts(*exam.positions[index])
    if finest := exam.spectrum.pricing.finest(notion for notion, holds in verdicts.items() if holds):
        yield f"holds up to {', '.join(finest)}"
    if coarsest := exam.spectrum.pricing.coarsest(notion for notion, holds in verdicts.items() if not holds):
        yield f"fails from {', '.join(coarsest)}"


def _denotations(exam: Examination, index: int) -> Iterator[str]:
    yield f"minimal prices: {prices_text(exam.judges.front(*exam.positions[index]))}"


def _hml_game(exam: Examination, index: int) -> Iterator[str]:
    answer, judges = exam.answers("fast")[index], exam.judges
    for distinction in answer.direction.distinctions or ():
        wins = judges.distinguishes(judges.translated(distinction.formula), answer.p, answer.Q)
        yield f"{distinction.formula} {'distinguishes' if wins else 'does NOT distinguish'}"


def _grammars(exam: Examination, index: int) -> Iterator[str]:
    for distinction in exam.answers("fast")[index].direction.distinctions or ():
        coarsest = exam.spectrum.pricing.coarsest(exam.judges.languages(distinction.formula))
        yield f"{distinction.formula} is in {', '.join(coarsest)}"


def _z3(exam: Examination, index: int) -> Iterator[str]:
    answer, size = exam.answers("fast")[index], exam.z3_size
    prices = answer.direction.prices
    missed = exam.judges.z3(answer.p, answer.Q, size, not_above=prices)
    if missed is not None:
        yield f"{from_oracle_formula(missed)} distinguishes at another price"
    else:
        yield f"no formula of at most {size} nodes {'adds a minimal price' if prices else 'distinguishes'}"
    for price in prices:
        exam.watch.check()
        found = exam.judges.z3(answer.p, answer.Q, size, budget=price)
        text = f"none of at most {size} nodes" if found is None else from_oracle_formula(found)
        yield f"at {format_price(price)}: {text}"


_VIEWS = {
    "Bisimulation": _bisimulation,
    "Classical": _classical,
    "Denotations": _denotations,
    "HML game": _hml_game,
    "Grammars": _grammars,
    "Z3": _z3,
}

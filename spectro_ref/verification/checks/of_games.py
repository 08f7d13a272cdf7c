"""The theorems at every position of the reference games. Each check yields complaints."""

from collections.abc import Iterator

import oracles
from spectro_ref.model import Formula, Kind, Price, State, minimal
from spectro_ref.reference import AttackerPosition, Position, Spectroscopy, WeakSpectroscopy
from spectro_ref.reference.weak_game import Immediate
from spectro_ref.verification.answers.of_engines import Examination
from spectro_ref.verification.checks.of_results import formula_complaints, prices_text

_KINDS: tuple[oracles.KindQuery, ...] = ("observation", "negation")


def opponents(g: Position) -> frozenset[State]:
    """All states on the right side of a position."""
    return g.Q if isinstance(g, AttackerPosition) else frozenset().union(*g.partition)


def _immediate_fronts(solved: WeakSpectroscopy) -> Iterator[tuple[Immediate, dict[Price, Formula]]]:
    """The positions that ask for a whole formula. Those of the others are priced only with their context."""
    fronts = dict(solved.strats)
    return ((g, dict(fronts.get(g, ()))) for g in solved.game.positions if isinstance(g, Immediate))


def strategy_formulas_distinguish(exam: Examination, engine: str) -> Iterator[str]:
    """Soundness (section 3.5): every formula kept at a position distinguishes there."""
    for solved in exam.games():
        if isinstance(solved, WeakSpectroscopy):
            kept = [(phi, e, g.p, g.Q) for g, front in _immediate_fronts(solved) for e, phi in front.items()]
        else:
            kept = [(f.formula, f.standalone, g.p, opponents(g)) for g, found in solved.strats for f in found]
        for claim in kept:
            exam.watch.check()
            yield from formula_complaints(exam, *claim)


def defender_wins_iff_bisimilar(exam: Examination, engine: str) -> Iterator[str]:
    """The lemma of section 3.3, at each position where the attacker has all moves, and its relation."""
    judges = exam.judges
    for (p, Q), solved in zip(exam.positions, exam.games(), strict=True):
        if isinstance(solved, WeakSpectroscopy):
            for claim, front in _immediate_fronts(solved):
                if bool(front) == judges.bisimilar_to_any(claim.p, claim.Q):
                    yield f"the {'attacker' if front else 'defender'} wins {exam.where(claim.p, claim.Q)}"
            continue
        for g in solved.game.positions:
            if isinstance(g, AttackerPosition) and g.post_conjunction:
                continue
            # The defender may be left with a block that only a conjunction could exclude.
            exact = isinstance(g, AttackerPosition) or all(len(block) == 1 for block in g.partition)
            won, bisimilar = g in solved.winning_region, judges.bisimilar_to_any(g.p, opponents(g))
            if won == bisimilar and (exact or won):
                yield f"the {'attacker' if won else 'defender'} wins {exam.where(g.p, opponents(g))}"
        relation = solved.bisimulation
        if relation is None:
            if not solved.attacker_wins:
                yield f"the defender wins {exam.where(p, Q)} without a bisimulation"
        elif not oracles.is_bisimulation(judges.triples, relation):
            yield f"the relation for {exam.where(p, Q)} is no bisimulation"
        elif not any((p, q) in relation for q in Q):
            yield f"the bisimulation for {exam.where(p, Q)} does not relate them"


def nothing_cheap_is_pruned(exam: Examination, engine: str) -> Iterator[str]:
    """The correctness theorem of each game, as equations between minimal prices."""
    for (p, Q), solved in zip(exam.positions, exam.games(), strict=True):
        if isinstance(solved, WeakSpectroscopy):
            for g, front in _immediate_fronts(solved):
                if tuple(front) != exam.judges.front(g.p, g.Q):
                    yield f"the minimal energies for {exam.where(g.p, g.Q)} are not {prices_text(front)}"
        else:
            yield from _three_claims(exam, solved, p, Q)


def _three_claims(exam: Examination, solved: Spectroscopy, p: State, Q: tuple[State, ...]) -> Iterator[str]:
    """Those of section 3.7."""
    judges = exam.judges
    if solved.prices != judges.front(p, Q):
        yield f"the game for {exam.where(p, Q)} ends with the prices {prices_text(solved.prices)}"
    for g in solved.game.positions:
        if isinstance(g, AttackerPosition) and g.post_conjunction:
            won = g in solved.winning_region
            if won != bool(judges.front(g.p, g.Q, "observation")):
                yield f"the wrong player wins {exam.where(g.p, g.Q)} after a conjunction"
    for g, formulas in solved.strats:
        if not isinstance(g, AttackerPosition):
            continue
        where = exam.where(g.p, g.Q)
        found = minimal(phi.standalone for phi in formulas)
        if not g.post_conjunction and found != judges.front(g.p, g.Q):
            yield f"claim 1 fails for {where}: the game has {prices_text(found)}"
        if g.post_conjunction and any(phi.formula.kind is not Kind.OBSERVATION for phi in formulas):
            yield f"claim 2 fails for {where}: not all formulas are observations"
        for kind in _KINDS if len(g.Q) == 1 else _KINDS[:1]:
            # Not `minimal`: a price that is dominated or repeated within its kind must be gone.
            kept = tuple(sorted(phi.standalone for phi in formulas if phi.formula.kind == kind))
            if kept != judges.front(g.p, g.Q, kind):
                claim = 3 if len(g.Q) == 1 else 2
                yield f"claim {claim} fails for {where}: the {kind}s cost {prices_text(kept)}"

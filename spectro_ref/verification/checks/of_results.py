"""Holding what `compare`, `decide` and `classes` return against the oracles. Each check yields complaints."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from random import Random

import oracles
from oracles import certificate
from oracles.formulas import build
from spectro_ref.model import (
    INF,
    Budget,
    Comparison,
    Distinction,
    Formula,
    LimitError,
    Price,
    State,
    format_price,
)
from spectro_ref.model.price import budget_name
from spectro_ref.verification.answers.of_engines import Examination

# Each conjunct of the syntax tree costs one game.
_LARGEST_TO_TRIM = 2_000
# Up to here the denotations answer, and the check `budgets` asks for each minimal price.
_MOST_FOR_BUDGETS = 12


def prices_text(prices: Iterable[Price]) -> str:
    """Some prices in words."""
    return " ".join(map(format_price, prices)) or "none"


def formula_complaints(
    exam: Examination, formula: Formula, price: Price, p: State, Q: Iterable[State]
) -> Iterator[str]:
    """A witness is of the logic, costs what is claimed, and wins the HML game at `p` and nowhere in `Q`."""
    judges = exam.judges
    if not judges.distinguishes(judges.translated(formula), p, Q):
        yield f"{formula} does not distinguish {exam.where(p, Q)}"
    if not judges.standard.in_logic(judges.translated(formula)):
        yield f"{formula} is not a normal formula of the {exam.spectrum.name} spectrum"
    elif judges.price(formula) != price:
        yield f"{formula} costs {format_price(judges.price(formula))}, not {format_price(price)}"


def witnesses(exam: Examination, engine: str) -> Iterator[tuple[Distinction, State, tuple[State, ...]]]:
    """Each distinction of each direction, with its position."""
    for answer in exam.answers(engine):
        for distinction in answer.direction.distinctions or ():
            yield distinction, answer.p, answer.Q


def witnesses_distinguish(exam: Examination, engine: str) -> Iterator[str]:
    """Soundness of what is shown."""
    for distinction, p, Q in witnesses(exam, engine):
        yield from formula_complaints(exam, distinction.formula, distinction.price, p, Q)


def no_conjunct_to_spare(exam: Examination, engine: str) -> Iterator[str]:
    """Leaving out any one conjunct, at any depth, must spoil a witness or make it dearer."""
    for distinction, p, Q in witnesses(exam, engine):
        yield from _spare_conjuncts(exam, distinction.formula, p, Q)


def _spare_conjuncts(exam: Examination, formula: Formula, p: State, Q: Sequence[State]) -> Iterator[str]:
    def without_one(node: oracles.Formula, below: list[list[oracles.Formula]]) -> list[oracles.Formula]:
        variants = []
        for index, smaller in enumerate(below):
            others = node.parts[:index] + node.parts[index + 1 :]
            variants += [build(node.kind, node.label, [*others, part]) for part in smaller]
            variants += [oracles.conjoin(others)] if node.kind == "conjunction" else []
        return variants

    if formula.size > _LARGEST_TO_TRIM:
        raise LimitError(f"a witness has more than {_LARGEST_TO_TRIM:,} nodes")
    judges = exam.judges
    for smaller in map(oracles.flatten, oracles.fold(judges.translated(formula), without_one)):
        exam.watch.check()
        # A weak conjunction that loses its stability test is of another kind.
        if judges.distinguishes(smaller, p, Q) and oracles.within(
            judges.standard.price(smaller), judges.price(formula)
        ):
            yield f"{formula} has a conjunct to spare for {exam.where(p, Q)}: {smaller} will do"


def distinguished_unless_bisimilar(exam: Examination, engine: str) -> Iterator[str]:
    """There is a witness exactly if no state on the right is bisimilar to the left one."""
    for answer in exam.answers(engine):
        bisimilar = exam.judges.bisimilar_to_any(answer.p, answer.Q)
        if bisimilar == bool(answer.direction.distinctions):
            claim = "a witness for bisimilar" if bisimilar else "no witness for non-bisimilar"
            yield f"{claim} states: {exam.where(answer.p, answer.Q)}"


def classical_verdicts(exam: Examination, engine: str) -> Iterator[str]:
    """Each preorder and equivalence is the classical one. The fast engine has a path for verdicts alone."""
    expected = [exam.judges.verdicts(p, Q) for p, Q in exam.positions]
    for verdicts_only in (False, True) if engine == "fast" else (False,):
        for answer, truth in zip(exam.answers(engine, verdicts_only=verdicts_only), expected, strict=True):
            claimed = dict(answer.direction.preorders.entries)
            for notion, holds in truth.items():
                if claimed.get(notion) is not holds:
                    yield overruled(notion, holds, exam.where(answer.p, answer.Q))
    if len(expected) == 2:
        both = {notion: holds and expected[1][notion] for notion, holds in expected[0].items()}
        equivalences = exam.comparison(engine).equivalences
        if equivalences is None or dict(equivalences.entries) != both:
            yield "the equivalences are not the classical ones"


def overruled(notion: str, holds: bool, where: str, other: str = "the engine") -> str:
    return f"{notion} {'holds' if holds else 'fails'} for {where}, but {other} says otherwise"


def budgets_match_grammars(exam: Examination, engine: str) -> Iterator[str]:
    """A witness is within exactly the budgets of the languages that hold it."""
    pricing = exam.spectrum.pricing
    for distinction, _, _ in witnesses(exam, engine):
        languages = exam.judges.languages(distinction.formula)
        if pricing.notions(distinction.price) != languages:
            yield f"{distinction.formula} is in the languages of {', '.join(languages)}; budgets differ"
        elif distinction.notions != pricing.coarsest(languages):
            yield f"{distinction.formula} is filed under {', '.join(distinction.notions)}"


def minimal_prices(exam: Examination, engine: str) -> Iterator[str]:
    """The prices are exactly the minimal ones."""
    for answer in exam.answers(engine):
        front = exam.judges.front(answer.p, answer.Q)
        if answer.direction.prices != front:
            yield (
                f"the minimal prices for {exam.where(answer.p, answer.Q)} are {prices_text(front)},"
                f" not {prices_text(answer.direction.prices)}"
            )


def nothing_cheaper_by_z3(exam: Examination, engine: str) -> Iterator[str]:
    """Up to its size bound, Z3 finds no formula outside the prices, and finds one at each of them."""
    size = exam.z3_size
    for answer in exam.answers(engine):
        p, Q = answer.p, answer.Q
        exam.watch.check()
        if (missed := exam.judges.z3(p, Q, size, not_above=answer.direction.prices)) is not None:
            yield f"{missed} distinguishes {exam.where(p, Q)}, and costs less than the engine allows"
        for distinction in answer.direction.distinctions or ():
            exam.watch.check()
            if (
                distinction.formula.size <= size
                and exam.judges.z3(p, Q, size, budget=distinction.price) is None
            ):
                yield f"nothing of price {format_price(distinction.price)} distinguishes {exam.where(p, Q)}"


def decision_complaints(
    exam: Examination, engine: str, notion: str | Budget, p: State, Q: tuple[State, ...]
) -> Iterator[str]:
    """`decide` agrees with the classical definition of a name, and with the minimal prices on a budget."""
    judges = exam.judges
    if isinstance(notion, str):
        name, budget, holds = notion, oracles.budget_of(notion), judges.covered(notion, p, Q)
    else:
        name, budget = format_price(notion), notion
        holds = not any(oracles.within(price, budget) for price in judges.front(p, Q))
    decision = exam.decision(engine, notion, p, Q)
    if decision.holds is not holds:
        yield overruled(name, holds, exam.where(p, Q))
    elif decision.witness is not None:
        formula, price = decision.witness.formula, decision.witness.price
        yield from formula_complaints(exam, formula, price, p, Q)
        if not oracles.within(price, budget):
            yield f"{formula} exceeds {name}"
        if engine == "fast":
            yield from _spare_conjuncts(exam, formula, p, Q)
    elif not holds:
        yield f"{name} fails for {exam.where(p, Q)} without a witness"


def single_budgets(exam: Examination, engine: str) -> Iterator[str]:
    """`decide` on each minimal price, on budgets around it, and on one notion by name."""
    rng, standard = exam.chance(), exam.judges.standard
    for p, Q in exam.positions:
        questions: list[str | Budget] = [rng.choice(standard.families or standard.notions)]
        for price in exam.judges.front(p, Q):
            questions += [price, _around(price, rng), _around(price, rng)]
        # Each question costs the reference engine a whole game, whose answer the other checks see anyway.
        for question in questions if engine == "fast" else [rng.choice(questions)]:
            yield from decision_complaints(exam, engine, question, p, Q)


def _around(price: Price, rng: Random) -> Budget:
    budget = [rng.choice((cost, cost, cost + 1, INF)) for cost in price]
    if any(price) and rng.random() < 0.7:
        short = rng.choice([dimension for dimension, cost in enumerate(price) if cost])
        budget[short] = price[short] - 1
    return tuple(budget)


def classical_classes(exam: Examination, engine: str) -> Iterator[str]:
    """Two states share a class exactly if they are classically equivalent."""
    judges, name = exam.judges, exam.case.system.name
    found = exam.classes().partitions
    for notion in judges.standard.notions:
        block = found[notion] or ()
        for p, q in combinations(judges.states, 2):
            together = block[p] == block[q]
            if together != (judges.verdicts(p, [q])[notion] and judges.verdicts(q, [p])[notion]):
                yield f"{notion} wrongly {'joins' if together else 'parts'} {name(p)} and {name(q)}"


def certificates_hold(exam: Examination, engine: str) -> Iterator[str]:
    """The checker confirms all that `compare` says, and `decide` on some budgets. This works at any size."""
    rng, (result, evidence) = exam.chance(), exam.certified()
    yield from refusals(exam, "the comparison", evidence)
    questions: list[str | Budget] = [rng.choice(exam.spectrum.notions)]
    if isinstance(result, Comparison) and exam.case.system.states > _MOST_FOR_BUDGETS:
        # A comparison finds most witnesses under a lavish budget, and would not notice a tight one failing.
        prices = result.forward.prices
        questions += rng.sample(prices, min(len(prices), 3))
    for question in questions:
        yield from refusals(exam, budget_name(question), exam.certified(question)[1])


def refusals(exam: Examination, what: str, evidence: object) -> Iterator[str]:
    """Why the checker refuses a certificate, if it does."""
    try:
        failure = certificate.check(evidence, exam.watch.check).failure
    except certificate.NotACertificate as error:
        failure = str(error)
    if failure is not None:
        yield f"the checker refuses the certificate of {what}: {failure}"


def same_as_reference(exam: Examination, engine: str) -> Iterator[str]:
    """The engines agree on all minimal prices. This needs no oracle, so it reaches larger systems."""
    for ours, theirs in zip(exam.answers(engine), exam.answers("reference"), strict=True):
        if ours.direction.prices != theirs.direction.prices:
            yield (
                f"for {exam.where(ours.p, ours.Q)} the reference engine has"
                f" {prices_text(theirs.direction.prices)}, not {prices_text(ours.direction.prices)}"
            )


def oracles_agree(exam: Examination, engine: str) -> Iterator[str]:
    """The classical definitions, bisimilarity and the denotations tell the same story."""
    judges = exam.judges
    for p, Q in exam.positions:
        verdicts = judges.verdicts(p, Q)
        if verdicts[judges.standard.finest] != judges.bisimilar_to_any(p, Q):
            yield f"two oracles differ on bisimilarity for {exam.where(p, Q)}"
        for notion, holds in verdicts.items():
            budget = oracles.budget_of(notion)
            if holds == any(oracles.within(price, budget) for price in judges.front(p, Q)):
                yield overruled(notion, holds, exam.where(p, Q), "the denotation oracle")

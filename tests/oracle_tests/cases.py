"""Systems and formulas for the tests of the oracles. Nothing here comes from spectro_ref."""

import re
from functools import cache
from itertools import count

from hypothesis import strategies as st

from oracles import TAU, TRUE, conjoin, delay, diverge, negate, observe, soft_step

# The first process has a behaviour that the second lacks in the notions named last and all finer ones.
SEPARATING = [
    ("a", "b", ["enabledness"]),
    ("aa", "a", ["trace"]),
    ("ab+a", "ab", ["failure"]),
    ("ab+a+a(b+c)", "a+a(b+c)", ["revivals"]),
    ("a(b+c)+a(b+c+d)", "ab+ac+a(b+c+d)", ["readiness"]),
    ("a(b+c)", "ab+ac", ["readiness", "simulation"]),
    ("a(b+cd)+a(f+ce)", "a(b+ce)+a(f+cd)", ["failure-trace", "impossible-future", "simulation"]),
    ("abc+abd", "a(bc+bd)", ["impossible-future"]),
    ("a(bc+bd)", "abc+abd", ["simulation", "possible-future"]),
    ("abc+abd", "abc+abd+a(bc+bd)", ["2-nested-simulation"]),
    ("a(bc+b)+abc", "a(bc+b)", ["bisimulation"]),
    ("a+a", "a", []),
]


def processes(*terms):
    """Triples and roots for terms such as "a(b+cd)+a", whose actions are single letters."""
    triples, fresh, state_of = set(), count(), {}

    def state(tokens):
        moves = set()
        while tokens and tokens[-1] != ")":
            if tokens[-1] == "+":
                tokens.pop()
            moves.add(prefix(tokens))
        return named(moves)

    def prefix(tokens):
        label = tokens.pop()
        if tokens and tokens[-1] == "(":
            tokens.pop()
            target = state(tokens)
            tokens.pop()
            return label, target
        return label, named({prefix(tokens)} if tokens and tokens[-1].isalpha() else set())

    def named(moves):
        source = state_of.setdefault(frozenset(moves), next(fresh))
        triples.update((source, *move) for move in moves)
        return source

    roots = [state(re.findall(r"[a-z()+]", term)[::-1]) for term in terms]
    return sorted(triples), *roots


def close_pair(random, most, cyclic):
    """Triples and states of a system in which states 0 and 1 are alike."""
    states = range(random.randint(min(4, most), most))
    labels = random.choice(["a", "ab", "ab", "abc"])

    def moves(source, least):
        targets = states if cyclic else states[max(source, 1) + 1 :]
        wanted = random.randint(least, 3) if targets else 0
        return {(random.choice(labels), random.choice(targets)) for _ in range(wanted)}

    rows = {source: moves(source, 0) for source in states[2:]}
    if random.random() < 0.5:
        # Two roots that branch into one pool.
        for root in 0, 1:
            rows[root] = {("a", target) for target in states[2:] if random.random() < 0.6}
    else:
        # A state, and an edit of it that goes to an edit of a state.
        rows[2] = rows[states[min(3, len(states) - 1)]] ^ set(sorted(moves(3, 1))[:1])
        rows[0] = moves(0, 1) | {("a", states[min(3, len(states) - 1)])}
        rows[1] = rows[0] | {("a", 2)}
    return sorted((source, *move) for source, row in rows.items() for move in row), states


def close_pairs(most=7):
    """Cyclic and acyclic close pairs of at most `most` states."""
    return st.builds(close_pair, st.randoms(use_true_random=True), st.just(most), st.booleans())


def any_formulas():
    """Formulas of every shape, normal or not."""
    return st.recursive(
        st.sampled_from([TRUE, observe("a"), observe("b"), negate(observe("a"))]),
        lambda inner: st.one_of(
            st.builds(observe, st.sampled_from("abc"), inner),
            st.builds(negate, inner),
            st.builds(conjoin, st.lists(inner, max_size=3)),
        ),
        max_leaves=10,
    )


def normal_formulas(labels, max_size):
    """Every normal formula of at most `max_size` nodes, by brute force."""
    return [formula for size in range(1, max_size + 1) for formula in _of_size(tuple(labels), size)]


@cache
def _of_size(labels, size):
    if size == 1:
        return [TRUE]
    smaller = _of_size(labels, size - 1)
    return [
        *(observe(label, body) for label in labels for body in smaller),
        *(negate(body) for body in smaller if body.kind == "observation"),
        *sorted((conjoin(parts) for parts in _conjuncts(labels, size - 1) if len(parts) > 1), key=str),
    ]


@cache
def _conjuncts(labels, total):
    if total == 0:
        return {frozenset()}
    return {
        rest | {part}
        for size in range(2, total + 1)
        for part in _of_size(labels, size)
        for rest in _conjuncts(labels, total - size)
        if part.kind != "conjunction" and part not in rest
    }


def system(text):
    """Triples for text such as "0a2 1t2", with digits as states and `t` for `tau`."""
    return [(int(p), TAU if label == "t" else label, int(q)) for p, label, q in text.split()]


def silent_pair(random, most):
    """Triples and states of a system in which state 1 is state 0 with a few shortcuts, detours or faults."""
    states = range(random.randint(min(4, most), most))
    labels = random.choice([[TAU, "a"], [TAU, "a", "b"], [TAU, TAU, "a", "b"]])
    forwards = random.random() < 0.6

    def moves(source, least):
        targets = states[max(source, 1) + 1 :] if forwards else states
        wanted = random.randint(least, 3) if targets else 0
        return {(random.choice(labels), random.choice(targets)) for _ in range(wanted)}

    rows = {source: moves(source, 2 * (source == 0)) for source in states}
    rows[1] = set(rows[0])
    for source in states[2:]:
        if random.random() < 0.15:
            rows[source].add((TAU, source))
    for _ in range(random.randint(1, 2)):
        # The tau laws: two steps in a row, one of them silent, may also be taken as one.
        two = [(a, b, r) for a, q in sorted(rows[1]) for b, r in sorted(rows[q]) if TAU in (a, b)]
        edits = [(b if a == TAU else a, r) for a, b, r in two] * 3
        rows[1] ^= {random.choice([*edits, *sorted(moves(1, 1)), (TAU, 0), (TAU, 1)])}
    return sorted((source, *move) for source, row in rows.items() for move in row), states


def silent_pairs(most=6):
    """Close pairs with silent steps and silent cycles, of at most `most` states."""
    return st.builds(silent_pair, st.randoms(use_true_random=True), st.just(most))


def silent_formulas():
    """Formulas of every shape with the silent modalities, in the weak fragment or not."""
    return st.recursive(
        st.sampled_from([TRUE, observe("a"), observe("b"), negate(observe(TAU))]),
        lambda inner: st.one_of(
            st.builds(observe, st.sampled_from(["a", TAU]), inner),
            *(st.builds(operator, inner) for operator in (negate, delay, soft_step, diverge)),
            st.builds(conjoin, st.lists(inner, max_size=3)),
        ),
        max_leaves=8,
    )


@cache
def weak_formulas(max_size):
    """Every flattened formula of the weak fragment over `a` with at most `max_size` nodes, by the grammar."""
    test = negate(observe(TAU))
    phi, psi, steps, chi = {1: [TRUE]}, {1: []}, {1: []}, {1: [TRUE]}
    bundles = {0: {frozenset()}}  # Sets of conjuncts ψ, by their nodes in all.
    for n in range(2, max_size + 1):
        delays = [delay(body) for body in chi[n - 1]]
        psi[n] = [*delays, *(negate(body) for body in psi[n - 1] if body.kind == "delay")]
        steps[n] = [step for body in phi[n - 1] for step in (observe("a", body), soft_step(body))]
        bundles[n - 1] = {
            rest | {part}
            for k in range(2, n)
            for part in psi[k]
            for rest in bundles[n - 1 - k]
            if part not in rest
        }
        plain = [conjoin(parts) for parts in bundles[n - 1] if len(parts) > 1]
        special = [
            conjoin([first, *parts])
            for k in range(2, n - 1)
            for first in [*steps[k], *[test] * (k == 3)]
            for parts in bundles[n - 1 - k]
        ]
        phi[n] = [*psi[n], *plain]
        chi[n] = [*phi[n], *steps[n], *special, *[test] * (n == 3)]
    return [formula for formulas in phi.values() for formula in formulas]


# As SEPARATING, for the weak spectrum and in the terms of `silent_processes`.
SILENTLY_SEPARATING = [
    ("tta", "at", []),
    ("a(t(b+c)+b)", "a(b+c)", []),
    ("ta", "t+ta", ["delay-bisimulation"]),
    ("a(tb+c)+ab", "a(tb+c)", ["delay-bisimulation"]),
    ("a+tb+b", "a+tb", ["eta-simulation"]),
    ("a", "aw", ["stable-failure", "stable-simulation"]),
    ("ta+tb", "a+b", ["weak-failure", "stable-failure"]),
    ("a(tb+tc)", "ab+ac", ["weak-readiness", "weak-simulation"]),
    ("ta+tb+tc", "ta+t(tb+tc)", ["weak-bisimulation"]),
    ("ta+t(tb+tc)", "ta+tb+tc", ["weak-readiness"]),
    (
        "a+b",
        "ta+tb",
        ["eta-simulation", "contrasimulation", "stable-readiness", "stable-simulation"],
    ),
]


def silent_processes(*terms):
    """As `processes`, where `t` is `tau`, and `w` is a silent step into a silent loop."""
    triples, *roots = processes(*terms)
    renamed = [(p, TAU if a in "tw" else a, -1 if a == "w" else q) for p, a, q in triples]
    return [*renamed, (-1, TAU, -1)], *roots

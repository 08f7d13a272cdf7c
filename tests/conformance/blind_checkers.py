"""Wrong checkers that were written without sight of the generators, to measure what `check` catches.

There are three textbook algorithms. Each is correct unless it is given the name of a `slip`, and a line that
tests `slip` is the whole of that bug. Adapt neither these to the generators nor the reverse.
"""

from collections import Counter, defaultdict, deque
from heapq import heappop, heappush
from itertools import groupby

from attrs import frozen

TAU = "tau"


def _table(states, transitions, slip=None):
    """For each state, its successors by action."""
    steps = [{} for _ in range(states)]
    if slip == "assumes-sorted-transitions":
        for (source, action), run in groupby(transitions, key=lambda step: step[:2]):
            steps[source][action] = {target for _, _, target in run}
        return steps
    for source, action, target in transitions:
        if slip == "tau-is-a-prefix" and action.startswith(TAU):
            action = TAU
        if slip == "reader-drops-tau-loops" and action == TAU and source == target:
            continue
        steps[source].setdefault(action, set()).add(target)
    return steps


def _backward(states, transitions):
    return _table(states, [(target, action, source) for source, action, target in transitions])


def _closure(steps, start, allowed=lambda state, successor: True):
    found, todo = set(start), list(start)
    for state in todo:
        for successor in steps[state].get(TAU, ()):
            if successor not in found and allowed(state, successor):
                found.add(successor)
                todo.append(successor)
    return found


def _memoised_closures(steps):
    """One depth-first search for all states, which takes an unfinished state's closure for finished."""
    closures = {}
    for root in range(len(steps)):
        stack = [root] if root not in closures else []
        closures.setdefault(root, {root})
        while stack:
            successors = steps[stack[-1]].get(TAU, ())
            fresh = min((state for state in successors if state not in closures), default=None)
            if fresh is None:
                closures[stack.pop()].update(*(closures[state] for state in successors))
            else:
                closures[fresh] = {fresh}
                stack.append(fresh)
    return closures


def _divergent(steps, back, slip):
    """What is left when states without a silent step are peeled off, again and again."""
    if slip == "divergence-is-a-self-loop":
        return _closure(back, [state for state, row in enumerate(steps) if state in row.get(TAU, ())])
    exits = [len(row.get(TAU, ())) for row in steps]
    peeled = [state for state, count in enumerate(exits) if not count]
    for state in peeled:
        for source in back[state].get(TAU, ()):
            exits[source] -= 1
            if not exits[source]:
                peeled.append(source)
    return set(range(len(steps))) - set(peeled)


def refines(notion, states, transitions, left, right, slip=None):
    """The subset construction with antichains, for traces and failures with and without silent steps."""
    steps = _table(states, transitions, slip)
    weak = notion not in ("trace", "failure")
    divergent = set()
    if notion == "failures-divergences":
        divergent = _divergent(steps, _backward(states, transitions), slip)
    memo = _memoised_closures(steps) if slip == "closure-memoised-on-cycles" else None

    def close(qs):
        if memo is not None:
            return frozenset().union(*(memo[q] for q in qs))
        return frozenset(_closure(steps, qs) if weak else qs)

    def refusal_matched(p, qs):
        if weak and TAU in steps[p]:
            return True
        offers = [steps[q].keys() for q in qs]
        if slip == "unstable-states-refuse":
            offers = [offer - {TAU} for offer in offers]
        if slip == "refusals-one-action-at-a-time":
            return set.intersection(*map(set, offers)) <= steps[p].keys()
        return any(offer <= steps[p].keys() for offer in offers)

    def covered(qs, seen):
        if slip == "antichain-upside-down":
            return any(qs <= old for old in seen)
        if slip == "set-key-without-separator":
            return "".join(map(str, sorted(qs))) in ("".join(map(str, sorted(old))) for old in seen)
        return any(old <= qs for old in seen)

    todo, antichains = deque([(left, close([right]))]), defaultdict(list)
    while todo:
        p, qs = todo.popleft()
        if covered(qs, antichains[p]):
            continue
        antichains[p].append(qs)
        chaos = not divergent.isdisjoint(qs)
        if chaos and (slip != "chaos-only-matches-divergence" or p in divergent):
            continue
        if not qs or p in divergent or ("failure" in notion and not refusal_matched(p, qs)):
            return False
        for action, targets in steps[p].items():
            silent = weak and action == TAU
            after = qs if silent else close({t for q in qs for t in steps[q].get(action, ())})
            todo.extend((target, after) for target in sorted(targets))
    return True


def simulated(notion, states, transitions, left, right, slip=None):
    """The simulation game on the reachable pairs, with a count of the answers left to each challenge."""
    steps = _table(states, transitions, slip)
    copies, answers, waiting, lost = Counter(transitions), Counter(), defaultdict(list), []
    pairs, seen = [(left, right)], {(left, right)}
    for p, q in pairs:
        if not steps[p].keys() <= steps[q].keys():
            lost.append((p, q))
            continue
        for action, targets in steps[p].items():
            for p2 in targets:
                for q2 in steps[q][action]:
                    challenge = (p, q, p2) if slip == "counter-ignores-the-action" else (p, q, action, p2)
                    answers[challenge] += copies[q, action, q2] if slip == "duplicates-counted-twice" else 1
                    waiting[p2, q2].append(challenge)
                    if (p2, q2) not in seen:
                        seen.add((p2, q2))
                        pairs.append((p2, q2))
    dropped = set(lost)
    for pair in lost:
        for challenge in waiting[pair]:
            answers[challenge] -= 1
            if not answers[challenge] and challenge[:2] not in dropped:
                dropped.add(challenge[:2])
                lost.append(challenge[:2])
    return (left, right) not in dropped


def bisimilar(notion, states, transitions, left, right, slip=None):
    """Partition refinement by splitters, smallest first: strong, weak or branching."""
    back = _backward(states, transitions)
    block_of, blocks = [0] * states, [set(range(states))]

    def preimages(splitter):
        """For each action, the states that can answer it by a step into the splitter."""
        targets = set(splitter)
        silent = _closure(back, targets) if notion == "weak-bisimulation" else None
        sources = defaultdict(set)
        for target in targets if silent is None or slip == "no-silent-steps-after-the-action" else silent:
            for action, found in back[target].items():
                sources[action] |= found
        if silent is not None:
            sources[TAU] = silent
        elif notion == "branching-bisimulation":
            sources[TAU] -= targets
        for action in sorted(sources):
            if notion == "bisimulation":
                yield sources[action]
            elif notion == "weak-bisimulation" or slip == "silent-path-may-leave-the-block":
                yield _closure(back, sources[action])
            else:
                yield _closure(back, sources[action], lambda s, t: block_of[s] == block_of[t])

    while True:
        before = len(blocks)
        queue, queued = sorted((len(block), n) for n, block in enumerate(blocks)), set(range(before))
        while queue and block_of[left] == block_of[right]:
            splitter = heappop(queue)[1]
            queued.remove(splitter)
            for marked in preimages(blocks[splitter]):
                parts = defaultdict(set)
                for state in sorted(marked):
                    parts[block_of[state]].add(state)
                for old, part in parts.items():
                    if len(part) == len(blocks[old]):
                        continue
                    blocks[old] -= part
                    for state in part:
                        block_of[state] = len(blocks)
                    blocks.append(part)
                    halves = sorted((len(blocks[n]), n) for n in (old, len(blocks) - 1) if n not in queued)
                    for half in halves[:1] if slip == "smaller-half-without-three-way-split" else halves:
                        heappush(queue, half)
                        queued.add(half[1])
        # A split makes silent steps non-inert, which can upset splitters that are already done.
        again = notion == "branching-bisimulation" and slip != "new-bottom-states-not-revisited"
        if not again or len(blocks) == before or block_of[left] != block_of[right]:
            return block_of[left] == block_of[right]


def correct(notion, states, transitions, left, right, slip=None):
    """The answer of the algorithm for this notion; the right one unless a `slip` is named."""
    algorithm = bisimilar if "bisimulation" in notion else simulated if notion == "simulation" else refines
    return algorithm(notion, states, [tuple(step) for step in transitions], left, right, slip)


@frozen
class Blind:
    """A wrong checker. It answers wrongly on `exposed_by`, which is `(states, transitions, left, right)`."""

    name: str
    notion: str
    exposed_by: tuple

    def decide(self, states, transitions, left, right):
        return correct(self.notion, states, transitions, left, right, self.name)


def _blind(name, notion, steps):
    """The exposing case compares state 0 with state 1."""
    transitions = tuple((int(s), action, int(t)) for s, action, t in map(str.split, steps.split(",")))
    return Blind(name, notion, (1 + max(1, *(max(s, t) for s, _, t in transitions)), transitions, 0, 1))


BLIND = (
    _blind("antichain-upside-down", "trace", "0 a 0, 1 b 1"),
    _blind("set-key-without-separator", "trace", "0 a 3, 0 b 3, 3 c 3, 1 a 2, 1 a 4, 1 b 24, 2 c 2"),
    _blind("refusals-one-action-at-a-time", "failure", "0 a 2, 1 a 3, 1 a 4, 3 b 2, 4 c 2"),
    _blind("reader-drops-tau-loops", "failure", "0 tau 0"),
    _blind("counter-ignores-the-action", "simulation", "0 a 0, 0 b 0, 1 a 1, 1 b 2"),
    _blind("duplicates-counted-twice", "simulation", "0 a 0, 1 a 2, 1 a 2"),
    _blind("assumes-sorted-transitions", "simulation", "0 a 0, 1 a 1, 1 b 1, 1 a 2"),
    _blind("smaller-half-without-three-way-split", "bisimulation", "0 b 1, 0 b 5, 1 b 4, 3 b 3"),
    _blind("closure-memoised-on-cycles", "weak-trace", "0 a 1, 1 tau 0, 1 tau 2, 2 tau 3, 3 b 2, 3 tau 1"),
    _blind("tau-is-a-prefix", "weak-trace", "0 tau_1 1"),
    _blind("unstable-states-refuse", "stable-failure", "1 tau 1"),
    _blind("divergence-is-a-self-loop", "failures-divergences", "1 tau 2, 2 tau 1"),
    _blind("chaos-only-matches-divergence", "failures-divergences", "1 tau 1"),
    _blind("no-silent-steps-after-the-action", "weak-bisimulation", "0 b 1, 0 tau 1, 1 b 2, 2 a 0, 2 tau 0"),
    _blind(
        "new-bottom-states-not-revisited", "branching-bisimulation", "0 a 2, 0 tau 1, 1 tau 2, 1 tau 3, 3 a 2"
    ),
    _blind(
        "silent-path-may-leave-the-block",
        "branching-bisimulation",
        "0 a 2, 0 b 2, 0 tau 3, 1 b 2, 1 tau 3, 3 a 2",
    ),
)

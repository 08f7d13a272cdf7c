"""Prints the oracles' mean CPU time for one system: `python -m tests.oracle_tests.speed`."""

import random
import time
from itertools import count, islice, product

from oracles import TAU, Denotations, all_preorders
from tests.oracle_tests.cases import close_pair, silent_pair


def main():
    r = random.Random(0)
    close = (close_pair(r, 7, cyclic=i % 2) for i in count())
    dense = (
        [(r.randrange(7), r.choice("abc"[: 2 + i % 2]), r.randrange(7)) for _ in range(r.randint(7, 21))]
        for i in count()
    )
    tiny = ([t for t in product(range(3), [TAU, "a"], range(3)) if r.random() < 0.3] for _ in count())
    silent = (silent_pair(r, 7) for _ in count())
    for name, weak, cases in [
        ("strong, close", False, (case for case in close if len(case[1]) == 7)),
        ("strong, random", False, ((triples, range(7)) for triples in dense)),
        ("weak, 3 states", True, ((triples, range(3)) for triples in tiny)),
        ("weak, close", True, (case for case in silent if len(case[1]) == 7)),
    ]:
        systems = list(islice(cases, 200))
        for oracle in Denotations, all_preorders:
            start = time.process_time()
            for triples, states in systems:
                oracle(triples, states, weak=weak)
            print(f"{name}: {oracle.__name__} {1000 * (time.process_time() - start) / len(systems):.1f} ms")


if __name__ == "__main__":
    main()

"""spectro-ref itself behind the line protocol, with formulas.

With --conference it plays the game of the paper's conference version, which has a bug to be found:

    spectro check -- python spectroscopy.py --conference
"""

import json
import sys

from spectro_ref.api import compare
from spectro_ref.formats import format_formula
from spectro_ref.model import Limits, Process, TransitionSystem
from spectro_ref.pricing import NOTIONS

conference = "--conference" in sys.argv[1:]
# The conference game is played as printed, which is slow: larger cases are skipped.
limits = Limits(max_positions=500, max_formulas=5000)

for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "hello":
        name = "the conference version" if conference else "spectro-ref"
        reply = {"type": "hello", "protocol": 1, "name": name, "notions": NOTIONS, "formulas": True}
    else:
        system = TransitionSystem(message["states"], [(p, a, q) for p, a, q in message["transitions"]])
        left, right = Process(system, message["left"]), Process(system, message["right"])
        # A list on the right asks for the forward direction only.
        result = compare(left, [right], conference=conference, limits=limits)
        if result.complete:
            distinctions = [
                {
                    "formula": format_formula(each.formula, "ascii"),
                    "price": each.price,
                    "notions": each.notions,
                }
                for each in result.forward.distinctions or ()
            ]
            preorders = dict(result.forward.preorders)
            reply = {"id": message["id"], "preorders": preorders, "distinctions": distinctions}
        else:
            reply = {"id": message["id"], "skip": result.stopped}
    print(json.dumps(reply), flush=True)

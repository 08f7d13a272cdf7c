"""The examples menu: the pairs of Bisping, Jansen and Nestmann, LMCS 18(3:19), 2022, and some of our own."""

from attrs import frozen

from spectro_ref.api import STRONG, WEAK, Spectrum


@frozen
class Example:
    """A text whose first two processes show what the title says, in this spectrum."""

    title: str
    text: str
    source: str = ""
    spectrum: Spectrum = STRONG


def _pair(left: str, right: str) -> str:
    return f"P = {left}\nQ = {right}\n"


def _classic(title: str, page: int, left: str, right: str) -> Example:
    return Example(title, _pair(left, right), f"van Glabbeek, p. {page}")


_PROTOCOL = r"""Protocol = (Sender | Channel | Receiver)
  \ {send, lost, pass, ack}
Spec = accept.deliver.Spec

Sender = accept.Try
Try = send!(lost.Try + ack.Sender)
Channel = send.(lost!Channel + pass!Channel)
Receiver = pass.deliver.ack!Receiver
"""
_CARELESS = r"""Protocol = (Sender | Channel | Receiver)
  \ {send, pass, ack}
Spec = accept.deliver.Spec

Sender = accept.send!ack.Sender
Channel = send.(tau.Channel + pass!Channel)
Receiver = pass.deliver.ack!Receiver
"""

EXAMPLES = (
    Example("Introduction: P1 and P2", "P1 = a.(b + c) + a.d\nP2 = a.(b + d) + a.(c + d)\n"),
    Example(
        "Incomparable differences: P3 and P4",
        "P3 = a.(b + c.d) + a.(f + c.e)\nP4 = a.(b + c.e) + a.(f + c.d)\n",
    ),
    Example("The example game", _pair("a.b", "a.(a + b) + a.b.b + a")),
    _classic("Similar, but one can stop early", 13, "a.b + a", "a.b"),
    _classic("Similar, but one can refuse more", 16, "a.b + a.(b + c)", "a.(b + c)"),
    _classic("Same failure traces, not readiness", 24, "a.b + a.(b + c) + a.c", "a.b + a.c"),
    _classic(
        "Same futures, not failure traces",
        27,
        "a.(b + a.(b + c.d) + a.c.e)\n  + a.(a.c.d + a.(c.e + b))",
        "a.(a.(b + c.d) + a.c.e)\n  + a.(a.c.d + a.(c.e + b) + b)",
    ),
    _classic("Same ready traces, but not similar", 31, "a.(b.c + b.d)", "a.b.c + a.b.d"),
    _classic("Ready-similar, with other futures", 34, "a.b.c + a.(b.c + b.d)", "a.(b.c + b.d)"),
    _classic("Same traces, but not failures", 38, "a.b + a + a.c", "a.b + a.(b + c) + a.c"),
    _classic("Only bisimulation tells them apart", 42, "a.b.c + a.(b.c + b)", "a.(b.c + b)"),
    Example(
        "Two drinks machines",
        "Fair = coin.(tea.Fair + coffee.Fair)\nMoody = coin.tea.Moody + coin.coffee.Moody\n",
    ),
    Example(
        "Two buffers, in CAAL's dialect",
        "Pair = Cell | Cell;\nEmpty = put.Half;\nHalf = put.Full + 'get.Empty;\nFull = 'get.Half;\n"
        "Cell = put.'get.Cell;\n",
    ),
    *(
        Example(title, text, spectrum=WEAK)
        for title, text in (
            ("A protocol against its specification", _PROTOCOL),
            ("A protocol that never sends again", _CARELESS),
            ("Who chooses the drink?", "Machine = coin.(tau.tea + tau.coffee)\nUser = coin.(tea + coffee)\n"),
            ("Deadlock or livelock", "Stops = a\nSpins = a.Loop\nLoop = tau.Loop\n"),
            (
                "Deciding at once, or step by step",
                "AtOnce = tau.a + tau.b + tau.c\nStepwise = tau.a + tau.(tau.b + tau.c)\n",
            ),
            ("Weakly, but not branching bisimilar", _pair("a.(b + tau.c) + a.c", "a.(b + tau.c)")),
        )
    ),
)

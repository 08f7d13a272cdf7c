"""The notions of each spectrum that no budget describes."""

STRONG_FURTHER = ("completed-trace", "completed-simulation")
WEAK_FURTHER = (
    "failures-divergences",
    "coupled-simulation",
    "dp-weak-bisimulation",
    "dp-branching-bisimulation",
    "rooted-weak-bisimulation",
    "rooted-branching-bisimulation",
)

"""A laboratory for pricings: audit one, compare two, or tell two budgets apart."""

from spectro_ref.lab.auditing import audit, propose_budgets
from spectro_ref.lab.bounds import Bounds
from spectro_ref.lab.differences import diff
from spectro_ref.lab.json_report import report_json
from spectro_ref.lab.results import (
    Audit,
    Check,
    Difference,
    Exhibit,
    Finding,
    Gap,
    Need,
    Outcome,
    Place,
    Proposal,
    Separation,
)
from spectro_ref.lab.separation import separate
from spectro_ref.lab.text_report import describe, describe_proposals

__all__ = [
    "Audit",
    "Bounds",
    "Check",
    "Difference",
    "Exhibit",
    "Finding",
    "Gap",
    "Need",
    "Outcome",
    "Place",
    "Proposal",
    "Separation",
    "audit",
    "describe",
    "describe_proposals",
    "diff",
    "propose_budgets",
    "report_json",
    "separate",
]

"""The checker of certificates. docs/certificates.md has the format, and proofs_notes/claims.md the rules.

`check(load(path))` says what a certificate establishes, or what fails first. In reading order:

- `document`: the file, with every number in range.
- `quotient`: the system on blocks, if the block map preserves formulas.
- `witnesses`: the text and truth of formulas.
- `claims`: when claims cover a position, and the rule that both spectra share.
- `strong`, `weak`: each spectrum's notions, price and rule.
- `results`: what the claims and witnesses must show for a result to stand.
"""

from oracles.certificate.document import MAX_BYTES, NotACertificate, load
from oracles.certificate.results import Report, check

__all__ = ["MAX_BYTES", "NotACertificate", "Report", "check", "load"]

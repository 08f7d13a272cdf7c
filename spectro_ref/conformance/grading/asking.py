"""Asking an implementation, and starting it afresh when it has to be."""

from attrs import evolve

from spectro_ref.conformance.corpus.examples import Example
from spectro_ref.conformance.grading.one_answer import judge
from spectro_ref.conformance.outcomes import Fault, Outcome
from spectro_ref.conformance.reports.report import Finding, Flaw, Result
from spectro_ref.conformance.settings import Settings
from spectro_ref.conformance.talking.implementations import Connection, Implementation
from spectro_ref.conformance.talking.protocol import Hello, Skip
from spectro_ref.model import InputError, Watch


class Examiner:
    """Holds at most one running instance of an implementation. Always `close` it."""

    def __init__(self, implementation: Implementation, settings: Settings, watch: Watch) -> None:
        self.implementation = implementation
        self.settings = settings
        self.watch = watch
        #: What the implementation declared, cut down to the notions that are judged.
        self.hello: Hello | None = None
        self.starts = 0
        self._declared: Hello | None = None
        self._connection: Connection | None = None

    def start(self) -> Connection:
        """The running instance, or else a new one. Raises `Fault` if that does not greet properly."""
        if self._connection is None:
            self.starts += 1
            self._connection = self.implementation.connect(self.settings, self.watch)
            declared = self._connection.greet()
            if self._declared is None:
                self._declared, self.hello = declared, self._judged(declared)
            elif evolve(declared, name=self._declared.name) != self._declared:
                raise Fault(Outcome.MALFORMED, "after a restart, its hello declares something else")
        return self._connection

    def examine(self, example: Example) -> Result:
        """Ask one case and judge the answer. Only the case is passed on, without its name or answers."""
        self.watch.check()
        try:
            answer = self.start().ask(example.case)
        except Fault as fault:
            self.close()
            return faulty(example.name, fault)
        if isinstance(answer, Skip):
            return Result(example.name, Outcome.SKIPPED, (Finding(Flaw.NO_ANSWER, answer.reason),))
        assert self.hello is not None
        findings = judge(example, answer, self.hello.notions, equivalence=self.settings.equivalence)
        right = all(finding.flaw is Flaw.MINIMALITY for finding in findings)
        return Result(example.name, Outcome.PASSED if right else Outcome.WRONG, findings)

    def part(self) -> str | None:
        """End the running instance politely, and say if it behaved oddly."""
        remark = None if self._connection is None else self._connection.part()
        self.close()
        return remark

    def close(self) -> None:
        """End the running instance at once."""
        connection, self._connection = self._connection, None
        if connection is not None:
            connection.close()

    def _judged(self, declared: Hello) -> Hello:
        if absent := [notion for notion in self.settings.notions if notion not in declared.notions]:
            raise InputError(f"it does not decide {', '.join(absent)}, only {', '.join(declared.notions)}")
        if self.settings.equivalence and declared.formulas:
            raise InputError("formulas are judged for preorders only, and it declares them")
        if self.settings.require_minimal and not declared.formulas:
            raise InputError("minimal formulas are required, but it does not declare formulas")
        return evolve(declared, notions=self.settings.notions or declared.notions)


def faulty(name: str, fault: Fault) -> Result:
    """The result of a case that got no usable answer."""
    return Result(name, fault.outcome, (Finding(Flaw.NO_ANSWER, fault.cause),), fault.log)

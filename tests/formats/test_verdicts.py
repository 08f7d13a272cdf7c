"""Inputs of the kinds that have broken other tools, from the text to the verdict."""

import pytest

from spectro_ref.api import compare, compare_file, decide
from spectro_ref.api.formulas import evaluate
from spectro_ref.formats import FORMULA_SYNTAXES, format_formula, parse_formula, parse_term
from spectro_ref.model import LimitError
from tests.formats.support import EXAMPLES, bisimilar, read


def aut(text):
    return read("f.aut", text).process()


def test_the_initial_state_need_not_be_zero():
    left = aut('des (1,1,2)\n(1,"go(x\')",0)')
    assert left.state == 1
    assert compare(left, aut('des (0,1,2)\n(0,"go(x\')",1)')).equivalences["bisimulation"] is True


def test_blanks_in_labels_count():
    result = compare(aut('des (0,1,2)\n(0,"log in",1)'), aut('des (0,1,2)\n(0,"login",1)'))
    assert result.equivalences["trace"] is False


def test_a_state_without_transitions_is_a_deadlock():
    left, right = aut("des (0,2,2)\n(0,a,0)\n(0,a,1)"), aut("des (0,1,1)\n(0,a,0)")
    assert compare(left, right).finest_equivalences == ("simulation",)
    assert (evaluate("<a>!<a>T", left), evaluate("<a>!<a>T", right)) == (True, False)


@pytest.mark.parametrize("engine", ["fast", "reference"])
@pytest.mark.parametrize("verdicts_only", [False, True])
def test_verdicts_do_not_depend_on_how_they_are_asked_for(engine, verdicts_only):
    result = compare("a.b + a.c", "a.(b + c)", engine=engine, verdicts_only=verdicts_only)
    assert result.forward.finest == ("simulation",)
    assert result.finest_equivalences == ("trace",)


def test_an_action_that_one_side_never_mentions():
    left, right = "x + " + "tau." * 50 + "0", "tau." * 51 + "0"
    result = compare(left, right)
    assert result.forward.distinctions[0].formula == parse_formula("<x>T")
    assert evaluate("<x>T", right) is False
    assert any("ordinary actions" in note for note in result.notes)


def test_the_smallest_witnesses_in_every_syntax():
    result = compare("0", "a")
    for direction, text in ((result.forward, "!<a>T"), (result.backward, "<a>T")):
        (distinction,) = direction.distinctions
        assert format_formula(distinction.formula, "ascii") == text
        for syntax in FORMULA_SYNTAXES:
            assert parse_formula(format_formula(distinction.formula, syntax)) == distinction.formula


@pytest.mark.slow
def test_chains_of_a_hundred_thousand_steps():
    longer = parse_term("a." * 100_001 + "0")
    shorter = aut("des (0,100000,100001)\n" + "".join(f"({p},a,{p + 1})\n" for p in range(100_000)))
    decision = decide("trace", shorter, longer, equivalence=True)
    # The forward direction is decided first, so a backward witness means that it holds.
    assert (decision.holds, decision.backward) == (False, True)
    text = format_formula(decision.witness.formula, "ascii")
    assert text == "<a>" * 100_001 + "T"
    assert parse_formula(text).size == 100_002


def test_a_name_may_stand_unguarded_outside_a_cycle():
    assert bisimilar(parse_term("A = a.A + B; B = b.0;"), parse_term("X = a.X + b"))


def test_an_infinite_process_is_refused():
    with pytest.raises(LimitError, match=r"limit of 250,000 states.*infinite.*--max-states"):
        parse_term("P = a.(P | b.0);")


def test_i_is_tau_only_on_request(tmp_path):
    (tmp_path / "cadp.aut").write_text("des (0,1,2)\n(0,i,1)")
    plain = compare(tmp_path / "cadp.aut", "tau")
    assert plain.equivalences["enabledness"] is False
    assert any("--hide i" in note for note in plain.notes)
    assert compare(tmp_path / "cadp.aut", "tau", hide=["i"]).equivalences["bisimulation"] is True


def test_the_examples_say_what_their_comments_claim():
    assert len(compare_file(EXAMPLES / "paper.ccs", verdicts_only=True)) == 11
    spectrum, *checks = compare_file(EXAMPLES / "mutex.txt")
    assert (spectrum.finest_equivalences, [check.holds for check in checks]) == (("trace",), [True, True])
    assert [decision.holds for decision in compare_file(EXAMPLES / "machines.caal")] == [True, False]
    buffer = EXAMPLES / "buffer.ccs"
    assert decide("bisimulation", f"{buffer}:Pair", f"{buffer}:Empty")
    assert not decide("trace", f"{buffer}:Pipe", f"{buffer}:Empty")
    assert decide("bisimulation", EXAMPLES / "impl.aut", f"{EXAMPLES / 'machines.csv'}:2")

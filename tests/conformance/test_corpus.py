"""The shipped corpus is right and complete, and can be exported and made afresh."""

import json
import os
import subprocess
import sys

import pytest
from attrs import evolve
from jsonschema import Draft202012Validator

from spectro_ref.api import WEAK, compare
from spectro_ref.cases.close import is_cyclic
from spectro_ref.conformance import corpus_schema, corpus_text, export_corpus, load_corpus
from spectro_ref.conformance.corpus.building import SEPARABLE, SHAPES
from spectro_ref.conformance.corpus.chosen import chosen_cases
from spectro_ref.conformance.corpus.files import CORPUS_FILE, find_example
from spectro_ref.conformance.corpus.right_answers import confirm
from spectro_ref.formats import parse_formula
from spectro_ref.model import ByNotion, InputError, InternalError
from spectro_ref.pricing import LMCS2022, NOTIONS
from tests.conformance.subjects import run


def test_the_oracles_confirm_every_case():
    assert len(load_corpus()) >= 200
    for example in load_corpus():
        confirm(example)
        for side in (example.forward, example.backward):
            assert side.finest == LMCS2022.finest(n for n in NOTIONS if side.preorders[n])
            assert side.coarsest_distinguishing == LMCS2022.coarsest(
                n for n in NOTIONS if not side.preorders[n]
            )
            assert all(d.notions == LMCS2022.coarsest(LMCS2022.notions(d.price)) for d in side.distinctions)


def test_confirming_notices_each_kind_of_error():
    example = find_example("paper/page-13")
    (witness,) = example.forward.distinctions
    for dispute, changes in {
        "verdicts": {"preorders": ByNotion(tuple((n, True) for n in NOTIONS))},
        "minimal prices": {"distinctions": ()},
        "truth": {"distinctions": (evolve(witness, formula=parse_formula("<a>!<a>T")),)},
        "witness's price": {
            "distinctions": (evolve(witness, formula=parse_formula("<a>&{!<b>T,!<b><b>T}")),)
        },
        "language": {"distinctions": (evolve(witness, notions=("trace",)),)},
    }.items():
        with pytest.raises(InternalError, match=dispute):
            confirm(evolve(example, forward=evolve(example.forward, **changes)))


@pytest.mark.parametrize("shape", SHAPES)
def test_every_two_notions_that_can_differ_do(shape):
    examples = [e for e in load_corpus() if is_cyclic(e.case.system) == (shape == "cyclic")]
    differing = {(x, y) for e in examples for x in NOTIONS for y in NOTIONS if e.holds(x) and not e.holds(y)}
    assert differing == set(SEPARABLE)
    named = {example.name: example for example in examples}
    for x, y in SEPARABLE:
        example = named[f"{shape}/{x}-but-not-{y}"]
        assert example.holds(x)
        assert not example.holds(y)


def test_the_chosen_cases_are_shipped_as_they_stand():
    for name, case, description in chosen_cases():
        assert (find_example(name).case, find_example(name).description) == (case, description)
    assert len({example.name for example in load_corpus()}) == len(load_corpus())


def test_known_answers():
    assert find_example("errata/literal-pruning").forward.prices == ((3, 2, 0, 0, 2, 2),)
    assert find_example("paper/p1-p2").forward.coarsest_distinguishing == ("failure", "simulation")
    assert find_example("edge/coprime-cycles").forward.coarsest_distinguishing == ("trace",)
    assert (6, 0, 0, 0, 0, 0) in find_example("edge/coprime-cycles").forward.prices
    assert find_example("edge/three-nested").holds("2-nested-simulation", equivalence=True)


def test_the_file_is_what_its_cases_write():
    assert run("corpus").stdout == corpus_text() == CORPUS_FILE.read_text()


def test_the_schema_accepts_the_corpus_and_rejects_damage():
    schema = json.loads(run("corpus", "--schema").stdout)
    Draft202012Validator.check_schema(schema)
    validator, corpus = Draft202012Validator(schema), json.loads(CORPUS_FILE.read_text())
    validator.validate(corpus)
    assert schema["$defs"]["notion"]["enum"] == [*NOTIONS, *WEAK.notions]
    case = corpus["cases"][0]
    for damage in ({"transitions": [[0, 1, "a"]]}, {"equivalences": {"trace": True}}, {"forward": {}}):
        assert not validator.is_valid(corpus | {"cases": [case | damage]})
    assert not validator.is_valid(corpus | {"format": 2, "cases": []})


def test_the_search_is_the_same_under_every_hash_seed():
    script = (
        "from spectro_ref.conformance import corpus_text\n"
        "from spectro_ref.conformance.corpus import building as b, right_answers\n"
        "found = b.search('cyclic', 25, b.Watch())\n"
        "print(corpus_text(right_answers.solve(case, name) for name, case, _ in found))"
    )
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second
    assert len(json.loads(first)["cases"]) > 10


def test_exported_files_and_terms_mean_the_same_as_the_cases(tmp_path):
    assert run("corpus", "--aut", tmp_path).exit_code == 0
    assert len(list(tmp_path.glob("*/*.aut"))) == 2 * len(load_corpus())
    assert (tmp_path / "corpus.schema.json").read_text() == corpus_schema()
    assert load_corpus(tmp_path / "corpus.json") == load_corpus()
    for example in [e for e in load_corpus() if e.name.startswith("edge/")]:
        for side, process, term in zip(
            ("left", "right"), example.case.processes, example.case.ccs, strict=True
        ):
            for written in (tmp_path / f"{example.name}.{side}.aut", term):
                assert compare(written, process, verdicts_only=True).equivalences["bisimulation"]
    assert (tmp_path / "edge/isolated-states.left.aut").read_text() == 'des (0,1,5)\n(0,"a",4)\n'


def test_exporting_overwrites_nothing(tmp_path):
    examples = load_corpus()[:2]
    export_corpus(tmp_path / "twice", examples)
    export_corpus(tmp_path / "twice", examples)
    (tmp_path / "corpus.json").write_text("mine")
    with pytest.raises(InputError, match="is there already"):
        export_corpus(tmp_path, examples)
    assert (tmp_path / "corpus.json").read_text() == "mine"
    assert not (tmp_path / "paper").exists()
    with pytest.raises(InputError, match="out of the folder"):
        export_corpus(tmp_path / "inner", [evolve(examples[0], name="../outer")])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": 2, "kind": "corpus"}', "newer spectro-ref"),
        ('{"kind": "corpus"}', "format is missing"),
        ('{"format": 1, "kind": "check-report"}', 'kind must be "corpus"'),
        ('{"format": 1, "kind": "corpus", "cases": [{"states": 0}]}', r"cases\[0\].states must be from 1"),
        ("{", "line 1, column 2"),
    ],
)
def test_a_bad_stored_corpus_is_refused(tmp_path, text, cause):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(InputError, match=f"bad.json.*{cause}"):
        load_corpus(tmp_path / "bad.json")


def test_listing_and_usage(tmp_path):
    assert run("corpus", "--list", "-o", tmp_path / "list").exit_code == 0
    assert (tmp_path / "list").read_text().startswith("paper/p1-p2\tThe pair of the introduction.\n")
    assert run("corpus", "--list", "--schema").exit_code == 2
    assert run("corpus", "--aut", tmp_path / "list").exit_code == 2

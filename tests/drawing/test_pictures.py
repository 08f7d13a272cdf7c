"""What the pictures show, read back from their DOT and SVG."""

import json
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import pygraphviz
import pytest
from attrs import evolve
from click.testing import CliRunner

from spectro_ref.api import compare, decide
from spectro_ref.cli import spectro
from spectro_ref.drawing import (
    Picture,
    draw_game,
    draw_spectrum,
    draw_system,
    game_picture,
    graphviz,
    mimebundle,
    spectrum_picture,
)
from spectro_ref.drawing.chart import chart_of, covers
from spectro_ref.formats import load_comparison, parse_term, to_json
from spectro_ref.model import (
    ByNotion,
    InputError,
    LimitError,
    OutOfTime,
    Process,
    TransitionSystem,
    Watch,
    format_price,
)
from spectro_ref.pricing import HIERARCHY, LMCS2022, NOTIONS, WEAK2024, Lmcs2022
from spectro_ref.reference import game_spectroscopy, weak_spectroscopy
from tests.terms import GAME_LEFT, GAME_RIGHT

SVG = "{http://www.w3.org/2000/svg}"
NASTY = ["<script>alert(1)</script>", '"]; x -> y; //', "a\\Nb\\", "&lt;&", "{a|b}", "<b>c</b>", "⟨é⟩"]
CHAIN = TransitionSystem(300, [(n, "a", n + 1) for n in range(299)], initial=0)


def run(*arguments, **options):
    return CliRunner().invoke(spectro, ["draw", *map(str, arguments)], **options)


def read(dot):
    """The nodes by the first lines of their labels, and the visible edges between those."""
    graph = pygraphviz.AGraph(string=dot)
    head = {node: node.attr["label"].split("\\n")[0] for node in graph}
    edges = [edge for edge in graph.edges() if edge.attr["style"] != "invis"]
    return (
        {head[node]: dict(node.attr) for node in graph},
        {(head[edge[0]], (edge.attr["label"] or "").strip(), head[edge[1]]) for edge in edges},
    )


def details(dot):
    return {head: node["label"].split("\\n")[1:] for head, node in read(dot)[0].items()}


def texts(svg):
    root = ElementTree.fromstring(svg)
    shapes = {"svg", "g", "title", "polygon", "path", "ellipse", "text"}
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= shapes
    return [element.text.strip() for element in root.iter(f"{SVG}text")]


def test_a_system_shows_its_steps_and_the_compared_states():
    assert read(draw_system("a.b + a", "c").dot)[1] == {
        ("left", "", "a.b + a"),
        ("right", "", "c"),
        ("a.b + a", "a", "b"),
        ("a.b + a", "a", "0"),
        ("b", "b", "0"),
        ("c", "c", "0"),
    }


def test_marks_follow_merged_states():
    assert read(draw_system("X = a.X", "Y = a.a.Y", minimize=True).dot)[1] == {
        ("left", "", "X"),
        ("right", "", "X"),
        ("X", "a", "X"),
    }


def test_states_with_long_names_stay_distinct():
    system = TransitionSystem(2, [], ["x" * 50 + "1", "x" * 50 + "2"])
    assert len(read(draw_system(system).dot)[0]) == 2


def test_long_terms_are_folded_and_tangled_systems_are_drawn_in_full():
    assert details(draw_system("a.(b + c.d) + a.(f + c.e)").dot)["a.(b + c.d)"] == ["+ a.(f + c.e)"]
    tangle = TransitionSystem(50, [(p, "a", (p * k + 1) % 50) for p in range(50) for k in (3, 7, 11, 19)])
    assert texts(draw_system(tangle).svg()).count("a") == len(tangle.transitions)


def test_labels_stay_text_in_every_picture():
    system = TransitionSystem(len(NASTY), [(0, label, n) for n, label in enumerate(NASTY)], NASTY)
    left, right = Process(system, 0), Process(system, 1)
    assert sorted(texts(draw_system(system).svg())) == sorted(NASTY * 2)
    game = texts(draw_game(left, right, minimize=False).svg())
    assert {f"⟨{label}⟩" for label in NASTY} | {f"({NASTY[0]}, {{{NASTY[1]}}})"} <= set(game)
    assert {f"left: {NASTY[0]}", f"right: {NASTY[1]}"} <= set(texts(draw_spectrum(left, right).svg()))


def test_odd_characters_and_huge_labels_give_well_formed_svg():
    system = TransitionSystem(1, [(0, "\0\x1b\ud800", 0), (0, "x" * 100_000, 0)])
    assert "␀␛?" in texts(draw_system(system).svg())


def test_no_label_has_an_empty_line_for_graphviz_to_crash_on():
    assert 'label=" \\na\\n \\nb\\n "' in draw_system(TransitionSystem(1, [], ["\na\n\nb\n"])).dot
    assert 'label=" \\nBudgets' in draw_spectrum().dot


def test_the_spectrum_is_the_hierarchy():
    nodes, edges = read(draw_spectrum().dot)
    assert set(nodes) == set(NOTIONS)
    assert edges == {(finer, "", coarser) for coarser, finer in HIERARCHY}
    assert details(draw_spectrum().dot)["failure"] == ["(∞,1,0,0,1,1)"]


@pytest.mark.parametrize("pricing", [LMCS2022, WEAK2024], ids=lambda pricing: pricing.name)
def test_no_edge_of_a_chart_crosses_another_or_runs_behind_a_box(pricing):
    chart = chart_of(pricing.budgets)
    lines = {edge: chart.ends(*edge) for edge in covers(list(pricing.budgets), pricing)}
    assert set(chart.lanes) <= set(lines)

    def x_at(line, y):
        (x1, y1), (x2, y2) = line
        return x1 + (x2 - x1) * (y - y1) / (y2 - y1)

    for (x1, y1), (x2, y2) in combinations(chart.places.values(), 2):
        assert y1 != y2 or abs(x1 - x2) > chart.box
    for edge, line in lines.items():
        assert line[0][1] < line[1][1]
        for notion, (x, y) in chart.places.items():
            if line[0][1] <= y <= line[1][1]:
                assert (abs(x_at(line, y) - x) < chart.box / 2) == (notion in edge), (edge, notion)
    for one, other in combinations(lines.values(), 2):
        # Boxes cover the ends.
        low, high = max(one[0][1], other[0][1]) + 0.25, min(one[1][1], other[1][1]) - 0.25
        assert low > high or (x_at(one, low) < x_at(other, low)) == (x_at(one, high) < x_at(other, high))


def test_verdicts_are_in_words_and_in_line_styles():
    dot = draw_spectrum("a.b + a", "a.b").dot
    expected = dict.fromkeys(NOTIONS, "right ≤ left") | {"bisimulation": "neither way"}
    expected |= dict.fromkeys(["enabledness", "trace", "simulation"], "≡ both ways")
    assert details(dot) == {notion: [words] for notion, words in expected.items()}
    assert "dashed" in read(dot)[0]["bisimulation"]["style"]
    converse = draw_spectrum("a.b", "a.b + a").dot
    assert details(converse)["failure"] == ["left ≤ right"]
    assert read(converse)[0]["failure"].get("style") != read(dot)[0]["failure"].get("style")
    against_set = details(draw_spectrum("a + b", ["a", "b"]).dot)
    assert (against_set["trace"], against_set["simulation"]) == (["left ≤ right"], ["left ≰ right"])


def test_half_a_verdict_is_not_shown_as_a_whole_one():
    result = compare("a.b + a", "a.b")
    unknown = evolve(result.backward, preorders=ByNotion(tuple((n, None) for n in NOTIONS)))
    dot = spectrum_picture(evolve(result, backward=unknown, stopped="interrupted")).dot
    assert (details(dot)["trace"], details(dot)["failure"]) == (["≤ holds, ≥ ?"], ["≤ fails, ≥ ?"])
    assert "INCOMPLETE: interrupted" in dot


def test_a_spectrum_of_ones_own():
    class Depths(Lmcs2022):
        name = "depths"
        budgets = {f"d{n}": (n, 0, 0, 0, 0, 0) for n in (1, 2, 3)}  # noqa: RUF012  # never changed

    picture = draw_spectrum("a.a", "a", pricing=Depths())
    assert read(picture.dot)[1] == {("d2", "", "d1"), ("d3", "", "d2")}
    assert texts(picture.svg()).count("≡ both ways") == 1
    stored = load_comparison(to_json(compare("a.a", "a", pricing=Depths())))
    assert details(draw_spectrum(stored).dot) == details(picture.dot)


def test_the_example_game_of_the_paper():
    dot = draw_game(GAME_LEFT, GAME_RIGHT, minimize=False).dot
    nodes, edges = read(dot)
    split, block = "(b, {{a + b}, {b.b, 0}})", "(b, {b.b, 0}) no ∧"
    assert {("(b, {a + b, b.b, 0})", "∧", split), (split, "*", block), ("(0, {0})", "¬", "(0, {0})")} <= edges
    assert details(dot)[split][1:] == ["⋀{¬⟨a⟩,⟨b⟩¬⟨b⟩}"]
    assert (nodes[split]["shape"], nodes[split]["style"]) == ("ellipse", "filled")
    assert nodes["(0, {0})"]["style"] == "dashed"
    winning = read(draw_game(GAME_LEFT, GAME_RIGHT, minimize=False, winning_only=True).dot)[0]
    assert split in winning
    assert {node["style"] for node in winning.values()} == {"filled"}


def test_every_winning_position_has_formulas_even_if_the_defender_wins_the_game():
    nodes = read(draw_game("X = a.b + a.c", "Y = a.c + a.b", minimize=False).dot)[0]
    assert {(node["style"], "———" in node["label"]) for node in nodes.values()} == {
        ("filled", True),
        ("dashed", False),
    }


def test_the_raw_game_is_larger():
    pair = ("X = a.X", "Y = a.a.Y")
    assert set(read(draw_game(*pair).dot)[0]) == {"(X, {X})"}
    assert len(read(draw_game(*pair, minimize=False).dot)[0]) == 4


def test_command_writes_by_extension_and_reads_stored_results(tmp_path):
    stored = tmp_path / "result.json"
    stored.write_text(json.dumps(to_json(compare("a.b + a", "a.b"))))
    assert run("spectrum", stored, "-o", tmp_path / "s.svg").exit_code == 0
    assert texts((tmp_path / "s.svg").read_bytes()).count("≡ both ways") == 3
    direct = run("spectrum", "a.b + a", "a.b").stdout
    assert run("spectrum", stored).stdout == run("spectrum", "-", input=stored.read_text()).stdout == direct
    assert run("a.b").stdout == run("system", "a.b").stdout == draw_system("a.b").dot
    assert run("spectrum", stored, "--pricing", "cav2023").exit_code == 2


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["system", "a.b.c", "--max-nodes", 3], 3, "--max-nodes"),
        (["system", "X = a.X + b.X + c.X + d.X + e.X", "--max-nodes", 1], 3, "--max-nodes"),
        (["game", GAME_LEFT, GAME_RIGHT, "--max-nodes", 10], 3, "--max-nodes"),
        (["game", GAME_LEFT, GAME_RIGHT, "--max-nodes", 10, "--winning-only"], 3, "--max-nodes"),
        (["game", GAME_LEFT, GAME_RIGHT, "--max-positions", 10], 3, "--max-positions"),
        (["game", "a", "b", "--timeout", 0], 3, "--timeout"),
        (["system", "a.("], 2, "column"),
        (["system", "absent.aut"], 2, "no such file"),
        (["spectrum", "absent.json"], 2, "no such file"),
        (["spectrum", "a.b"], 2, "give two processes"),
        (["spectrun", "a", "b"], 2, "did you mean 'spectrum'"),
        (["system", "a", "--format", "svg"], 2, "should not hold svg"),
    ],
)
def test_a_refusal_leaves_the_file_alone(tmp_path, arguments, code, message):
    target = tmp_path / "old.dot"
    target.write_text("old")
    result = run(*arguments, "-o", target)
    assert (result.exit_code, target.read_text()) == (code, "old")
    assert message in result.stderr


def test_a_timeout_still_draws_the_spectrum_as_incomplete():
    result = run("spectrum", "a", "b", "--timeout", 0, "--format", "svg")
    assert result.exit_code == 3
    assert texts(result.stdout_bytes).count("undecided") == len(NOTIONS)


def test_a_layout_can_be_cancelled(monkeypatch):
    class Impatient(Watch):
        def report(self, stage):
            self.cancel()

    monkeypatch.setattr(graphviz, "_PROGRAM", "while True: pass")
    with pytest.raises(OutOfTime):
        draw_system("a").svg(Impatient())


def test_a_failure_of_graphviz_is_reported():
    with pytest.raises(LimitError, match="Graphviz could not"):
        Picture("digraph { ->", "nonsense").svg()


def test_values_draw_themselves():
    process = parse_term("a.b + a")
    solved = game_spectroscopy(process.system, 0, [1])
    for value, text in [
        (process.system, "start"),
        (Process(process.system, 1), "b"),
        (compare("a", "a"), "≡ both ways"),
        (solved, "⟨a⟩"),
        (solved.game, "(0, {1})"),
    ]:
        assert text in texts(mimebundle(value)["image/svg+xml"])
    assert mimebundle(CHAIN) == {"text/plain": repr(CHAIN)}


def test_results_show_their_formulas_in_notebooks():
    left, right = '"<i>".b + "<i>"', '"<i>".b'
    for result in (compare(left, right), decide("failure", left, right)):
        bundle = result._repr_mimebundle_()
        html = ElementTree.fromstring(f"<div>{bundle['text/html']}</div>")
        assert '⟨"<i>"⟩¬⟨b⟩' in bundle["text/plain"]
        assert html.find("pre").text == bundle["text/plain"] == str(result)
        assert (html.find(f"{SVG}svg") is not None) == ("image/svg+xml" in bundle)


def test_the_weak_spectrum_bare_compared_and_stored():
    nodes, edges = read(run("spectrum", "--weak").stdout)
    assert (set(nodes), len(edges)) == (set(WEAK2024.budgets), 36)
    assert run("--weak", "spectrum").stdout == run("spectrum", "--weak").stdout
    assert ("sr-delay-bisimulation", "", "stable-bisimulation") in edges
    direct = run("spectrum", "--weak", "a + x.b", "a + b", "--tau", "x").stdout
    assert details(direct)["weak-simulation"] == ["≡ both ways"]
    assert details(direct)["weak-failure"] == ["right ≤ left"]
    assert read(direct)[1] == edges
    stored = json.dumps(to_json(compare("a + x.b", "a + b", weak=True, tau=["x"])))
    assert run("spectrum", "-", input=stored).stdout == run("spectrum", "--weak", "-", input=stored).stdout
    assert run("spectrum", "-", input=stored).stdout == direct
    assert run("spectrum", "--weak", "-", input=json.dumps(to_json(compare("a", "b")))).exit_code == 2
    assert run("spectrum", "-", "--tau", "x", input=stored).exit_code == 2


def test_a_system_is_minimised_as_its_spectrum_allows(tmp_path):
    (file := tmp_path / "m.aut").write_text('des (0,2,3)\n(0,"i",1)\n(1,"a",2)\n')
    for options, labels in [
        ([], {"i", "a"}),
        (["--weak"], {"a"}),
        (["--weak", "--visible", "i"], {"i", "a"}),
    ]:
        edges = read(run("system", file, "--minimize", *options).stdout)[1]
        assert {label for _, label, _ in edges} == {"", *labels}
    assert set(read(run("system", "a.(b + c + d + e)", "--short-names").stdout)[0]) == {
        "start",
        "#0",
        "#1",
        "0",
    }


def test_the_weak_game_shows_minimal_budgets():
    pair = ("tau.a + b", "a + b")
    whole, cheapest = (run("game", "--weak", *pair, *more).stdout for more in ([], ["--winning-only"]))
    prices = [format_price(price) for price in compare(*pair, weak=True).forward.prices]
    assert (
        details(whole)["[tau.a + b, {a + b}]"][1:] == details(cheapest)["[tau.a + b, {a + b}]"][1:] == prices
    )
    nodes, edges = read(cheapest)
    assert ("[a, a + b]∧", "negative conjunct\\n−9 ≤8", "[a + b, {a}]ε") in edges
    assert nodes["(a, {a + b}, {})s"]["shape"] == "ellipse"
    assert edges < read(whole)[1]
    assert {node["style"] for node in read(whole)[0].values()} == {"filled", "dashed"}
    # The defender keeps all of its moves.
    defenders = {name for name, node in nodes.items() if node.get("shape") == "ellipse"}
    assert {edge for edge in read(whole)[1] if edge[0] in defenders} <= edges
    solved = weak_spectroscopy(parse_term("tau.a + b").system, 0, [1])
    assert game_picture(solved.game) == game_picture(solved)
    assert "image/svg+xml" in weak_spectroscopy(TransitionSystem(1, []), 0, [0])._repr_mimebundle_()


def test_without_the_extra_there_is_dot_and_plain_text(monkeypatch, tmp_path):
    monkeypatch.setattr(graphviz, "find_spec", lambda name: None)
    assert set(mimebundle(parse_term("a"))) == {"text/plain"}
    assert run("system", "a").exit_code == 0
    with pytest.raises(InputError, match=r"\[draw\]"):
        draw_system("a").save(tmp_path / "a.svg")
    assert not list(tmp_path.iterdir())


def test_the_commands_import_no_extra():
    code = "import sys, spectro_ref.cli.draw, spectro_ref.cli.serve; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"pygraphviz", "nicegui", "uvicorn", "jinja2"}.isdisjoint(loaded.split())

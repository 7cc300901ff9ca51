"""Phrases in the planner's terms, and their marks throughout the source."""

import ast
import copy
import pickle
import re
from string import Formatter

import pytest

import solver
from solver.formats.reading import File, read
from solver.formats.tabular.options import Options
from solver.phrase import Phrase
from solver.words.language.terms import GENERAL, in_terms, marks, phrased
from tests.networks import network
from tests.test_architecture import ROOT, sources

STORE = "old store {arc} {0} }"
TOWN = network({STORE: {"storage": 2}}, [("s", STORE, 9), (STORE, "t", 1)], purpose="evacuation")
# Which argument is the template.
TEMPLATE_AT = {"Phrase": 0, "phrased": 1}
MARK = re.compile(r"(?<!\$)\{([A-Za-z][A-Za-z ]*)\}")
BARE_TERM = re.compile(r"\b(?:(?:arc|node|source|sink|store)s?|storage)\b|\ban? $", re.IGNORECASE)


def test_marks_take_their_article_plural_and_capital():
    said = phrased(TOWN, "{An arc} joins {nodes}. {Sinks} need no {storage}, unlike {a store}.")
    assert said == "A road joins places. Safe places need no shelter space, unlike a shelter."


def test_values_and_plain_text_are_never_parsed():
    assert phrased(TOWN, "The {node} {}", STORE) == f"The place {STORE}"
    assert in_terms(TOWN, STORE) == in_terms(TOWN, solver.NetworkError(STORE)) == STORE


def test_phrases_keep_their_marks_in_a_list():
    items = [Phrase("{arc} {}", name) for name in ("{", "b", "c")]
    assert in_terms(TOWN, Phrase.listing(items, 2)) == "road {, road b and 1 more"
    assert in_terms(TOWN, Phrase.joined(" or ", items[:2])) == "road { or road b"


@pytest.mark.parametrize("passed_on", [copy.copy, copy.deepcopy, lambda error: pickle.loads(pickle.dumps(error))])
def test_an_error_is_said_in_either_terms_after_it_is_passed_on(passed_on):
    with pytest.raises(solver.InfeasibleError) as raised:
        solver.solve(TOWN, 0.5, amount=5)
    error = passed_on(raised.value)
    ending = "the {0} of {1} at 2 and {1} → t at 1. Lower the amount, or raise the capacity or {0}."
    assert str(error).endswith(ending.format("storage", STORE))
    assert in_terms(TOWN, error).endswith(ending.format("shelter space", STORE))
    assert in_terms(TOWN, passed_on(solver.NetworkError(Phrase("No {sink}.")))) == "No safe place."


def faults(template, values):
    if isinstance(template, ast.IfExp):
        return faults(template.body, values) + faults(template.orelse, values)
    if not isinstance(template, ast.Constant):
        return ["the template is not written out"]
    parts = list(Formatter().parse(template.value))
    named = {mark for _, mark, _, _ in parts if mark}
    numbered = set(filter(str.isdigit, named))
    found = [f"{{{mark}}} is no mark" for mark in named - numbered - set(marks(GENERAL))]
    # An article belongs inside a mark, but may stand before a value.
    bare = [word for text, mark, _, _ in parts for word in BARE_TERM.findall(text) if mark or not word.endswith(" ")]
    found += [f"{word.strip()!r} is not marked" for word in bare]
    places = len(numbered) + sum(mark == "" for _, mark, _, _ in parts)
    if places != len(values) and not any(isinstance(value, ast.Starred) for value in values):
        found.append(f"{len(values)} values for {places} places")
    return found


def calls(code):
    for node in ast.walk(ast.parse(code)):
        if (
            isinstance(node, ast.Call)
            and (at := TEMPLATE_AT.get(ast.unparse(node.func).rpartition(".")[2])) is not None
        ):
            yield node.lineno, faults(node.args[at], node.args[at + 1 :])


@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ('phrased(network, "Two {arks}")', "{arks} is no mark"),
        ('Phrase("{arcs}" if many else "one arc")', "'arc' is not marked"),
        ('Phrase("Add an {arc}")', "'an' is not marked"),
        ('Phrase(f"{{Node}} {name}")', "the template is not written out"),
        ('Phrase("{} to {}", name)', "1 values for 2 places"),
    ],
)
def test_a_faulty_phrase_is_found(code, fault):
    assert list(calls(code)) == [(1, [fault])]


def test_every_phrase_in_the_source_is_marked_rightly():
    files = set(sources("solver", "dashboard", "pages", "app.py")) - {ROOT / "solver/words/language/terms.py"}
    found = {f"{file}:{line}": wrong for file in files for line, wrong in calls(file.read_text(encoding="utf-8"))}
    assert len(found) > 50
    assert {place: wrong for place, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (["from,to,capacity\nsink,b,1\nb,c,1\n"], "Nothing: all must reach a safe place"),
        (["from,to,capacity,lanes\na,b,1,2\n"], "but each capacity was read as that of the whole road."),
        (["from,to,capacity\na,b,1\n", "node,demand\nb,1\nold sink,5\n"], '"old sink" is listed as a safe place for 5'),
        (["from,to,capacity\na,b,1\nb,c,1\n", "node,storage\nb,-1\n"], "a shelter space of -1"),
        (["from,to,capacity (kg)\na,b,1\nb,c,1\n", "node,storage (l)\nb,2\n"], "and shelter space limits in litres"),
    ],
)
def test_a_doubt_is_said_in_the_planners_terms(tables, said):
    files = [File(f"arc {i}.csv", text.encode()) for i, text in enumerate(tables)]
    doubts = read(files, Options()).doubts
    texts = [text for doubt in doubts for text in (doubt.fact, doubt.question, *(one.label for one in doubt.answers))]
    assert said in " ".join(in_terms(TOWN, text) for text in texts)


def script_faults(script):
    """Marks may stand in any string, since some are filled later. Only those passed at once must have them all."""
    code = re.sub(r"/\*.*?\*/|(?<!:)//[^\n]*", "", script, flags=re.DOTALL)
    found = []
    for call, _, text in re.findall(r"""(\bphrased?\()?(["`])(.*?)\2""", code):
        text = re.sub(r"\$\{kind\}", "sink", text)
        found += [f"{{{mark}}} is no mark" for mark in MARK.findall(text) if mark not in marks(GENERAL)]
        found += [f"{word!r} is not marked" for word in BARE_TERM.findall(MARK.sub("_", text)) if call]
    return found


def test_every_phrase_on_the_canvas_is_marked_rightly():
    wrong = """title = "{Arks}"; phrased("{An arc} from one node to {}", name); icon("source")"""
    assert script_faults(wrong) == ["{Arks} is no mark", "'node' is not marked"]
    scripts = [file.read_text(encoding="utf-8") for file in (ROOT / "dashboard/screens/network/canvas").glob("*.js")]
    assert sum(script.count("phrased(") for script in scripts) > 15
    assert [fault for script in scripts for fault in script_faults(script)] == []

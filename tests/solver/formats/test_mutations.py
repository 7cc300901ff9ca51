"""A damaged file gives a network or a NetworkError, and nothing else."""

import io
import random
import zipfile

import pytest

import solver
from solver.formats.saving import WRITERS
from tests.solver.formats import files
from tests.solver.formats.test_epanet import PATTERNS, RULE, TOWN

EVERY_FIELD = solver.load(files.STORED / "version-1.json")
TEXTS = {ending: WRITERS[ending](EVERY_FIELD) for ending in (".json", ".csv", ".graphml")} | {
    name: text.encode()
    for name, text in {
        "typed": "Roads\n\nVon;Nach;low;middle;high;Kosten (€);Direction\nMühle;B;1;2,5;3;1.200,50;1\nB;C;4;5;6;2;0\n"
        "Total;;5;7,5;9;;\n\nnode;demand\nMühle;-3\nC;3\n",
        "pairs": "arc\tcapacity\n(1, 2)\tZ(4,5,6)\n(2, 3)\t4-8\n",
        "matrix": ",A,B,C,Total\nA,0,5,-,5\nB,,0,4,4\nC,0,0,0,0\nTotal,0,5,4,9\n",
        "transport": ",P,Q,Supply\nA,6,9,35\nB,5,M,45\nDemand,20,32,\n",
        "planner": "from,to,Cars/h per lane,BA cap,lanes,Minutes,Status\nA,B,4-8,3,2,5,open\nB,C,6,,1,1 h,open\n\n"
        "Village,Population,Ready\nA,90,5\n\nExits\nC\n",
        "bare": "3\n0 5 0\n0 0 4\n0 0 0\n",
        "max": files.DIMACS_MAX,
        "min": files.DIMACS_MIN,
        "tntp": files.TNTP,
        "epanet": TOWN
        + PATTERNS
        + RULE
        + "[VALVES]\nV 1 2 100 FCV 3\n[COORDINATES]\n1 1 2\n2 3 4\n[TIMES]\nPattern Start 1",
        "edge list": "A B {'capacity': 9, 'weight': 2}\nB C {'capacity': inf}\nA C {}\n",
        "node-link": '{"directed": true, "graph": {"name": "x"}, "nodes": [{"id": "A", "pos": [1, 2]}, {"id": 2}],\n'
        '"edges": [{"source": "A", "target": 2, "capacity": 5},\n{"source": 2, "target": "C", "capacity": NaN}]}',
    }.items()
}
PIECES = [
    *(bytes([code]) for code in b"\0\n\r\t ,;\"'()[]{}<>&-.:=#?0\xff\xc3"),
    *(b"\n\n", b"1e999", b"nan", b"9" * 400, b"null", b"true", b"Total", b"from", b"id", "²∞٣".encode()),
]
OPTIONS = [{}, {}, {"two_way": True}, {"spread": (30, 10)}, {"sources": ("1",), "storage": 3}, {"decimal": "comma"}]


def mutated(data, dice):
    for _ in range(dice.randint(1, 4)):
        start = dice.randrange(len(data) + 1)
        stop = start + dice.choice([0, 1, 1, 3, 20])
        lines = data.split(b"\n")
        i, j = dice.randrange(len(lines)), dice.randrange(len(lines))
        data = dice.choice(
            [
                data[:start] + data[stop:],
                data[:start] + dice.choice(PIECES) + data[stop:],
                data[:start] + dice.choice(PIECES) + data[stop:],
                data[:stop] + data[start:],
                data[: max(start, len(data) // 2)],
                b"\n".join([*lines[:i], lines[j], *lines[i:]]),
                b"\n".join(lines[:i] + lines[i + 1 :]),
            ]
        )
    return data


def mutated_workbook(data, dice):
    """Mostly inside one part, since damage to the archive itself is found at once."""
    if dice.random() < 0.2:
        return mutated(data, dice)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = dice.choice([name for name in parts if any(word in name for word in ("sheet", "book", "Str", "content"))])
    return files.zipped(parts | {name: mutated(parts[name], dice)})


def check(data, dice):
    result = files.reading(data, **dice.choice(OPTIONS))
    if result.network is None:
        assert isinstance(result.error, solver.NetworkError)
        assert str(result.error).encode()
    else:
        assert solver.Network.from_dict(result.network.to_dict()) == result.network
    return result.network is None


@pytest.mark.parametrize("kind", TEXTS)
def test_text(kind):
    dice = random.Random(kind)
    assert {check(mutated(TEXTS[kind], dice), dice) for _ in range(120)} == {True, False}


WORKBOOKS = {
    "xlsx": (files.STORED / "version-1.xlsx").read_bytes(),
    "ods": files.ods([["from", "to", "capacity"], *files.CHAIN_ARCS]),
}


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_workbooks(kind):
    dice = random.Random(kind)
    assert True in {check(mutated_workbook(WORKBOOKS[kind], dice), dice) for _ in range(15)}

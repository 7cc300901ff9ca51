"""A table as people save it gives the same network as a clean one, and says what was guessed."""

import pytest

from tests.solver.formats.files import CHAIN, CHAIN_ARCS, HEADER, arcs, loaded, nodes, notices, refused

SAME_AS_THE_CHAIN = {
    "byte-order mark": CHAIN.encode("utf-8-sig"),
    "utf-16": CHAIN.encode("utf-16"),
    "utf-16 without a mark": CHAIN.encode("utf-16-be"),
    "windows line ends": CHAIN.replace("\n", "\r\n"),
    "old mac line ends": CHAIN.replace("\n", "\r"),
    **{f"separator {mark!r}": CHAIN.replace(",", mark) for mark in (";", "\t", "|", " ", "   ", ", ")},
    "sep line": "sep=^\n" + CHAIN.replace(",", "^"),
    "markdown": "| from | to | capacity |\n|---|---|---|\n| A | B | 5 |\n| B | C | 4 |\n",
    "titles": "Roads, 2026\nSurveyed in May\n\n" + CHAIN,
    "blank rows and columns": ",,,,\n,from,to,,capacity\n,,,,\n,A,B,,5\n,,,,\n,B,C,,4\n",
    "totals": CHAIN + "Total,,9\n",
    "footnote": CHAIN + "\nSource: the county's survey\n",
    "no header": "A,B,5\nB,C,4\n",
    "count first": "2\nA B 5\nB C 4\n",
    "repeated header": HEADER + "A,B,5\n" + HEADER + "B,C,4\n",
    "capitals and units": CHAIN.replace(HEADER, "FROM,To ,Capacity [veh/h]\n"),
    "other order": "capacity,to,from\n5,B,A\n4,C,B\n",
    **{
        header: CHAIN.replace(HEADER, f"{header}\n")
        for header in ("source,target,cap", "Origin,Destination,Upper bound", "tail,head,ub", "Node_A,Node_B,capacity")
    },
    "pairs": 'arc,capacity\n"(A, B)",5\n"(B, C)",4\n',
    "pairs without quotes": "arc,capacity\n(A,B),5\n(B,C),4\n",
    "arrows": "link;capacity\nA -> B;5\nB → C;4\n",
    "matrix": ",A,B,C\nA,0,5,-\nB,,0,4\nC,0,0,0\n",
    "matrix with totals": ",A,B,C,Total\nA,0,5,0,5\nB,0,0,4,4\nC,0,0,0,0\nTotal,0,5,4,9\n",
    "whole lines in one cell": '"from,to,capacity"\n"A,B,5"\n"B,C,4"\n',
}


@pytest.mark.parametrize("kind", SAME_AS_THE_CHAIN)
def test_forms_of_one_table(kind):
    network = loaded(SAME_AS_THE_CHAIN[kind])
    assert arcs(network) == CHAIN_ARCS
    assert nodes(network) == {"A": {"role": "source"}, "B": {"storage": "unlimited"}, "C": {"role": "sink"}}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Mühlbrücke", "Straße", "Café"]),
        ("cp1252", ["Reykjavík", "Ísafjörður", "Þórshöfn"]),
        ("cp1250", ["Łódź", "Poznań", "Białystok"]),
        ("cp1251", ["Москва", "Тверь", "Новгород"]),
        ("cp1253", ["Αθήνα", "Πάτρα", "Λάρισα"]),
        ("cp1254", ["İzmir", "Eskişehir", "Muğla"]),
        ("cp1256", ["القاهرة", "الجيزة", "أسوان"]),
        ("cp932", ["東京", "横浜", "さいたま"]),
        ("gb18030", ["北京", "天津", "石家庄"]),
    ],
)
def test_code_pages(encoding, names):
    network = loaded((HEADER + "{0},{1},5\n{1},{2},4\n".format(*names)).encode(encoding))
    assert list(nodes(network)) == names
    assert f"({encoding})" in notices(network)


def test_a_chosen_encoding_wins_over_a_guess():
    assert "CafЩ" in nodes(loaded(CHAIN.replace("B", "CafÙ").encode("cp1252"), encoding="cp1251"))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("4,5", 4.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1 234 567", 1234567),
        ("1'200", 1200),
        ("€ 12,50", 12.5),
        ("$1,200.00", 1200),
        ("inf", "unlimited"),
        ("∞", "unlimited"),
        ("4-8", "L(4, 8)"),
        ("4,5 – 8", "L(4.5, 8)"),
        ("Z(4,5,6)", "Z(4, 5, 6)"),
        ("zigzag(4;5,5;6)", "Z(4, 5.5, 6)"),
    ],
)
def test_values(typed, meant):
    assert arcs(loaded(f"from\tto\tcapacity\nA\tB\t{typed}\n")) == [("A", "B", meant)]


def test_an_estimate_without_quotes_in_a_comma_file():
    assert arcs(loaded("from,to,capacity,cost\nA,B,Z(4,5,6),7\n")) == [("A", "B", "Z(4, 5, 6)", 7)]


@pytest.mark.parametrize(
    ("headers", "values", "meant"),
    [
        ("low,middle,high", "4,5,7", "Z(4, 5, 7)"),
        ("Best case,Median,Worst case", "7,5,4", "Z(4, 5, 7)"),
        ("min capacity,max capacity", "4,7", "L(4, 7)"),
        ("mean,sd", "5,1", "N(5, 1)"),
    ],
)
def test_an_estimate_in_several_columns(headers, values, meant):
    network = loaded(f"from,to,{headers}\nA,B,{values}\n")
    assert arcs(network) == [("A", "B", meant)]
    assert "were read as one capacity" in notices(network)


def test_a_number_that_could_be_a_thousand_times_more_is_a_question():
    table = "from\tto\tcapacity\nA\tB\t1,234\n"
    assert "could be 1.234 or 1234" in refused(table)
    assert arcs(loaded(table, decimal="point")) == [("A", "B", 1234)]
    assert arcs(loaded(table, decimal="comma")) == [("A", "B", 1.234)]
    assert arcs(loaded(table + "B\tC\t2,5\n"))[0] == ("A", "B", 1.234)


@pytest.mark.parametrize("header", ["Travel time (min)", "distance", "Length"])
def test_a_measure_stands_in_for_a_missing_cost(header):
    network = loaded(f"from,to,capacity,{header}\nA,B,5,3\n")
    assert list(network.arcs.cost) == [3]
    assert f'the column "{header}" was read as "cost"' in notices(network)
    assert list(loaded(f"from,to,capacity,{header},cost\nA,B,5,3,8\n").arcs.cost) == [8]


def test_a_lower_bound_is_a_minimum():
    assert loaded("from,to,lower bound,upper bound\nA,B,2,5\n").to_dict()["arcs"] == [
        {"from": "A", "to": "B", "capacity": 5, "minimum": 2}
    ]


def test_names_stay_text():
    network = loaded(HEADER + "007,7,1\n7,NA,1\nNA,None,1\nNone,1e3,1\n")
    assert list(nodes(network)) == ["007", "7", "NA", "None", "1e3"]


def test_skipped_rows_and_unused_columns_are_reported():
    said = notices(loaded("Roads\n\nfrom,to,capacity,owner\nA,B,5,town\nB,C,4,town\nTotal,,9,\n"))
    for notice in ("row 1: skipped as above the table", "row 6: skipped as totals", '"owner" was not used'):
        assert notice in said


def test_a_direction_of_0_and_1_is_never_guessed():
    table, ends = "from,to,capacity,Direction\nA,B,5,1\nB,C,4,0\n", {"sources": ("A",), "sinks": ("C",)}
    assert arcs(loaded(table)) == CHAIN_ARCS
    assert "--column one_way=Direction" in loaded(table).doubts[0]
    assert arcs(loaded(table, columns=(("two_way", "Direction"),), **ends)) == [("A", "B", 5, True), ("B", "C", 4)]
    assert arcs(loaded(table, columns=(("one_way", "Direction"),), **ends)) == [("A", "B", 5), ("B", "C", 4, True)]


@pytest.mark.parametrize("filler", [" ", "-"])
def test_a_very_long_line_does_not_hang_the_reader(filler):
    assert arcs(loaded(f"{CHAIN}{filler * 100_000}x\n".replace(",", " "))) == CHAIN_ARCS

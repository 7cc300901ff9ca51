"""Node tables and the import options."""

import pytest

import solver
from dashboard.launcher import main
from tests.solver.formats.files import CHAIN, HEADER, arcs, loaded, nodes, notices, refused

FORK = HEADER + "A,C,5\nB,C,4\nC,D,6\n"


def test_node_tables_are_matched_on_the_column_that_holds_the_names():
    wells, towns = "Number,Code,Supply\n1,A,3\n2,B,9\n", "Name,Code,Demand\nDover,D,5\n"
    assert nodes(loaded(FORK, wells, towns)) == {
        "A": {"role": "source", "supply": 3},
        "B": {"role": "source", "supply": 9},
        "D": {"role": "sink", "demand": 5},
        "C": {"storage": "unlimited"},
    }


@pytest.mark.parametrize("table", ["node,demand\nA,-3\nB,0\nC,2\n", "node,supply\nA,3\nB,0\nC,-2\n"])
def test_one_signed_column(table):
    found = nodes(loaded(CHAIN, table))
    assert (found["A"], found["C"]) == ({"role": "source", "supply": 3}, {"role": "sink", "demand": 2})


def test_a_blank_in_a_storage_column_is_none():
    found = nodes(loaded(CHAIN + "C,D,1\n", "id,storage\nB,\nC,7\n", storage=99))
    assert (found["B"], found["C"]) == ({}, {"storage": 7})


def test_a_node_table_whose_names_match_nothing_is_refused():
    assert "No column of this node table holds the names" in refused(CHAIN, "id,supply\nX,3\n")


def test_an_unclear_source_is_a_question():
    assert '"A" and "B" have no way in' in refused(FORK)
    assert solver.solve(loaded(FORK, sources=("A", "B"), storage="L(1, 3)"), 0.5).total == 8


def test_a_misspelt_source_gets_a_suggestion():
    assert 'Did you mean "Harbour"?' in refused(CHAIN.replace("A", "Harbour"), sources=("Harbor",))


def test_names_that_look_alike_are_pointed_out():
    network = loaded(HEADER + "A,School,5\nschool,C,4\n", sources=("A",), sinks=("C",))
    assert '"School" / "school"' in notices(network)


def test_a_spread_changes_only_fixed_capacities():
    network = loaded(HEADER + "A,B,100\nB,C,4-8\nC,D,inf\n", spread=(30, 10))
    assert [arc[2] for arc in arcs(network)] == ["Z(70, 100, 110)", "L(4, 8)", "unlimited"]


def test_convert_takes_every_option(tmp_path, capsys):
    (tmp_path / "in.csv").write_text("from,to,Width\nA,B,10\nB,C,20\n")
    options = ["--column", "capacity=Width", "--source", "C", "--sink", "A", "--two-way", "--storage", "4"]
    assert main(["convert", f"{tmp_path}/in.csv", *options, "--spread", "30,10", "--output", f"{tmp_path}/o.xlsx"]) == 0
    assert "Notice: The spread" in capsys.readouterr().err
    plan = solver.solve(solver.load(tmp_path / "o.xlsx"), 0.5)
    assert (plan.delivered, plan.stored, list(plan.arcs["flow"])) == (10, 4, [-10, -14])

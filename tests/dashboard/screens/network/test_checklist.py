from dashboard.screens.network.outcome import checklist
from tests.networks import network


def test_an_empty_network_needs_a_source_a_sink_and_an_arc():
    missing, advice = checklist(network({}, []))
    assert [text.partition(":")[0] for text in missing] == ["No source yet", "No sink yet", "No arcs yet"]
    assert advice == []


def test_a_finished_network_needs_nothing(paper):
    assert checklist(paper) == ([], [])


def test_a_sink_that_is_cut_off_is_named_first():
    cut_off = network({"Camp": {"role": "sink"}}, [("s", "t", 1), ("Mill", "Camp", 1)])
    assert checklist(cut_off) == ([], ["Camp and Mill cannot be reached from any source."])


def test_a_dead_end_is_named_unless_it_is_a_store():
    arcs = [("s", "t", 1), ("s", "Lane", 1)]
    assert checklist(network({}, arcs)).advice == ["There is no way from Lane to a sink or a store."]
    assert checklist(network({"Lane": {"storage": 1}}, arcs)).advice == []


def test_a_two_way_arc_counts_in_both_directions():
    assert checklist(network({}, [("t", "s", 1, 0, {"two_way": True})])) == ([], [])


def test_a_long_list_is_cut_short():
    lonely = network({f"n{i}": {} for i in range(50)}, [("s", "t", 1)])
    assert checklist(lonely).advice == ["n0, n1, n2 and 47 more cannot be reached from any source."]

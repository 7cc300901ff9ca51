import solver
from dashboard import samples
from dashboard.figures.charts.rankings import ranking_figure
from dashboard.figures.network import findings
from dashboard.figures.network.drawing import network_figure
from solver.improve.comparison import compare
from solver.improve.gap import close_gap
from solver.words.improve.names import holding
from tests.networks import network


def test_a_close_up_marks_the_limit_that_was_asked_for():
    city = samples.sample("city-evacuation")
    cut = solver.bottlenecks(city, 0.7).total
    scene = findings.cut_scene(solver.solve(city, 0.7), cut)
    for limit in holding(city, cut):
        near = findings.close_up(scene, limit.arc, limit.node)
        marked = {
            *map(near.network.arc_label, near.marked_arcs),
            *(near.network.nodes.id[i] for i in near.marked_nodes),
        }
        assert (limit.node or limit.label) in marked
        assert marked <= {one.node or one.label for one in cut.limits}


def test_what_changed_is_marked_in_the_later_version():
    before = network({}, [("s", "t", 1), ("s", "a", 5), ("a", "t", 2)])
    after = network({"a": {"storage": 1}}, [("s", "a", 5), ("a", "t", 3)])
    scene = findings.differences_scene(compare(before, after, ("one", "two"), 0.5, "cheapest"))
    assert (list(scene.marked_arcs), list(scene.marked_nodes)) == ([1], [after.nodes.index["a"]])


def test_parallel_arcs_get_a_bar_each_and_a_loss_with_no_plan_says_so():
    example = network({}, [("s", "t", 2), ("s", "t", 1, 0, {"minimum": 1})])
    figure = ranking_figure(solver.rank_losses(example, 0.5), 800)
    assert figure.layout.yaxis.ticktext == ("1. s → t", "2. s → t")
    assert (figure.data[0].text, figure.data[0].x) == (("no plan", "−2"), (0, -2))


def test_a_remedy_is_drawn_with_its_amounts_or_on_a_map_with_its_streets():
    def texts(remedy):
        figure = network_figure(findings.remedy_scene(remedy), 1000)
        return " ".join(text for trace in figure.data for text in trace.text or ())

    flood, town = (close_gap(solver.solve(samples.sample(name), 0.7)) for name in ("flood-evacuation", "town-map"))
    assert "+500" in texts(flood.widening) and " / " not in texts(flood.widening)
    streets = [town.before.network.arcs.name[arc] for arc in town.reversal.arcs]
    assert streets and all(street in texts(town.reversal) for street in streets)

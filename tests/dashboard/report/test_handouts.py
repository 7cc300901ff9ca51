"""The pages for residents and for officers."""

import solver
from dashboard.figures.network.route_map import residents_map
from dashboard.report import handouts
from dashboard.style import palette
from solver.network.areas import mark_area
from solver.network.editing import edited
from tests.route_networks import two_exits
from tests.towns import box, town


def test_a_post_has_its_sheet_and_names_stay_text():
    plan = solver.route_plan(edited(two_exits(name="<i>Town</i>"), arcs={3: {"name": "<b>Mill</b></script>"}}), 0.5, 1)
    sheet, _, scripts = handouts.post_pages(plan).decode().partition("</main>")
    assert "Post P1: South" in sheet and "Send traffic along &lt;b&gt;Mill" in sheet and "0:00 – 1:00" in sheet
    assert "<b>Mill" not in sheet + scripts and "<i>Town" not in handouts.residents_page(plan).decode()


def test_each_exit_is_numbered_and_neighbours_differ():
    plan = solver.route_plan(mark_area(town(), "Harbour", box(-0.5, -0.5, 2.5, 3.5), 1000), 0.5)
    badges = {one.text[0]: one.marker.color for one in residents_map(plan, 700, 500).data if one.mode == "markers+text"}
    assert sorted(badges) == ["1", "2", "3", "4"]
    assert len(set(badges.values()) & {colour for colour, *_ in palette.DISTRICTS}) == 4

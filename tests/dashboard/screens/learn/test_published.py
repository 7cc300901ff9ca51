from dashboard.screens.learn import published


def said(title):
    slide = next(slide for slide in published.slides() if slide.title.startswith(title))
    return slide.picture, " ".join(slide.sentences)


def column(table, header):
    return tuple(row[table.headers.index(header)] for row in table.texts())


def test_both_tables_are_reproduced(paper):
    table, words = said("Table 2")
    assert column(table, "Stowflow\nβ ≤ 0.5") == ("6 − 2β", "5 − 4β", "4 − 2β", "4.4", "3 − 2β")
    assert "Every capacity agrees" in words
    assert "Every figure agrees" in said("Table 3")[1]
    rules = [published.rules_that_give(paper, beta) for beta in published.TABLE_3]
    assert rules == [["farthest"]] * 3 + [["cheapest"], ["farthest", "cheapest"]]


def test_a_figure_that_differed_would_be_reported(monkeypatch):
    monkeypatch.setitem(published.TABLE_3, 0.9, published.TABLE_3[0.9]._replace(total=6.5))
    monkeypatch.setattr(published, "TABLE_2", (("6 − 2β", "6 − 2β", "4.7"), *published.TABLE_2[1:]))
    assert "They differ for 1 → 2" in said("Table 2")[1]
    assert "They differ at 90%" in said("Table 3")[1]


def test_the_gain_and_the_three_costs():
    assert "finds from 19% (at 90% confidence) to 44% (at 10%)" in said("The gain")[1]
    table, words = said("Two rules")
    assert "At β = 0.1, 0.3 and 0.5, the published costs are 1.4, 1.0 and 0.6 above the least" in words
    assert column(table, "Cheapest stores first") == ("102.0", "95.2", "88.4", "82.4", "75.2")
    scene, words = said("Where the difference")
    assert scene.network.arc_label(scene.marked_arcs[0]) == "2 → 3"
    assert "would cost 1.4 less" in words

"""A table on a screen."""

from streamlit.testing.v1 import AppTest


def screen():
    import math

    from dashboard.parts.tables import show_grid
    from solver.table import Table

    rows = [("007", 1234.56, math.inf, 0.5), ("1e3", 7.199999, 2.0, 0.25)] * 200
    show_grid(Table(("Flow", "Flow", "Capacity", "Share"), rows, [1, 2, 3], forms={3: "{:.0%}".format}), "A table")


def test_plain_numbers_stay_numbers_and_names_stay_text():
    shown = AppTest.from_function(screen, default_timeout=60).run().dataframe[0].value
    assert shown.to_numpy().tolist() == [["007", 1235, "unlimited", "50%"], ["1e3", 7.2, "2", "25%"]] * 150

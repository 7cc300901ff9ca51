"""Marks a map with the mouse, at places given in longitude and latitude."""

import numpy as np

from solver.network.globe import project
from tests.browser.driver import settle

_VIEW = """() => {
  const plot = document.querySelector(".stowflow-map .plot");
  const box = document.querySelector(".stowflow-map .sketch[style]")?.getBoundingClientRect();
  return box && plot.layout && { box: box.toJSON(), x: plot.layout.xaxis.range, y: plot.layout.yaxis.range };
}"""


def view(page):
    """Once the map is drawn: its box on the page, and its ranges in Web Mercator."""
    return page.wait_for_function(_VIEW).json_value()


def pixels(page, points):
    shown = view(page)
    box, (left, right), (bottom, top) = shown["box"], shown["x"], shown["y"]
    x, y = project(np.array(points, dtype=float)).T
    across, down = (x - left) / (right - left), (top - y) / (top - bottom)
    return np.column_stack([box["x"] + across * box["width"], box["y"] + down * box["height"]]).tolist()


def outline(page, ring):
    first, *others = pixels(page, ring)
    page.mouse.move(*first)
    page.mouse.down()
    for corner in others:
        page.mouse.move(*corner, steps=3)
    page.mouse.up()


def click(page, point):
    page.mouse.click(*pixels(page, [point])[0])


def take_tool(page, name):
    page.get_by_role("radio", name=name).click()
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)

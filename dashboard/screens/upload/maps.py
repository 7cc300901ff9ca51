"""What Upload shows of a map: how to get one, its doubts beside it, and the table of road classes."""

from collections.abc import Mapping
from string import ascii_uppercase
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.figures.layout.positions import is_map
from dashboard.figures.network.doubt_markers import Spot, doubts_figure
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts
from dashboard.screens.upload import questions
from dashboard.screens.upload.choices import control, network_choices
from dashboard.session import workspace
from dashboard.session.uploads import Upload
from solver import Network
from solver.formats.maps.roads.classes import ORIGIN, ROAD_CLASSES
from solver.formats.reading import Reading
from solver.formats.tabular.doubts import Doubt
from solver.formats.tabular.options import RoadClass

_MOST_DRAWN = 150_000  # arcs
_HEIGHT = 440
_COLUMNS = ("Class", "Lanes each way", "Speed (km/h)", "Vehicles per lane and hour")


def export_help() -> None:
    st.subheader("Your town's map")
    st.markdown(
        "1. On [openstreetmap.org](https://www.openstreetmap.org/export), show your town and a little around it.\n"
        "2. Press **Export**. If it says that the area is too large, press **Overpass API** below that.\n"
        "3. Drop the file here. Then outline the area to clear on its map."
    )


def needs_marking(network: Network) -> bool:
    return is_map(network) and not (network.nodes.is_source.any() and network.nodes.is_sink.any())


def ask_beside_map(upload: Upload, reading: Reading) -> None:
    doubts, network = upload.open_doubts(reading), reading.draft
    if not network or not is_map(network) or len(network.arcs) > _MOST_DRAWN:
        questions.ask(upload, doubts)
        return
    letters = dict(zip((doubt.key for doubt in reading.doubts if doubt.points), ascii_uppercase, strict=False))
    looked_at: dict[str, int] = workspace.remembered(upload.key("looked_at"), dict)  # a doubt's key, and which spot

    def look(key: str, spot: int | None) -> None:
        looked_at.clear()
        looked_at.update({} if spot is None else {key: spot})

    def offer_look(doubt: Doubt) -> None:
        if letter := letters.get(doubt.key):
            count, after = len(doubt.points), looked_at.get(doubt.key, -1) + 1
            label = f"Look closer at {letter} on the map" + f" ({after + 1} of {count})" * (count > 1)
            label, spot = (label, after) if after < count else ("Show the whole map", None)
            about: dict[str, Any] = {"key": upload.key(f"look_{doubt.key}"), "icon": ":material/search:"}
            st.button(label, type="tertiary", on_click=look, args=(doubt.key, spot), **about)

    (left, _), (right, share) = charts.side_by_side(0.5, 0.5) if doubts else [(st.container(), 1.0)] * 2
    with left:
        questions.ask(upload, doubts, offer_look)
    spots = {letters[doubt.key]: doubt.points for doubt in doubts if doubt.key in letters}
    chosen = (doubt.points[looked_at[doubt.key] :][:1] for doubt in doubts if doubt.key in looked_at)
    focus: Spot | None = next(iter(next(chosen, ())), None)
    with right, st.spinner("Drawing the map…"):
        scene = Scene.of_network(network, workspace.beta())
        figure = doubts_figure(scene, spots, focus, charts.column_width(share), _HEIGHT)
        charts.show(figure, "upload", "The map as it was read")


def map_choices(upload: Upload, reading: Reading) -> None:
    if not (traits := reading.traits):
        return
    if traits.classes:
        _road_table(upload)
    options = upload.options()
    number: dict[str, Any] = {"value": None, "step": 1.0}
    asked = any(flag in str(reading.error) for flag in ("--snap", "--people", "safe distance"))
    with st.expander("People, gaps and coordinates", expanded=asked), st.container(horizontal=True):
        st.number_input(
            "People in the area",
            1.0,
            placeholder="As in the files",
            help="For an outline that is among the files. Without one, you draw it on the Network screen.",
            format="%.0f",
            **number,
            **control(upload, "people", float(max(options.people, 1)) if options.people else None),
        )
        if traits.areas or options.safe_distance is not None:
            st.number_input(
                "Safe beyond the outline (metres)",
                0.0,
                placeholder="Just outside",
                help="The exits are the first junctions that lie this far beyond every area.",
                format="%g",
                **number,
                **control(
                    upload, "safe_distance", None if options.safe_distance is None else float(options.safe_distance)
                ),
            )
        if traits.lines:
            st.number_input(
                "Join line ends within (metres)",
                0.0,
                placeholder="1",
                format="%g",
                **number,
                **control(upload, "snap", None if options.snap is None else float(options.snap)),
            )
        st.text_input(
            "Coordinate system",
            placeholder="As in the files",
            help="A code such as EPSG:27700, for a file that names none, or the wrong one.",
            **control(upload, "crs", options.crs or "", lambda text: text.strip() or None),
        )
    if reading.nodes:
        with st.expander("Purpose, sources, sinks and storage"):
            network_choices(upload, reading)


def _road_table(upload: Upload) -> None:
    """The editor starts afresh from the options after each change: fed its own output, it would drop edits."""
    changed = upload.options().road_classes
    rows = [[name, *row] for name, row in (ROAD_CLASSES | dict(changed)).items()]
    key = upload.key(f"road_classes_{hash(repr(changed))}")

    def take() -> None:
        upload.choose("road_classes", edited_classes(rows, workspace.widget_value(key)))

    st.subheader("Road classes")
    st.caption(
        f"A road's own lanes and speed limit go before these. {ORIGIN} Correct what you know better, as a number or "
        "as Z(lowest, middle, highest). Add a row, such as service or track, to use those roads too."
    )
    st.data_editor(
        pd.DataFrame(rows, columns=_COLUMNS).astype({_COLUMNS[1]: float, _COLUMNS[2]: float, _COLUMNS[3]: str}),
        key=key,
        on_change=take,
        hide_index=True,
        num_rows="add",
        height="content",
        column_config={
            _COLUMNS[0]: st.column_config.TextColumn(required=True),
            _COLUMNS[1]: st.column_config.NumberColumn(required=True, default=1, min_value=0.5, max_value=20),
            _COLUMNS[2]: st.column_config.NumberColumn(required=True, default=20, min_value=1, max_value=500),
            _COLUMNS[3]: st.column_config.TextColumn(required=True, default="Z(200, 300, 600)"),
        },
        alt="The lanes, speed and capacity of each class of road",
    )
    if changed:
        st.button("Go back to the usual table", on_click=upload.choose, args=("road_classes", {}))


def edited_classes(rows: list[list[Any]], edits: Mapping[str, Any]) -> dict[str, RoadClass]:
    """The rows that differ from the usual table, after the editor's changes."""
    named = [dict(zip(_COLUMNS, row, strict=True)) | edits["edited_rows"].get(i, {}) for i, row in enumerate(rows)]
    found = {}
    for row in [*named, *edits["added_rows"]]:
        name, *values = (row.get(column) for column in _COLUMNS)
        lanes, speed, capacity = values
        name = "_".join(str(name or "").lower().split())
        if name and (lanes, speed, capacity) != ROAD_CLASSES.get(name):
            found[name] = (lanes or 0, speed or 0, capacity or "")
    return found

"""What was understood: the verdict, the notices, the drawing and the tables."""

import math
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.figures.network.scene import Scene
from dashboard.parts import charts, frame
from dashboard.screens.upload.choices import READING_TITLE
from dashboard.screens.upload.maps import needs_marking
from dashboard.session import workspace
from dashboard.session.uploads import Upload
from dashboard.style import glossary, literal
from solver import Network
from solver.formats.reading import Reading
from solver.formats.tabular.cells.units import span
from solver.network.fields import ARCS, NODES, Field
from solver.network.kinds import MINUTES
from solver.readable import counted, listing
from solver.timing.stocks.request import endurance_applies, is_consumed
from solver.words.language.amounts import period, quantity
from solver.words.language.terms import phrased, terms_of

_FLAG = re.compile(
    r" \(--(column|source|sink|storage|sheet|decimal|encoding|capacity|snap|crs|people|road-class|pipe-speed)"
    r" [\w=, -]+\)"
)
_CONTROLS = {"column": "Columns"} | dict.fromkeys(("sheet", "decimal", "encoding"), READING_TITLE)
_MOST_DRAWN = 60_000  # arcs
_MOST_ROWS = 200
_MOST_NOTICES = 60


def for_screen(message: str) -> str:
    """The reader names the command line's option. Here it is a control, further down."""
    return _FLAG.sub(lambda flag: f" (see “{_CONTROLS[flag[1]]}” below)" if flag[1] in _CONTROLS else "", message)


def asks_how_to_read(reading: Reading) -> bool:
    return READING_TITLE in for_screen(str(reading.error or ""))


def _bullets(messages: Iterable[str]) -> str:
    return "\n".join(f"- {literal.markdown(for_screen(message))}" for message in messages)


def show_verdict(upload: Upload, reading: Reading) -> None:
    """Green only once every doubt has an answer."""
    waiting = len(upload.open_doubts(reading))
    if network := reading.network:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if waiting:
                st.warning(f"**Answer {counted(waiting, 'question')} first:** each could change the result.")
            else:
                st.success(_summary(network))
            if st.button("Use this network", type="primary", disabled=bool(waiting)):
                upload.use(workspace.current(), network)
                answer = frame.answer_screen(network)
                st.switch_page(frame.SCREENS["Network" if needs_marking(network) else answer][0])
    elif reading.draft and not reading.traits:
        st.info(f"**Choose the sources and sinks below.**\n{_bullets(str(reading.error).splitlines())}")
    else:
        problems = _bullets(str(reading.error).splitlines())
        st.error(f"**This cannot be used yet.** Your current network is unchanged.\n{problems}")


def _summary(network: Network) -> str:
    """With the sums, which a planner knows by heart and can check at a glance."""
    nodes, terms, size = network.nodes, terms_of(network), " and ".join(glossary.sizes(network))
    if needs_marking(network):
        return f"**Read a map of {size}.** Use it, and then mark on it where people start and where they go."
    stock, lasts = nodes.stock.at(0.5).sum(), endurance_applies(network)
    if not ((nodes.is_source.any() or stock) and nodes.is_sink.any()):
        return phrased(network, "**Read {}.** It still needs {a source} and {a sink}.", size)
    parts = [f"{quantity(network, stock)} in stock"] if stock else []
    for noun, mask, bounds, link in (
        (terms.source, nodes.is_source, nodes.supply, "with"),
        (terms.sink, nodes.is_sink, nodes.demand, "needing" if lasts else "for"),
        (terms.store, nodes.is_store, nodes.storage, "with room for" if lasts else "for"),
    ):
        if mask.any():
            total = bounds.at(0.5)[mask].sum()
            amount = f" {link} {quantity(network, total)}" if math.isfinite(total) else ""
            parts.append(counted(int(mask.sum()), noun) + amount)
    within = f" Capacities are for {period(network)}." if network.period else ""
    if lasts and network.period:
        within = f" Needs and capacities are for {period(network)}. It must last {span(network.horizon or 0)}."
    return f"**Read {size}:** {literal.markdown(listing(parts))}.{within}"


def show_notices(reading: Reading) -> None:
    if notices := reading.notices:
        with st.expander(f"{counted(len(notices), 'routine notice')}: how the files were read"):
            st.markdown(_bullets(notices[:_MOST_NOTICES]))
            if len(notices) > _MOST_NOTICES:
                st.caption(f"These are the first {_MOST_NOTICES}.")


def show_drawing(network: Network, share: float) -> None:
    if len(network.arcs) > _MOST_DRAWN:
        st.caption(f"A network of more than {_MOST_DRAWN:,} arcs is not drawn here. Its first rows are below.")
    elif len(network.nodes):
        with st.spinner("Drawing the network…"):
            charts.show_scene(
                Scene.of_network(network, workspace.beta()).with_stock(workspace.beta()), "upload", share, height=370
            )
        st.caption(f"Capacities are shown at {workspace.beta():.0%} confidence.")


def show_result(network: Network) -> None:
    tables = (
        ("Arcs", len(network.arcs), network.arc_record, ARCS),
        ("Nodes", len(network.nodes), network.nodes.record, NODES),
    )
    for tab, (title, count, record, fields) in zip(st.tabs([table[0] for table in tables]), tables, strict=True):
        rows = [record(i) for i in range(min(count, _MOST_ROWS))]
        texts = {
            name.replace("_", " ").capitalize(): [_text(network, fields[name], row.get(name, "")) for row in rows]
            for name in fields
            if any(name in row for row in rows)
        }
        tab.dataframe(pd.DataFrame(texts), hide_index=True, alt=f"{title} as they were read")
        if count > len(rows):
            tab.caption(f"These are the first {len(rows)} of {count:,}.")


def _text(network: Network, field: Field, value: Any) -> str:
    if field.kind is MINUTES and value and is_consumed(network):
        return span(value)
    return "yes" if value is True else str(value)

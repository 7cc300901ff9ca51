"""What only a route plan has: its queues, its traffic posts and the residents' map."""

from functools import partial

import streamlit as st

from dashboard import results
from dashboard.figures.charts.timing import posts_figure
from dashboard.figures.network import route_map
from dashboard.parts import charts, downloads, progress
from dashboard.parts.names import names_like
from dashboard.parts.tables import show_wrapped
from dashboard.report import handouts
from dashboard.screens.time import departures
from dashboard.style import literal
from solver.readable import quoted
from solver.timing import RoutePlan
from solver.words.language.durations import duration
from solver.words.time import route_tables
from solver.words.time.clearance import USUAL_POSTS

_MOST_QUEUES = 8


def show_details(plan: RoutePlan, directed: RoutePlan) -> None:
    """Only the open tab is worked out."""
    views = {
        "Traffic posts": partial(_show_posts, directed, plan.posts_used == directed.posts_used),
        "Queues": partial(_show_queues, plan),
        "Residents' map": partial(_show_map, plan),
        "Who goes where": partial(departures.show_departures, plan),
    }
    for tab, show in zip(st.tabs(list(views), key="route_tab", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                show()


def _offer(label: str, plan: RoutePlan, name: str, write: "partial[bytes]") -> None:
    file = f"{downloads.file_stem(plan.network)}-{name}-{plan.beta * 100:.0f}.html"
    downloads.download_button(label, file, write, icon=":material/print:")


def _show_posts(plan: RoutePlan, is_on_show: bool) -> None:
    allowed = plan.network.posts or USUAL_POSTS
    with progress.bar("Placing traffic posts"):
        scores = results.route_series(plan.network, plan.beta, allowed, plan.storage).scores
    if len(scores) > 2 or plan.posts_used:
        charts.show(posts_figure(plan, scores, allowed, 260), "posts", "Minutes against the number of posts")
    st.caption("Posts are placed by a search, so a better set may exist. None is used that gains nothing.")
    if plan.posts_used:
        show_wrapped(route_tables.posts_table(plan), "Traffic posts")
        _offer("A sheet for each post", plan, "posts", partial(handouts.post_pages, plan))
    if not is_on_show:
        st.caption(
            "The residents' map that goes with these sheets is that with posts: choose it with the switch above."
        )


def _show_queues(plan: RoutePlan) -> None:
    table = route_tables.queues_table(plan, _MOST_QUEUES)
    if not table.rows:
        st.markdown("Nobody queues for as long as a minute.")
        return
    street, place, wait, *_ = table.rows[0]
    st.markdown(literal.markdown(f"The longest wait at one place is {wait}, for {street} at {place}."))
    longest = plan.queues.nlargest(len(table.rows), "longest")
    labels = {row.arc: f"waits {duration(row.longest)}" for row in longest.itertuples()}
    charts.show_scene(route_map.queues_scene(plan, labels), "queues")
    show_wrapped(table, "Queues")


def _show_map(plan: RoutePlan) -> None:
    network, starts = plan.network, []
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = st.text_input(
            "The way out from", key="route_from", placeholder="Type a street or a place", width=300
        ).strip()
        names = names_like(network, typed) if typed else []
        name = st.selectbox("Matches", names, width=300) if names[1:] else next(iter(names), "")
        st.space("stretch")
        _offer("The map on one A4 page", plan, "routes", partial(handouts.residents_page, plan))
    if name:
        starts = route_tables.starts_named(plan, name)
        st.info(literal.markdown("\n".join(route_tables.directions(plan, name))))
    elif typed:
        st.caption(literal.markdown(f"Nothing here is called {quoted(typed)}."))
    if warnings := route_tables.warnings(plan):
        st.warning(literal.markdown(" ".join(warnings)))
    st.caption(route_tables.how_to_read(plan))
    figure = route_map.residents_map(plan, charts.column_width(), 400 if len(network.nodes) <= 20 else 620, starts)
    charts.show(figure, "residents", "Each street's way to its exit")
    show_wrapped(route_tables.exits_table(plan), "Exits")

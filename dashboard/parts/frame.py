"""What every screen has around it: the sidebar, the draft, and a guard that keeps tracebacks off the page."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import streamlit as st

from dashboard import results
from dashboard.parts import downloads, progress, scenarios
from dashboard.parts.render_lock import RenderLock
from dashboard.parts.repairs import mend_the_page
from dashboard.session import controls, idle_sessions, share, workspace
from dashboard.session.drafts import keeper
from dashboard.style import glossary, literal
from solver import Network, StowflowError
from solver.formats import network_json
from solver.network.kinds import OSM_LICENCE
from solver.studies.question import main_question
from solver.words.endurance.sentences import NO_PRESSURES
from solver.words.language.terms import in_general_terms, phrased
from solver.words.plan.sentences import when
from solver.words.studies.answer import ABOUT, one_period

SCREENS = {
    "Start": ("app.py", ":material/home:"),
    "Network": ("pages/Network.py", ":material/polyline:"),
    "Upload": ("pages/Upload.py", ":material/upload_file:"),
    "Plan": ("pages/Plan.py", ":material/route:"),
    "Time": ("pages/Time.py", ":material/schedule:"),
    "Confidence": ("pages/Confidence.py", ":material/show_chart:"),
    "Improve": ("pages/Improve.py", ":material/construction:"),
    "Study": ("pages/Study.py", ":material/table_chart:"),
    "Learn": ("pages/Learn.py", ":material/school:"),
}
NETWORK_VIEW_KEY = "network_view"
_render_lock = RenderLock(longest=0.25)

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 2.2rem 2rem 3rem; }
[data-testid="stHeader"] { background: transparent; pointer-events: none; }
[data-testid="stHeader"] button { pointer-events: auto; }
[data-testid="stSidebarHeader"] { height: 2rem; margin-bottom: 0; }
[data-testid="stSidebarUserContent"] { padding-bottom: 1rem; }
[data-testid="stHeaderActionElements"] a { display: none; }
[data-testid="stMarkdownContainer"] { overflow-wrap: anywhere; }
[data-testid="stPlotlyChart"] .textpoint text { fill-opacity: 1 !important; }
/* Plotly's own halo and our red are made for a white page. */
.js-plotly-plot text[style*="text-shadow"] {
  text-shadow: none !important;
  stroke: light-dark(#fff, #171615); stroke-width: 3.5px; stroke-linejoin: round; paint-order: stroke;
}
.js-plotly-plot .textpoint tspan[style*="fill"] { fill: light-dark(#c8103c, #ff93a5) !important; }
.st-key-figures [data-testid="stMetricValue"] { font-size: 1.6rem; padding-bottom: 0; }
.st-key-answer h5 { padding: 0; line-height: 1.35; }
.st-key-answer { padding-bottom: .8rem; }
[data-testid="stCaptionContainer"] { opacity: .75; }
/* A table's own download holds only the rows on show, and a spreadsheet would run a name such as =1+1 in it. */
button[aria-label^="Download as CSV"] { display: none; }
[class*="st-key-unseen"], :has(> [class*="st-key-unseen"]) { display: none; }
.st-key-scenario_bar { background: #e69f0026; border-left: 4px solid #e69f00; padding: .2rem .7rem; }
.st-key-no_answer { animation: stowflow-late 6s step-end; }
@keyframes stowflow-late { from { visibility: hidden; } }
h1 { font-size: 1.7rem !important; padding: 0 0 .3rem !important; }
h2 { font-size: 1.3rem !important; }
h3 { font-size: 1.1rem !important; }
</style>"""


@contextmanager
def screen(name: str, heading: str | None = None) -> Iterator[workspace.Workspace]:
    """Every page script is one `with screen(...) as work:` block. An empty `heading` leaves it out."""
    with _render_lock.held(), _framed(name, heading) as work:
        yield work


@contextmanager
def _framed(name: str, heading: str | None) -> Iterator[workspace.Workspace]:
    st.set_page_config(f"{name} · Stowflow", layout="wide", initial_sidebar_state=270)
    st.html(_STYLE)
    try:
        work = workspace.current()
        unseen = st.container(key="unseen")
        if not keeper.listen(work):
            with unseen:
                keeper.ask()
            _wait_for_draft()
        controls.receive()
        with unseen:
            keeper.save(work)
            mend_the_page()
        if name == "Learn" and share.is_exercise():  # nothing around it may lead to an answer
            st.html('<style>[data-testid="stSidebar"] { display: none; }</style>')
            _notices(work)
            with idle_sessions.present(work):
                yield work
            return
        saved = keeper.summary(work)
        with st.sidebar:
            with st.container(gap="xxsmall"):
                for other in SCREENS:
                    link(other)
            network_box = st.container(gap="xsmall")
            scenarios.picker(work)
            _settings(_as_named_on(name, work.network), _rule_counts(name, work.network))
            story_box = st.container()
        with st.container():
            _notices(work)
            if name != "Network":
                show_waiting_rows(work)
            if name not in ("Study", "Upload"):  # they are about the whole network
                scenarios.bar(work)
            if work.network.pipe_speed and name not in ("Network", "Upload", "Learn"):
                st.caption(NO_PRESSURES)
        if heading != "":
            st.title(heading or name)
        try:
            results.expect(work.network)
            with idle_sessions.present(work), progress.bar("Working on a large network"):
                yield work
        finally:
            # Last, so that it shows what the screen has just changed.
            with network_box:
                _current_network(work, _as_named_on(name, work.network))
            if work.network.description:
                story_box.caption(literal.markdown(literal.shortened(work.network.description, 240)))
            if OSM_LICENCE in work.network.credit:  # its streets' names are on every screen, with a map or without
                story_box.caption(literal.credited(work.network.credit))
            if keeper.summary(work) != saved:
                with unseen:
                    keeper.save(work, again=True)
    except StowflowError as error:
        st.error(literal.markdown(str(error)))
    except Exception:
        logging.getLogger("stowflow").exception("The %s screen failed", name)
        st.error("Something went wrong on this screen. Your network is safe: undo the last change, or reload the page.")


def _rule_counts(screen: str, network: Network) -> bool:
    """The storage rule orders several stores, and only in a plan for one period."""
    beside = screen == "Plan" or workspace.widget_value(f"{screen.lower()}_question") == "plan"
    leads = main_question(network) == "plan" and screen not in ("Time", "Upload")
    return screen == "Learn" or (network.nodes.is_store.sum() > 1 and (beside or leads))


def answer_screen(network: Network) -> str:
    """Where the main question is answered."""
    return "Plan" if main_question(network) == "plan" else "Time"


def title_and_question(screen: str, network: Network) -> bool:
    """Whether the plan for one period is to be shown. Where another question leads, it is a click away."""
    question = main_question(network)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        st.title(screen, width="content")
        if question == "plan":
            return True
        names = {"main": ABOUT[question].capitalize(), "plan": f"What can move{when(network)}"}
        chosen = switch("Judge by", names, f"{screen.lower()}_question", label_visibility="collapsed")
    if chosen == "plan":
        st.markdown(f"**{one_period(network)}.**")
    return chosen == "plan"


def link(name: str, label: str | None = None) -> None:
    path, icon = SCREENS[name]
    st.page_link(path, label=label or name, icon=icon)


def button_to(name: str, label: str, showing: dict[str, str] | None = None, **style: Any) -> None:
    """A button that leads to a screen. `showing` sets widgets there, such as the open tab, by their keys."""
    if st.button(label, **style):
        for key, value in (showing or {}).items():
            workspace.set_widget(key, value)
        st.switch_page(SCREENS[name][0])


def switch(label: str, names: Mapping[str, str], key: str, **style: Any) -> str:
    """One of the keys of `names`, at first the first. The choice outlives a change of screen."""
    style |= {"key": key, "persist_state": "session", "format_func": names.__getitem__}
    return st.segmented_control(label, list(names), default=next(iter(names)), required=True, **style)


def open_empty_network() -> None:
    workspace.current().open(Network.from_dict({"nodes": [], "arcs": []}), "a new network")
    workspace.set_widget(NETWORK_VIEW_KEY, "Drawing")


def start_drawing() -> None:
    """A button that opens an empty network on the Network screen."""
    if st.button("Draw your own", icon=":material/draw:"):
        open_empty_network()
        st.switch_page(SCREENS["Network"][0])


def _wait_for_draft() -> None:
    st.sidebar.caption("Opening your work…")  # also makes the sidebar take its room before the width is measured
    with st.container(key="no_answer"):
        st.info("Stowflow is still waiting for the draft that this browser keeps.")
        st.button("Go on without it", on_click=keeper.go_on_without)
    st.stop()


def _notices(work: workspace.Workspace) -> None:
    if work.notices:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal.markdown("\n".join(work.notices)))
            st.button("Dismiss", key="dismiss_notices", on_click=work.notices.clear)
    state = keeper.current()
    if state.trouble or state.unanswered:
        reason = (
            "This browser has no room for the draft (older ones can be deleted under Open on the Network screen)"
            if state.trouble == "full"
            else "This browser is not keeping a draft"
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"{reason}. Save the network before you reload or close this tab.")
            # Made now, not on a click: a rerun in between would lose the only copy of the work.
            name, icon = f"{downloads.file_stem(work.whole)}.json", ":material/download:"
            content = network_json.dumps(work.whole)
            st.download_button("Save", content, name, "application/json", on_click="ignore", icon=icon)


def waiting_rows(work: workspace.Workspace) -> dict[str, str]:
    """By the Network screen's view, what to say of the rows that were typed there and are not in the network."""
    return workspace.remembered(f"waiting_rows {work.present.draft} {work.settings.scenario}", dict)


def show_waiting_rows(work: workspace.Workspace, but: str = "") -> None:
    for view, told in waiting_rows(work).items():
        if view != but:
            with st.container(horizontal=True, vertical_alignment="center", key=f"waiting_rows_{view}"):
                st.warning(told)
                opening = {"on_click": workspace.set_widget, "args": (NETWORK_VIEW_KEY, view)}
                button_to("Network", "Show them", None, key=f"show_waiting_{view}", **opening)


def _as_named_on(screen: str, network: Network) -> Network:
    """The lesson teaches the method's own terms."""
    return in_general_terms(network) if screen == "Learn" else network


def _current_network(work: workspace.Workspace, network: Network) -> None:
    st.markdown(f"**{literal.markdown(literal.shortened(network.name or 'Untitled network', 60))}**")
    st.caption(", ".join(glossary.sizes(network)))
    # Always there, so that the slider below does not move away as it makes the first step.
    label = f"Undo: {literal.markdown(literal.shortened(work.past[-1].action, 23))}" if work.past else "Undo"
    controls.button(label, "sidebar_undo", work.undo, icon=":material/undo:", type="tertiary", disabled=not work.past)


def _settings(network: Network, with_rule: bool) -> None:
    percent = round(workspace.beta() * 100)
    tied = controls.bound("beta", percent, read=lambda percent: percent / 100)
    st.slider(
        f"**{percent}% confidence** (β)", 1, 99, percent, format="%d%%", help=glossary.TERMS["Confidence (β)"], **tied
    )
    st.caption("How sure you want to be that the plan fits the real capacities.")
    if with_rule:
        controls.menu(
            phrased(network, "Which {stores} fill first") if network.purpose else "Storage rule",
            "rule",
            list(glossary.RULES),
            workspace.rule(),
            format_func=lambda rule: glossary.rule_name(rule, network),
            help=glossary.explain("Storage rule", network),
        )

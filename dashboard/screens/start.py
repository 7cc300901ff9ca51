"""The parts of the Start screen: the open network's story, the samples, and a drop box for the user's own files."""

import base64
from functools import cache

import streamlit as st

from dashboard import results, samples
from dashboard.figures.network.drawing import is_detailed
from dashboard.figures.network.findings import timed_scene
from dashboard.figures.network.stock_film import scene_at
from dashboard.figures.network.thumbnail import thumbnail
from dashboard.parts import charts, frame, leading, outcomes, plan_view
from dashboard.session import uploads, workspace
from dashboard.style import literal
from solver import Endurance, Network
from solver.words.endurance.sentences import first_short_step, pictured

_FEW_NODES = 20


def show_story(network: Network, beta: float) -> None:
    """The main answer, in words and as a picture."""
    screen, plan = frame.answer_screen(network), None
    try:
        if screen == "Plan":
            plan = plan_view.as_chosen(results.plan(network, beta, workspace.rule()))
            scene, label = plan_view.scene_of(plan), "See the plan"
        elif isinstance(result := results.timed_result(network, beta), Endurance):
            scene, label = scene_at(result, first_short_step(result)), "See how long it lasts"
        else:
            scene, label = timed_scene(result, (), (), ""), "See who goes where"
    except outcomes.NoPlan as error:
        outcomes.show_reason(network, beta, error)
        return
    crowded = len(network.nodes) > _FEW_NODES and is_detailed(network)
    (words, _), (picture, share) = charts.side_by_side(0.35, 0.65)
    with words:
        st.markdown(literal.markdown(literal.shortened(network.description.partition("\n")[0] or network.name, 240)))
        if plan:
            plan_view.show_answer(plan)
        else:
            leading.show_answer(network, beta)
        with st.container(horizontal=True, gap="xsmall"):
            frame.button_to(screen, label, type="primary", icon=frame.SCREENS[screen][1])
            frame.button_to("Upload", "Use my own", icon=frame.SCREENS["Upload"][1])
    with picture:
        charts.show_scene(scene, "plan", share, 620 if crowded else 360)
        if not plan and isinstance(result, Endurance):
            st.caption(pictured(result))


@cache
def _card(name: str) -> tuple[str, str, str]:
    """The sample's name, its first sentence and its picture."""
    document = samples.document(name)
    picture = base64.b64encode(thumbnail(document).encode()).decode()
    image = f'<img alt="" style="width: 100%; height: 76px" src="data:image/svg+xml;base64,{picture}">'
    return document["name"], document["description"].partition("\n")[0].partition(". ")[0].rstrip(".") + ".", image


def show_gallery(work: workspace.Workspace) -> None:
    with st.grid(len(samples.NAMES), min_column_width=150, gap="xsmall"):
        for name in samples.NAMES:
            title, story, image = _card(name)
            with st.container(gap="xsmall", height="stretch"):
                if st.button(literal.markdown(title), key=f"open_{name}", width="stretch"):
                    work.open(samples.sample(name), title)
                    st.switch_page(frame.SCREENS[frame.answer_screen(work.network)][0])
                st.html(image)
                st.caption(literal.markdown(story))


def show_drop_box() -> None:
    """It takes its files to the Upload screen's preview."""
    upload = uploads.current()
    key = f"start_files_{upload.deliveries}"
    if files := st.file_uploader("Open your own files", accept_multiple_files=True, key=key, help=uploads.FORMATS):
        upload.clear()
        upload.add(uploads.as_files(files))
        st.switch_page(frame.SCREENS["Upload"][0])

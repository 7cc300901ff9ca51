"""The two views that do not depend on the network: the published example, and the glossary."""

import streamlit as st

from dashboard.screens.learn import published
from dashboard.screens.learn.views import projector as slides
from dashboard.screens.learn.views.projector import Bookmark, Projector
from dashboard.session import workspace
from dashboard.style import glossary, literal


def show_published(projector: Projector) -> None:
    mark, deck = workspace.remembered("learn_published", Bookmark), published.slides()
    slide = deck[mark.within(len(deck))]
    mark.heading(slide.title, "Slide", len(deck))
    slides.show(projector, slide, projector.picture_height([slide], rows=3))
    st.caption(f"The paper: {published.SOURCE}.")


def show_glossary(projector: Projector) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        slides.title("Glossary")
        wanted = st.text_input("Find a term", placeholder="Find a term", label_visibility="collapsed", width=240)
    entries = [
        f"**{literal.markdown(term)}**: {literal.markdown(meaning)}"
        for term, meaning in sorted(glossary.TERMS.items())
        if wanted.strip().casefold() in f"{term} {meaning}".casefold()
    ]
    if not entries:
        st.info("No term or meaning has those letters. Empty the box to see them all.")
        return
    count = 2 if projector.width >= 760 else 1
    each = -(-len(entries) // count)
    for place, column in enumerate(st.container(key="learn_reading").columns(count, gap="medium")):
        column.markdown("\n\n".join(entries[place * each : (place + 1) * each]))

"""Files in, a preview to correct, and only then the new network."""

import streamlit as st

from dashboard.parts import charts
from dashboard.parts.frame import screen
from dashboard.screens.upload import choices, column_menus, inputs, maps, preview, questions
from dashboard.session import uploads

with screen("Upload"):
    upload = uploads.current()
    inputs.receive_files(upload)
    if not upload.files:
        st.markdown("Open the files that you have. You see how they were read before they replace your network.")
        left, right = st.columns([3, 2], gap="large")
        with left:
            inputs.drop_box(upload)
            inputs.paste_box(upload)
        with right:
            inputs.template_offer()
            maps.export_help()
    else:
        with st.container():
            if upload.used:
                inputs.other_files_box(upload)
            inputs.file_bar(upload)
        # One container for each part, so that a menu keeps its place and its focus while parts above it come and go.
        verdict, notices, network, columns, how, result = (st.container() for _ in range(6))
        with verdict, st.spinner("Reading…"):
            reading = upload.reading()
        with verdict:
            preview.show_verdict(upload, reading)
            if reading.traits:
                maps.ask_beside_map(upload, reading)
            else:
                questions.ask(upload, upload.open_doubts(reading))
        with notices:
            if reading.piped:
                choices.pipe_speed(upload)
            questions.show_answers(upload, expanded=upload.used or not reading.draft)
            preview.show_notices(reading)
        if tables := column_menus.correctable(reading.tables):
            with columns:
                st.subheader("Columns")
                column_menus.show_tables(upload, tables)
        with how:
            choices.amount_choices(upload)
            choices.reading_choices(upload, reading, preview.asks_how_to_read(reading))
        if reading.draft:
            with result:
                st.subheader("The network as it was read")
                preview.show_result(reading.draft)
        if reading.traits:
            with network:
                maps.map_choices(upload, reading)
        elif reading.nodes:
            with network:
                (left, _), (right, share) = charts.side_by_side(1 / 3, 2 / 3)
            with left:
                choices.network_choices(upload, reading)
            if reading.draft:
                with right:
                    preview.show_drawing(reading.draft, share)

"""Where files and pasted tables come in."""

from itertools import count

import streamlit as st

from dashboard.parts import downloads
from dashboard.screens.upload import template
from dashboard.session import uploads, workspace
from dashboard.style import literal
from solver.formats.reading import File

_EXAMPLE = "from, to, capacity, cost\nTown, School, 400-700, 4\nSchool, Camp, 300, 9"


def _box_key(upload: uploads.Upload) -> str:
    return f"upload_files_{upload.deliveries}"


def receive_files(upload: uploads.Upload) -> None:
    if files := uploads.as_files(workspace.widget_value(_box_key(upload))):
        upload.add(files)
    elif files := uploads.as_files(workspace.widget_value(f"{_box_key(upload)}_other")):
        if any(file.name not in upload.files for file in files):
            upload.clear()
        upload.add(files)


def drop_box(upload: uploads.Upload) -> None:
    st.file_uploader("Files", accept_multiple_files=True, key=_box_key(upload))
    st.caption(f"{uploads.FORMATS} A table of arcs may come with any number of node tables.")


def paste_box(upload: uploads.Upload) -> None:
    key = f"upload_text_{upload.deliveries}"

    def take() -> None:
        if (text := workspace.widget_value(key, "")).strip():
            names = ("Pasted table" if number == 1 else f"Pasted table {number}" for number in count(1))
            name = next(name for name in names if name not in upload.files)
            upload.add([File(name, text.encode("utf-8", "replace"))])

    with st.form("upload_paste", border=False):
        st.text_area("Or paste cells from a spreadsheet, or type a table", key=key, placeholder=_EXAMPLE, height=130)
        st.form_submit_button("Read the pasted table", on_click=take)


def template_offer() -> None:
    st.subheader("What a table needs")
    st.markdown(
        "A row for each arc, with the columns **from**, **to** and **capacity**, and **cost** if there is one. "
        "Other names for them, titles and totals are fine."
    )
    st.markdown(
        "A capacity is a number, a range such as `400-700`, or three columns: **low**, **middle** and **high**."
    )
    st.markdown("A second table may give each node its **role**, **supply**, **demand** or **storage**.")
    st.markdown("For water and supplies, add each place's **stock** and its **need per day**.")
    with st.container(horizontal=True):
        for label, name, build in (
            ("Download the Excel template", "stowflow-template.xlsx", template.workbook),
            ("Template for water and supplies", "stowflow-supplies.xlsx", template.supplies_workbook),
        ):
            downloads.download_button(label, name, build, icon=":material/download:")


def file_bar(upload: uploads.Upload) -> None:
    """The files that are being read, each with a button to take it away."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for name in upload.files:
            label = f"Remove {literal.markdown(literal.shortened(name, 36))}"
            label += " (not used)" * (name in upload.options().without_files)
            st.button(label, key=f"remove_{name}", icon=":material/close:", on_click=upload.remove, args=(name,))
        with st.popover("Add or replace files", icon=":material/add:", key=f"upload_more_{upload.deliveries}"):
            drop_box(upload)
            paste_box(upload)
        if len(upload.files) > 1:
            st.button("Remove all", on_click=upload.clear, type="tertiary")


def other_files_box(upload: uploads.Upload) -> None:
    """Whoever comes back to this screen wants either to mend a choice, or to open something else."""
    st.file_uploader("Open other files instead", accept_multiple_files=True, key=f"{_box_key(upload)}_other")
    st.caption("Below are the files that you used last, with your choices. Change any, and use the network again.")

"""How the method works, step by step, for a teacher to project."""

import streamlit as st

from dashboard.parts.frame import screen
from dashboard.screens.learn.views import exercise, menu
from dashboard.screens.learn.views.projector import set_up
from dashboard.session import share

with screen("Learn", heading="") as work, st.container(gap="xsmall"):
    (exercise if share.is_exercise() else menu).show(set_up(), work.network)

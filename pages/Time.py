"""How long it takes, and who leaves when."""

from dashboard.parts.frame import screen
from dashboard.screens.time import inputs
from dashboard.screens.time.view import show_answer

with screen("Time") as work:
    if inputs.are_complete(work):
        show_answer(work.network, work.settings.beta, work.settings.minutes)

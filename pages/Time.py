"""How long it takes and who leaves when, or how long supplies last."""

from dashboard.parts.frame import screen
from dashboard.screens.time import inputs
from dashboard.screens.time.endurance import show_endurance
from dashboard.screens.time.view import show_answer

with screen("Time", heading="") as work:
    if inputs.asks_how_long_it_lasts(work):
        show_endurance(work.network, work.settings.beta)
    elif inputs.are_complete(work):
        show_answer(work.network, work.settings.beta, work.settings.minutes)

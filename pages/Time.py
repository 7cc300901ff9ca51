"""How long it takes, and who leaves when."""

from dashboard.parts.frame import screen
from dashboard.screens.time import inputs
from dashboard.screens.time.outlook import show_outlook
from dashboard.session import workspace

with screen("Time") as work:
    if inputs.are_complete(work):
        show_outlook(work.network, workspace.beta(), workspace.minutes())

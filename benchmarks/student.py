"""One simulated user of a screen. It speaks Streamlit's protocol, since 30 browsers would time themselves."""

import json
from urllib.parse import urlsplit

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection

from dashboard.session import share
from dashboard.session.drafts import record
from dashboard.session.settings import Settings
from solver import Network

_PATIENCE = 120  # seconds without any message


class Student:
    def __init__(self, socket: ClientConnection, address: str, screen: str = "Plan") -> None:
        self._socket, self._screen, self._page = socket, screen, f"{address}/{screen}"
        self._elements: list[Element] = []
        self._script = ""
        self.received = b""  # all of the last screen

    def open(self, network: Network) -> None:
        """Follow a share link in a new browser, which has no draft."""
        self._arrive(urlsplit(share.write_link(self._page, network, Settings())).query, None)

    def resume(self, network: Network) -> None:
        """Come back to a draft, which may be far larger than a link."""
        draft = {
            "version": record.VERSION,
            "beta": 0.7,
            "rule": "cheapest",
            "content": record.content(network, [], {}),
        }
        self._arrive("", json.dumps(draft))

    def _arrive(self, query: str, draft: str | None) -> None:
        self._rerun([], query)
        keeper = next(element.bidi_component for element in self._elements if element.HasField("bidi_component"))
        report = {"session": json.loads(keeper.json)["session"], "trouble": "", "draft": draft}
        events = json.dumps([{"event": "report", "value": report}])
        self._rerun([WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{keeper.id}__events", json_trigger_value=events)], query)

    def move(self, percent: int) -> None:
        slider = next(element.slider for element in self._elements if "confidence" in element.slider.label)
        state = WidgetState(id=slider.id)
        state.double_array_value.data.append(percent)
        self._rerun([state])

    @property
    def text(self) -> str:
        return "\n".join(element.markdown.body for element in self._elements if element.HasField("markdown"))

    @property
    def is_waiting(self) -> bool:
        """Whether this run has shown a progress bar."""
        return any(element.HasField("progress") for element in self._elements)

    @property
    def errors(self) -> list[str]:
        alerts = [element.alert.body for element in self._elements if element.alert.format == Alert.ERROR]
        return alerts + [element.exception.message for element in self._elements if element.HasField("exception")]

    def _rerun(self, widgets: list[WidgetState], query: str = "") -> None:
        request = BackMsg()
        request.rerun_script.page_name = self._screen
        request.rerun_script.page_script_hash = self._script
        request.rerun_script.query_string = query
        request.rerun_script.context_info.url = self._page
        request.rerun_script.widget_states.widgets.extend(widgets)
        self._socket.send(request.SerializeToString())
        self._elements, self.received = [], b""
        while True:
            data = self._socket.recv(_PATIENCE, decode=False)
            message = ForwardMsg.FromString(data)
            self.received += data
            if message.delta.HasField("new_element"):
                self._elements.append(message.delta.new_element)
                self._script = message.metadata.active_script_hash
            if message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return

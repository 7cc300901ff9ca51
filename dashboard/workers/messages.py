"""What the server and a worker say to each other, over a pipe each way. An outcome is sent as it is."""

import io
import pickle
from collections.abc import Callable
from typing import IO, Any, NamedTuple

from solver import Network, StowflowError


class Request(NamedTuple):
    """`function` goes by its name, so it must stand at the top level of a module. `reports`: it takes `progress`."""

    network: Network
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    options: tuple[tuple[str, Any], ...]
    reports: bool

    def outcome(self, progress: Callable[..., object]) -> Any:
        """The result, or the error that is meant for the user."""
        options = dict(self.options, progress=progress) if self.reports else dict(self.options)
        try:
            return self.function(*self.arguments, **options)
        except StowflowError as error:
            return error


class Progress(NamedTuple):
    figures: tuple[float, ...]


class Crash(NamedTuple):
    traceback: str


def _network_of_request() -> None:
    """Stands for the request's network in an answer, so that the cache does not fill with copies of it."""


def pack(message: object, network: Network | None = None) -> bytes:
    class Packer(pickle.Pickler):
        def reducer_override(self, value: object) -> Any:
            return (_network_of_request, ()) if value is network else NotImplemented

    packed = io.BytesIO()
    Packer(packed, pickle.HIGHEST_PROTOCOL).dump(message)
    return packed.getvalue()


def send(pipe: IO[bytes], packed: bytes) -> None:
    pipe.write(len(packed).to_bytes(8) + packed)
    pipe.flush()


def receive(pipe: IO[bytes], network: Network | None = None) -> Any:
    """EOFError if the other side has gone, even in the middle of a message."""

    class Unpacker(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            found = super().find_class(module, name)
            return (lambda: network) if found is _network_of_request else found

    size = int.from_bytes(pipe.read(8))
    if not size or len(packed := pipe.read(size)) < size:
        raise EOFError
    return Unpacker(io.BytesIO(packed)).load()

"""Everything besides the network that changes an answer or the report, each declared once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from dashboard.style import glossary
from solver import NetworkError
from solver.network.bounds import check_confidence
from solver.network.distributions import parse_number, plain_number
from solver.shortfall import SIDE
from solver.words.time.clearance import ANSWERS, UNDIRECTED

MOST_LETTERS = {"report_title": 120, "report_note": 2000}
MOST_VARIANTS = 40


def _amount(stored: object) -> float:
    try:
        amount = parse_number(stored)
    except ValueError:
        raise ValueError("not a number") from None
    if amount < 0:
        raise ValueError("negative")
    return amount


def _confidence(stored: object) -> float:
    """In the slider's whole percentages."""
    return min(99, max(1, round(100 * check_confidence(_amount(stored))))) / 100


def _one_of(*known: str) -> Callable[[object], object]:
    def check(stored: object) -> object:
        if stored not in known:
            raise ValueError("not known")
        return stored

    return check


def _flag(stored: object) -> bool:
    return _one_of("0", "1")(str(stored)) == "1"


def _text(most: int) -> Callable[[object], str]:
    """What is not text is dropped: it is not worth losing the network for."""
    return lambda stored: stored[:most].encode("utf-8", "replace").decode() if isinstance(stored, str) else ""


def _up_to(most: int) -> Callable[[object], int]:
    def check(stored: object) -> int:
        if (count := _amount(stored)) % 1 or count > most:
            raise ValueError(f"not a whole number up to {most}")
        return int(count)

    return check


def _setting(default: Any, words: str, check: Callable[[object], object]) -> Any:
    return field(default=default, metadata={"words": words, "check": check})


@dataclass(frozen=True)
class Settings:
    """Drafts and links store them under these names, so a name must never change."""

    beta: float = _setting(0.7, "confidence", _confidence)
    rule: str = _setting("cheapest", "storage rule", _one_of(*glossary.RULES))
    fair: str | None = _setting(None, "choice of even shares", _one_of(*SIDE.values()))
    # Time
    minutes: float | None = _setting(None, "time available", _amount)
    use_storage: bool = _setting(True, "use of storage", _flag)
    time_answer: str = _setting(UNDIRECTED, "answer on show", _one_of(*ANSWERS))
    instant_travel: bool = _setting(False, "choice to go on without travel times", _flag)
    one_delivery: bool = _setting(False, "answer on show", _flag)  # in place of how long supplies last
    # Confidence
    amount: float | None = _setting(None, "amount to move", _amount)
    # Improve. None stands for what is usual for the network.
    widen_by: float | None = _setting(None, "amount to widen by", _amount)
    add_storage: float | None = _setting(None, "storage to add", _amount)
    add_unlimited: bool = _setting(False, "storage to add", _flag)
    goal: str | None = _setting(None, "goal", _one_of("supply", "demand", "amount"))
    goal_amount: float | None = _setting(None, "goal's amount", _amount)
    goal_without_storage: bool = _setting(False, "goal's use of storage", _flag)
    reopen: bool = _setting(False, "choice to reopen what is closed", _flag)
    budget: float | None = _setting(None, "budget", _amount)
    # Study
    scenario: str | None = _setting(None, "scenario on show", _text(1000))  # None is the base case
    # Learn. The last two are a student's own, and no link carries them.
    questions: str = _setting("", "choice of questions", _text(200))  # their names, joined by "-"; none is the usual
    variants: int = _setting(0, "number of variants", _up_to(MOST_VARIANTS))
    variant: int = _setting(0, "variant", _up_to(MOST_VARIANTS))
    answers: str = _setting("", "answers", _text(20_000))
    # The report
    report_title: str = _setting("", "report's title", _text(MOST_LETTERS["report_title"]))
    report_note: str = _setting("", "report's note", _text(MOST_LETTERS["report_note"]))
    report_by_source: bool = _setting(False, "report's extra pages", _flag)
    report_one_period: bool = _setting(False, "report's extra pages", _flag)
    report_version: str | None = _setting(None, "case to compare with", _text(80))

    def written(self) -> dict[str, Any]:
        """The confidence, the rule, and whatever else is not at its default. Yes and no are 1 and 0."""
        chosen = {one.name: value for one in fields(self) if (value := getattr(self, one.name)) != one.default}
        values: dict[str, Any] = {"beta": self.beta, "rule": self.rule} | chosen
        return {name: value if isinstance(value, str) else plain_number(float(value)) for name, value in values.items()}

    @staticmethod
    def read(stored: Mapping[str, Any]) -> "Settings":
        """From among the fields of a draft or a link, which are untrusted."""
        values: dict[str, Any] = {}
        for one in fields(Settings):
            try:
                if stored.get(one.name) is not None:
                    values[one.name] = one.metadata["check"](stored[one.name])
            except NetworkError:
                raise
            except ValueError as error:
                raise NetworkError(f"Its {one.metadata['words']} is {error}.") from None
        return Settings(**values)


WORDS: dict[str, str] = {one.name: one.metadata["words"] for one in fields(Settings)}

"""Ready times that are ranges, such as 15-120: each becomes one minute, and the network may get a departure."""

from collections.abc import Iterable
from dataclasses import replace

from solver.formats.limits import refusal
from solver.formats.tabular.detect.fields import UNUSED
from solver.formats.tabular.doubts import Answer, Doubt
from solver.formats.tabular.options import Options
from solver.formats.tabular.rows import Record
from solver.formats.tabular.tables import Contents, Range
from solver.network import Network
from solver.phrase import Phrase
from solver.readable import listing, number, quoted


def minute(ready: float | Range, options: Options) -> float:
    """Until the user says, it is the range's end, which is never too early."""
    if not isinstance(ready, Range):
        return ready
    return ready.first if options.ready_range in ("even", "start") else ready.last


def take(sources: Iterable[Record], options: Options, contents: Contents) -> None:
    for record in sources:
        if isinstance(ready := record.get("ready"), Range):
            contents.ranges[ready] += 1
            record["ready"] = minute(ready, options)


def settle(network: Network, options: Options, contents: Contents) -> Network:
    """Ask about all the ranges that were taken, or say what became of them."""
    if not (ranges := contents.ranges):
        return network
    longest = max(ranges, key=lambda each: each.length)
    found = f"{listing(list(dict.fromkeys(each.place for each in ranges)))}: a ready time is a range"
    found += f", such as {quoted(longest.shown)} (minute {number(longest.first)} to {number(longest.last)})."
    minutes = f"{number(longest.length)} minute{'s' * (longest.length != 1)}"
    alike = ranges.total() >= network.nodes.is_source.sum() and all(each.length == longest.length for each in ranges)
    has_curve = bool(contents.texts.get("departure"))
    evenly = Phrase(
        "One departure curve serves all {sources}, so setting off evenly gives each the {} of the longest range, "
        "from its own first minute. That errs late where a range is shorter, or there is none.",
        minutes,
    )
    if options.ready_range == "even":
        if has_curve:
            mend = 'Delete the setting "departure", or choose --ready-range start or --ready-range end.'
            raise refusal(longest.place, f"the ranges cannot give a departure curve, as the network has one. {mend}")
        said = f"People set off evenly over those {minutes}." if alike else evenly
        contents.notices.append(Phrase("{} {}", found, said))
        return replace(network, departure=((0.0, 0.0), (longest.length, 1.0)))
    verb = "The network's own departure curve counts from" if has_curve else "Everyone leaves at"
    if options.ready_range:
        contents.notices.append(f"{found} {verb} the {options.ready_range} of the range.")
        return network
    facts = [found, f"For now, {verb.lower()} the end of the range, so the finish is not too early."]
    facts += [evenly] * (not alike and not has_curve)
    labels = {"start": "All at the start of the range", "end": "All at the end of the range"}
    if has_curve:
        labels = {name: f"By the curve, from the {name} of the range" for name in labels}
    else:
        labels = {"even": "Evenly between the two minutes" if alike else f"Evenly over {minutes}"} | labels
    answers = [Answer(label, {"ready_range": name}) for name, label in labels.items()]
    answers.insert(-1, Answer("Leave the column out", {"corrections": {each.column: UNUSED for each in ranges}}))
    option = f"--ready-range {'|'.join(labels)}, or {' '.join(dict.fromkeys(each.without for each in ranges))}"
    contents.doubts.append(Doubt("ready", Phrase.joined(" ", facts), "When do people set off?", option, tuple(answers)))
    return network

"""Which layers count, where a file brings rivers and railways along with its roads."""

from dataclasses import replace

from solver.formats.maps.layers import Atlas, Layer
from solver.formats.maps.roads.tagged import is_from_osm, is_tagged, tags_of
from solver.formats.maps.roads.tags import RoadClasses, is_barrier
from solver.formats.tabular.detect.headers import fields_in
from solver.formats.tabular.doubts import Answer, Doubt
from solver.readable import listing, quoted, quoted_list


def choose_layers(atlas: Atlas, classes: RoadClasses) -> None:
    """The other themes of one export from OpenStreetMap are left out. Several layers of lines are a doubt."""
    if atlas.wanted:
        return
    roads = [layer for layer in atlas.of_kind("lines") if is_tagged(layer, classes)]
    files = {layer.file for layer in roads if is_from_osm(layer)}
    themes = [each for each in atlas.layers if each.file in files and _is_theme(each) and not _among(each, roads)]
    for file in dict.fromkeys(layer.file for layer in themes):
        left = listing([quoted(each.name) if each.name else f"its {each.kind}" for each in themes if each.file == file])
        atlas.contents.notices.append(f"{file}: only OpenStreetMap's roads were read, and not {left}.")
    atlas.layers = [layer for layer in atlas.layers if not _among(layer, themes)] + _barriers(themes)
    lines = atlas.of_kind("lines")
    for file in dict.fromkeys(layer.file for layer in lines):
        if len(names := [layer.name for layer in lines if layer.file == file and layer.name]) > 1:
            atlas.contents.doubts.append(_doubt(file, names, atlas.contents.sheets))


def _barriers(themes: list[Layer]) -> list[Layer]:
    """An export's bollards come as points beside its roads."""
    found = []
    for layer in (layer for layer in themes if layer.kind == "points"):
        points = [at for at, record in zip(layer.parts, layer.records, strict=True) if is_barrier(tags_of(record))]
        found += [replace(layer, kind="barriers", parts=points)] if points else []
    return found


def _is_theme(layer: Layer) -> bool:
    """Beds, a capacity or a demand show that somebody has prepared it for planning. A town's population does not."""
    fields = fields_in(layer.records[0], "nodes")
    return is_from_osm(layer) and not fields & {"storage", "limit", "demand"}


def _among(layer: Layer, layers: list[Layer]) -> bool:
    return any(layer is each for each in layers)


def _doubt(file: str, names: list[str], sheets: list[str]) -> Doubt:
    others = [name for name in sheets if name not in names]
    answers = [Answer(f"Only {quoted(name)}", {"sheets": (name, *others)}) for name in names[:8]]
    fact = f"{file} has the lines {quoted_list(names)}, and all were read as roads or pipes."
    return Doubt(f"layers/{file}", fact, "Which of them are?", "--sheet NAME", (*answers, Answer("All of them")))

"""Wells are compared by eye, so a curve has one scale across the panel."""

from collections import defaultdict
from dataclasses import replace

from echolith.model.display.scales import convention_for
from echolith.ui.correlation.columns import Column
from echolith.ui.tracks.scene import Plotted, TrackScene


def _kind(scene: TrackScene, plotted: Plotted) -> object:
    """Counts and the like are each tool's own, and have no conventional scale to share."""
    convention, scale = convention_for(plotted.curve), plotted.scale
    comparable = "like" in convention or scale.unit in convention.get("scales", {})
    source = plotted.style.source if comparable else plotted.curve
    return scene.index, source, scale.unit, scale.log, scale.left < scale.right


def on_common_scales(columns: list[Column]) -> list[Column]:
    """Each scale is widened to hold those of the other wells."""
    ends: dict[object, list[float]] = defaultdict(list)
    for scene in (scene for column in columns for scene in column.scenes):
        for plotted in scene.plotted:
            ends[_kind(scene, plotted)] += plotted.scale.left, plotted.scale.right

    def widened(scene: TrackScene, plotted: Plotted) -> Plotted:
        left, *_, right = sorted(
            ends[_kind(scene, plotted)], reverse=plotted.scale.left > plotted.scale.right
        )
        return replace(plotted, scale=replace(plotted.scale, left=left, right=right))

    def shared(scene: TrackScene) -> TrackScene:
        return replace(scene, plotted=tuple(widened(scene, plotted) for plotted in scene.plotted))

    return [replace(column, scenes=tuple(map(shared, column.scenes))) for column in columns]

"""One receiver's filtered waveforms, for the variable-density track."""

from dataclasses import dataclass, replace

import numpy as np

from echolith.methods.waveforms.channels import GROUP, Gather, need_gather
from echolith.model.curve import ImageCurve
from echolith.model.display.layout import CurveStyle, Track
from echolith.physics.waveforms.traces import band_passed
from echolith.pipeline.context import Context
from echolith.pipeline.parameters import quantity
from echolith.pipeline.remembered import Remembered
from echolith.pipeline.step import Step

NAME = "Waveform"
_BLOCK = 512
_images = Remembered[ImageCurve]()


@dataclass(frozen=True)
class DisplayParameters:
    gain: float = quantity("Gain", 6, "", (-20, 60), "In dB. At zero, twice the typical amplitude is black.")
    receiver: float = quantity("Receiver", 1, "", (1, 32), "The one to show, counting from the nearest.")


def _image(context: Context, gather: Gather, receiver: int) -> ImageCurve:
    one = replace(gather, channels=gather.channels[receiver : receiver + 1])
    sample = band_passed(one.traces(slice(None, None, len(one.depth) // 64 + 1)), one.interval, *one.band)
    black = 2 * float(np.sqrt(np.mean(sample.astype(np.float64) ** 2))) or 1.0
    image = np.empty((len(one.depth), one.samples), np.float16)
    for rows in one.blocks(context, _BLOCK):
        image[rows] = np.clip(band_passed(one.traces(rows)[:, 0], one.interval, *one.band) / black, -100, 100)
    first, last = one.times[[0, -1]] * 1e6
    name, starts = one.channels[0].name, np.full(len(one.depth), first)
    return ImageCurve(NAME, "us", one.depth, starts, description=name, image=image, times=(first, last))


def run(context: Context, parameters: DisplayParameters) -> None:
    gather = need_gather(context)
    if len(gather.channels) == 1:
        context.leave_unused("receiver")
    receiver = min(round(parameters.receiver), len(gather.channels)) - 1
    image = _images.get(context.well, (gather, receiver), lambda: _image(context, gather, receiver))
    context.show(replace(image, gain=10 ** (parameters.gain / 20)))
    context.offer_tracks(Track("Waveforms", width=3, curves=(CurveStyle(NAME), CurveStyle("T1_WF"))))


STEP = Step(
    "variable_density",
    "Variable density",
    GROUP,
    run,
    DisplayParameters,
    equation="Darkness = gain * filtered amplitude",
    assumptions="Every depth was recorded with one gain.",
    by_zone=False,
)

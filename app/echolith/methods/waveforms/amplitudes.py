"""The amplitude and attenuation of the picked P and S waves, which fall and rise at fractures."""

from typing import NamedTuple

import numpy as np

from echolith.arrays import Floats
from echolith.methods.waveforms.semblance import Coherent
from echolith.model.curve import Curve
from echolith.physics.waveforms.amplitudes import amplitudes, decay
from echolith.pipeline.context import Context

_BLOCK = 128
# In amplitude. Nearer the noise than this, a wave seems louder than it is, and to fade less.
_ABOVE_NOISE = 3.0


class Picked(NamedTuple):
    """A wave at each depth. It reaches offset z at slowness · z + delay."""

    slowness: Floats
    coherence: Floats
    delay: Floats


def amplitude_curves(context: Context, found: Coherent, compressional: Picked, shear: Picked) -> list[Curve]:
    gather, offsets = found.gather, np.array(found.gather.offsets)
    half = 0.75 * found.search.window / gather.interval
    times = np.array(
        [wave.slowness[:, None] * offsets + wave.delay[:, None] for wave in (compressional, shear)]
    )
    # A pick's window straddles the wave's front, and this one must lie on the wave.
    middles = (times - gather.start) / gather.interval + half / 2
    sizes = np.empty_like(middles)
    for rows in gather.blocks(context, _BLOCK):
        traces = gather.traces(rows)
        sizes[:, rows] = [amplitudes(traces, own[rows], half) for own in middles]
    usable = found.health.sound & ~found.health.clipped[:, None]
    curves = []
    for letter, wave, size in zip("CS", ("Compressional", "Shear"), sizes, strict=True):
        heard = usable & (size > _ABOVE_NOISE * np.sqrt(2 * found.health.floor))
        # Keeping only the few receivers that noise has lifted would bias the line.
        heard &= (2 * heard.sum(axis=1) > usable.sum(axis=1))[:, None]
        nearest, loss = decay(size, heard, offsets)
        curves += [
            Curve(
                f"AMP{letter}_WF",
                gather.channels[0].unit,
                gather.depth,
                nearest,
                None,
                f"{wave} amplitude at the nearest offset",
            ),
            Curve(f"ATT{letter}_WF", "dB/m", gather.depth, loss, None, f"{wave} attenuation, with spreading"),
        ]
    return curves

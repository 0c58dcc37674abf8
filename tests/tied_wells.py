"""The two public wells that have checkshots and a seismic trace."""

import numpy as np

from echolith.formats import read_well
from echolith.formats.tables.attachments import read_attachment
from echolith.formats.traces.segy import read_trace
from processing import with_table
from shared_data import shared


def torosa():
    """The contractor's time, every 100 m, stands for the checkshots."""
    time, levels = (
        read_well(shared("data/support/Torosa-1_calibrated_sonic.las")).curve("TIME"),
        np.arange(100, 4660, 100.0),
    )
    shots = {"md": ("m", levels), "twt": ("ms", np.interp(levels, time.depth, time.values))}
    well = with_table(read_well(shared("data/wells/Torosa-1.las")), "checkshots", **shots)
    return well.with_attachment(read_trace(shared("data/support/Torosa-1_seismic.sgy")))


def volve():
    well = read_well(shared("data/wells/Volve_15_9-19_A.las"))
    for kind, name in (("survey", "deviation"), ("checkshots", "checkshot")):
        well = well.with_attachment(
            read_attachment(shared(f"data/support/Volve_15_9-19_A_{name}.txt"), kind, "m")
        )
    return well.with_attachment(read_trace(shared("data/support/Volve_15_9-19_A_seismic.sgy")))

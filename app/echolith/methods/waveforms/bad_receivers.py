"""Says which receivers were left out, where and why."""

from echolith.methods.waveforms.channels import Gather
from echolith.model.report import intervals_of
from echolith.physics.waveforms.faults import Fault, Health
from echolith.pipeline.context import Context

_REASONS = {
    Fault.DEAD: "it is dead or has no record",
    Fault.NOISE: "it has only noise, or far more than the others",
    Fault.CLIPPED: "it is clipped",
    Fault.GAIN: "its gain differs from the others'",
    Fault.REVERSED: "its polarity is reversed",
}


def report_faults(context: Context, gather: Gather, health: Health) -> None:
    for index, channel in enumerate(gather.channels):
        for fault, reason in _REASONS.items():
            found = health.faults[:, index] == fault
            if found.any():
                context.warn(
                    f"Receiver {index + 1} ({channel.name}) is left out at {found.sum()} of {len(found)} "
                    f"depths: {reason}.",
                    code=f"receiver_{fault.name.lower()}",
                    where=intervals_of(gather.depth, found),
                    action="Look at its trace in the Waveforms report.",
                    controls=("waveforms.channels",),
                )
    if health.clipped.any():
        context.warn(
            "Half or more of the receivers are clipped, so they are kept, and no amplitudes are given.",
            code="array_clipped",
            where=intervals_of(gather.depth, health.clipped),
            action="Check the shear and Stoneley picks there in the Waveforms report.",
        )

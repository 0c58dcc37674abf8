"""Holds the lengths that the user types to what the log can use."""

from echolith.model.sampling import typical_step
from echolith.pipeline.context import Context

# Metres. No logging tool resolves less, so a finer grid is only more work.
FINEST_STEP = 0.001


def tell_limit(context: Context, key: str, message: str) -> None:
    action = "Give a length that suits the log's extent and depth step."
    context.warn(message, code="limited", action=action, controls=(key,))


def _logged_length(context: Context) -> float:
    return float(context.depth[-1] - context.depth[0]) + typical_step(context.depth)


def within_log(context: Context, key: str, what: str, length: float) -> float:
    if length > (logged := context.overall(_logged_length)):
        tell_limit(context, key, f"The {what} was limited to the log's length, {logged:.4g} m.")
    return min(length, logged)

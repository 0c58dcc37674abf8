"""Why the physical classifier gave a depth its class."""

from dataclasses import dataclass

import numpy as np

from echolith.physics.lithology.classifier import UNKNOWN, Classification, Match, match_at
from echolith.physics.lithology.evidence import Logs
from echolith.physics.lithology.rocks import RockTable

LABELS = {
    "slowness": "sonic",
    "gamma_index": "shale volume",
    "absorption": "photoelectric",
    "shear_slowness": "shear",
    "unevenness": "unevenness of the sonic",
    "vp_vs": "Vp/Vs",
}
# A runner-up with this share of the best class's probability is named beside it.
_CLOSE = 0.4
# A difference in cost that about trebles the odds.
_TELLING = 2.0


@dataclass(frozen=True, eq=False)
class Reasoning:
    """What the classifier saw and concluded."""

    logs: Logs
    table: RockTable
    classes: Classification
    least_confidence: float = 0.3

    def rival(self, row: int) -> str:
        """The runner-up, if the logs leave it nearly as likely as the class given."""
        classes = self.classes
        if not classes.code[row] > UNKNOWN or not classes.probabilities.size:
            return ""
        best, second = int(classes.best[row]) - 1, int(classes.runner_up[row]) - 1
        odds = classes.probabilities[:, classes.columns[row]]
        close = odds[second] > _CLOSE * odds[best]
        return self.table.rocks[second].name if close else ""

    def explain(self, row: int) -> str:
        """Why this row of the well got its class, and what came second: a few lines of plain text."""
        classes = self.classes
        if np.isnan(classes.code[row]):
            return "No class: there is no open-hole log to go by at this depth."
        best, second = (
            match_at(self.logs, self.table, row, int(codes[row]))
            for codes in (classes.best, classes.runner_up)
        )
        confidence = classes.confidence[row]
        if classes.code[row] != UNKNOWN:
            verdict = f"{best.name.capitalize()}, confidence {confidence:.0%}."
            if rival := self.rival(row):
                verdict += f" Or {rival}: these logs can't tell the two apart."
        elif confidence == 0:
            verdict = "Unknown: no class fits the logs."
        elif confidence >= self.least_confidence:
            verdict = "Unknown: gamma alone can't tell carbonate from water or casing so near the surface."
        else:
            verdict = f"Unknown: the likeliest class has a confidence of only {confidence:.0%}."
        lines = [verdict, f"Best: {_describe(best)}", f"Second: {_describe(second)}"]
        lines.append("Misfits are log less model at this sample, in standard deviations.")
        if classes.setting is not None:
            costs = classes.setting[:, classes.columns[row]]
            own, other = (costs[int(codes[row]) - 1] for codes in (classes.best, classes.runner_up))
            if other - own > _TELLING:
                lines.append(f"The rock above and below speaks for {best.name}.")
        if self.logs.bad_hole is not None and self.logs.bad_hole[row] == 1:
            lines.append("The hole is bad here, so density, neutron and photoelectric count for less.")
        return "\n".join(lines)


def _describe(match: Match) -> str:
    misfits = [f"{LABELS.get(log, log)} {value:+.1f}" for log, value in match.residuals.items()]
    misfits += [f"{LABELS.get(log, log)} {value:.1f} out of range" for log, value in match.outside.items()]
    return f"{match.name} with porosity {match.porosity:.0%} and clay {match.clay:.0%}; {', '.join(misfits)}."

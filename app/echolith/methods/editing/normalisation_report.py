"""Histograms before and after normalising."""

from echolith.methods.editing.levels import Levelled
from echolith.methods.editing.normalise import Normalised
from echolith.model.display.histogram import histogram
from echolith.model.roles import all_roles
from echolith.model.statistics import all_samples
from echolith.pipeline.report import Part, Report, Subject
from echolith.pipeline.step import Missing


def _histograms(subject: Subject) -> list[Part]:
    parts: list[Part] = []
    for role, pairs in (subject.result.product(Levelled) or Levelled({})).logs.items():
        for word, curves in zip(("before", "after"), zip(*pairs, strict=True), strict=True):
            label = all_roles()[role].label
            parts.append(histogram(f"{label} by run, {word}", label, {c.run: all_samples(c) for c in curves}))
    for name, (before, after, wanted) in (subject.result.product(Normalised) or Normalised({})).logs.items():
        reference = {"reference": wanted} if len(wanted) else {}
        parts += [
            histogram(f"{name}, {word}", name, {name: values} | reference)
            for word, values in (("before", before), ("after", after))
        ]
    if not parts:
        raise Missing("gamma or neutron in several runs, or a reference to normalise to")
    return parts


REPORTS = (Report("Normalisation", _histograms),)

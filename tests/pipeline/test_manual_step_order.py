"""The manual's order of the steps that prepare the logs is the engine's."""

import re

from echolith.bundled import MANUAL
from echolith.methods.borehole import survey
from echolith.methods.editing import runs, untreated
from echolith.pipeline.catalogue import all_steps


def listed_titles():
    page = (MANUAL / "methods/composite.md").read_text(encoding="utf-8")
    return re.findall(r"\*\*(.+?)\*\*", "\n".join(re.findall(r"(?m)^\d+\. .*", page)))


def test_the_steps_are_listed_in_the_order_that_they_run():
    listed = listed_titles()
    assert listed == [step.title for step in all_steps() if step.title in listed]


def test_every_step_that_the_panel_shows_for_runs_and_surveys_is_listed():
    shown = {step.title for step in all_steps() if step.group in (runs.GROUP, survey.GROUP)}
    assert shown - set(listed_titles()) == {untreated.STEP.title}


def test_the_corrections_follow_and_then_the_hand_edits_of_the_sonic():
    steps = all_steps()
    last_listed = [step.title for step in steps].index(listed_titles()[-1])
    later = [step.name for step in steps[last_listed + 1 :]]
    corrections = ("decentralisation", "caverns", "four_channel", "skips", "refraction")
    assert max(map(later.index, corrections)) < later.index("sonic_edits")

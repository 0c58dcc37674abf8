"""Writes project_v2.echolith. Once format 2 is released, that file is never written again."""

from dataclasses import replace
from pathlib import Path

from echolith.formats.saved.project_file import read_project, write_project
from echolith.model.embedded import EmbeddedFile

HERE = Path(__file__).parent

if __name__ == "__main__":
    project = read_project(HERE / "project_v1.echolith")
    state = project.wells[0]
    model = EmbeddedFile(r"C:\Field\lithology.npz", (HERE / "model_v1.npz").read_bytes())
    recipe = state.recipe.with_value("lithology.model", model)
    write_project(project.with_well(replace(state, recipe=recipe)), HERE / "project_v2.echolith")

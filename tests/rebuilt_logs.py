"""Both slownesses, learned from the SPWLA 2020 training file and scored on wells left out of the fit."""

from functools import cache

import numpy as np

from echolith.formats import read_well
from echolith.model.sampling import resample
from echolith.model.units import si_factor
from echolith.physics.log_regression import learn
from shared_data import shared

TRAINING = "interpreted/SPWLA_2020_train"
SLOWNESSES = ("sonic", "shear")
PREDICTORS = ("gamma", "density", "neutron", "resistivity", "medium_resistivity", "photoelectric", "caliper")
# The rows at which the training file's second and third wells start, by its caliper.
JOINS = (13126, 19912)


@cache
def well(name):
    """The depths, the predictors and the slownesses, in SI. Impossible readings are left in."""
    read = read_well(shared(f"data/{name}.las"))
    logs = {
        curve.role: resample(curve.depth, curve.values * si_factor(curve.unit), read.depth)
        for curve in read.curves
        if curve.role in PREDICTORS + SLOWNESSES
    }
    return read.depth, logs, {role: logs.pop(role) for role in SLOWNESSES}


def fits(left_out=False, learner=learn):
    depth, logs, slownesses = well(TRAINING)
    return {role: learner(logs, np.where(left_out, np.nan, log), depth) for role, log in slownesses.items()}


def pooled_error(learned, name, rows=True):
    """The contest's score: the RMS over both slownesses, in µs/ft, where there are density and neutron."""
    depth, logs, slownesses = well(name)
    scored = rows & np.isfinite(logs["density"] + logs["neutron"])
    errors = [(learned[role].predict(logs, depth) - log)[scored] for role, log in slownesses.items()]
    return np.sqrt(np.mean([np.nanmean(np.square(error)) for error in errors])) / si_factor("us/ft")

"""Echolith: a well-log viewer centred on the sonic log."""

import sys

from echolith.moved import MovedModules

__version__ = "0.1.0"

sys.meta_path.append(MovedModules())

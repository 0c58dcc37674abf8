"""Echolith: a well-log viewer centred on the sonic log."""

import sys

from echolith.moved import MovedModules

__version__ = "0.1.0"

# First, or the emptied folder that an updated checkout leaves behind would pass for the old package.
sys.meta_path.insert(0, MovedModules())

"""What a sandbox from a shared fork server needs, to be like one that its own job started."""

import importlib
import os
import sys

SCRATCH = ("TMPDIR", "TMP", "TEMP")


def move_to(folder, changed, removed, path):
    """The variables are given as they differ from the fork server's. The sandbox keeps its own temporary folder."""
    os.chdir(folder)
    for name in removed - set(SCRATCH):
        os.environ.pop(name, None)
    os.environ.update({name: value for name, value in changed if name not in SCRATCH})
    if path is not None:
        sys.path[:] = path
        importlib.invalidate_caches()

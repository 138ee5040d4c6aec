"""What a sandbox from a shared fork server needs, to be like one that its own job started."""

import importlib
import os
import sys


def move_to(folder, environment, path):
    scratch = {name: os.environ[name] for name in ("TMPDIR", "TMP", "TEMP")}
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment | scratch)
    sys.path[:] = path
    importlib.invalidate_caches()

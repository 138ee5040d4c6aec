"""Engines without PuLP: each is given our exported files, and its own answer is read."""

"""Run engines without PuLP: give each engine an exported LP or MPS file, and parse the engine's own output."""

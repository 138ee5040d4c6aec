"""Run engines without PuLP: give each engine crossval's exported model files, and parse the engine's own output."""

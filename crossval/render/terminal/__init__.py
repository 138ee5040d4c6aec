"""Format each command's result as lines of terminal text. Output that is shortened always says that it is."""

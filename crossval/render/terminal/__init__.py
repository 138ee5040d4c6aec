"""Format each command's result as lines of terminal text. A list that is cut short says how many items it omits."""

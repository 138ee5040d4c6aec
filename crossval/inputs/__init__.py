"""Parse instances from the command line and from input files."""

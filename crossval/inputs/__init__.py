"""Reading instances from text and from files."""

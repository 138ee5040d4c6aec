"""Calling a user's function or program."""

"""Establish the correct answer to an instance, judge each solver against it, and shrink and explain failures."""

"""Pages, figures, exports and terminal text."""

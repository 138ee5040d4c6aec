"""Turn crossval's results into terminal text, HTML and Markdown pages, figures, and exported files."""

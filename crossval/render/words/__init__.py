"""The sentences and tables that the terminal output and the reports share, with one module for each subject."""

"""The listing behind `solve`. It is checked as it goes, and takes no part in certification."""

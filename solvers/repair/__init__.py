"""The repaired conjecture. It is this project's, not the paper's; docs/mathematics.md proves it."""

"""The audit of the paper: each of the paper's checkable statements as code, and the function that tests them."""

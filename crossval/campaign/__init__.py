"""Runs over many instances: generating and judging the instances, storing the results and summarising them."""

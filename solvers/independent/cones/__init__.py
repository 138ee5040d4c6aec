"""The steps of the solver `cone-sum`: split the cones, choose multipliers, estimate the work, and sum the cones."""

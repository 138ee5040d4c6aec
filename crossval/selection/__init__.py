"""Describe the solvers under test: where their code is, what they compute, and which instances they may get."""

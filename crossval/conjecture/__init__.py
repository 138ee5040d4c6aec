"""Which solutions are s1 − s2 + s3. The proofs are in docs/mathematics.md."""

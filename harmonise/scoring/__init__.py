"""The scorers: each gives every candidate edge a score from 0 to 1."""

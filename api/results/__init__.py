"""What queries give back: hits, counts, groups and explanations."""

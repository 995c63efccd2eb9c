"""Studies of a loaded resource: one's own data, lists of words, comparison and correction."""

"""What each word adds to its base: affixes as stated, listed by the user, or inferred."""

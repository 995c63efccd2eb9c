"""Reading the word lists that rules are applied to."""

"""Finding the pairs of listed words that rules relate."""

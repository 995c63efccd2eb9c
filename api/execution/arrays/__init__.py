"""A resource's lemmas and parents in memory, which show the engine where a match could be."""

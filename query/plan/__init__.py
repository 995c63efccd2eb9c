"""From a parsed pattern to the conditions that one resource must be searched for."""

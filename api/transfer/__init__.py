"""Moving whole resources into a store and out of it."""

"""Running patterns on the resources of a store."""

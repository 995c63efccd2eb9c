"""Finding the resources in a path, their formats, and whom to credit for them."""

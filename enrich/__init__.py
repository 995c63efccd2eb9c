"""What is inferred about the words of a resource."""

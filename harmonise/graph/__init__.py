"""The candidate edges, their labels, and the maximum spanning forest over them."""

"""A family as a picture: what it shows, where its parts go, and each format."""

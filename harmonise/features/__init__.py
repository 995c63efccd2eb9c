"""What a scorer can see of each candidate edge."""

"""Writing the chosen trees in ten columns, and reading them back."""

"""Labelling families by hand, with the model's help."""

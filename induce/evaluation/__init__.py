"""Measuring an induced resource, and the baselines to compare it with."""

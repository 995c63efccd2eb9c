"""The rule language: its syntax, its steps, and running a rule forwards."""

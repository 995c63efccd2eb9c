"""A zero that must not be taken for a finding."""


class MarkedZero(int):
    """A count of 0 that is no finding. People see ``0*``, and programs a plain 0."""

"""Everything that is derived from the ten columns, as tables for either engine."""

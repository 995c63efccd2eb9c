"""The embedded store: Parquet files, and a Ladybug database derived from each."""

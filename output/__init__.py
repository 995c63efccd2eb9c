"""What users see or keep: the table and its formats, charts, drawings, progress and files."""

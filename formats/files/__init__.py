"""From a path to text or cells: archives, encodings, workbooks and size limits."""

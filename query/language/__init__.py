"""The pattern language: its vocabulary, its parser, and its reading in English."""

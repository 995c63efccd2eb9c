"""Users' own tables, read as their headers and flags say.

Where those leave the meaning open, reading stops with a ``Question``, which names a flag for each
answer. The cells (evidence) may confirm a vague name, raise a question and order its answers.

    header      finds the header; hints suggests a --columns where it has no known names
    roles       says which columns hold bases and derived words; details, which hold their tags
    table       reads the rows under the header; missing settles NA and empty bases
    entries     turns each row into words with their bases, by words, tags and numbers
    network     gives the entries to ``load``, with their attributes
    word_table  gives the same entries to ``attach``, ``lookup`` and ``patch``
"""

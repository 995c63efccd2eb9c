"""Users' own tables, in whatever shape they keep them.

    locating    finds the header, with column_flag (--columns) and guessing (hints, if it has none)
    roles       decides which columns hold bases and derived words; details, which hold their tags
    body        loads the rows; gaps settles placeholders and empty bases; lists splits cells
    reader      turns rows into words (lexemes) and relations (relations, attributes, direction)
    plausibility    warns of a result that looks misread
    export_ids  numbers the words of an exported table that this reader could take for others
    word_table  reads any table of words as plain rows, for ``attach``, ``lookup`` and ``patch``

Names are trusted first. Where they leave a choice, the cells decide, mostly by whether the words
of a row share spelling (evidence). What is still open is reported, with the flag that settles it.
"""

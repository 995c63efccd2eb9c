"""JSON Lines: an object a line, one at a time."""

import json
import re
from collections.abc import Iterator
from typing import Any

from derigraph.formats.checks import Check, excerpt
from derigraph.formats.files.source import Source


def json_objects(source: Source, wanted: re.Pattern[str] | None = None) -> Iterator[dict[str, Any]]:
    """Each object, while the source's ``line`` follows. Its text is not normalised.

    A whole line in which ``wanted`` is not found is passed over without being parsed.
    """
    for line in source.raw_lines():
        if wanted and not wanted.search(line) and line.endswith("}"):
            continue
        text = line.strip().strip("\ufeff\u200b\x1a")
        if not text or text.startswith(("#", "//", "```")):
            continue
        try:
            found = json.loads(text)
        except (ValueError, RecursionError):
            found = None
        if isinstance(found, dict):
            yield found
        elif text == "[" or isinstance(found, list):
            hint = "Put each entry on a line of its own, for instance with: jq -c '.[]' FILE"
            raise source.error("this is a JSON array, not JSON Lines", hint)
        else:
            source.note(Check.MALFORMED, f"expected one JSON object, not {excerpt(text)}")

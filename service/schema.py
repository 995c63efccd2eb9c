"""The OpenAPI description, under the names that clients were promised."""

import json
from typing import Any, Final

from fastapi import FastAPI

_PUBLISHED_NAMES: Final = {
    "ErrorBody": "Problem",
    "FamilyVersion": "Version",
    "GroupRow": "Group",
    "HitWord": "Word",
    "ListedHit": "Result",
    "QueryVocabulary": "Language",
    "ResourceCounts": "Row",
    "ShapeRow": "Shape",
}
"""The names on the right are too vague for classes, or mean something else in the library."""


class Application(FastAPI):
    """FastAPI names a schema after its class, and offers no way to name it otherwise."""

    def openapi(self) -> dict[str, Any]:
        text = json.dumps(super().openapi())
        for own, published in _PUBLISHED_NAMES.items():
            for mention in ('"{}"', '"#/components/schemas/{}"'):
                text = text.replace(mention.format(own), mention.format(published))
        schema: dict[str, Any] = json.loads(text)
        return schema

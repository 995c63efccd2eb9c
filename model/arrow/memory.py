"""Keeping the peak of a load low: what one step has freed must be there for the next."""

from collections.abc import Iterator
from contextlib import contextmanager

import pyarrow as pa


@contextmanager
def giving_back_memory() -> Iterator[None]:
    """Return to the system what Arrow, NumPy or Ladybug free in this block.

    Arrow's own allocator keeps what other threads have freed, so the system's is used meanwhile.
    ``release_unused`` acts on the default pool, whichever pool it is called on.
    """
    usual = pa.default_memory_pool()
    usual.release_unused()
    pa.set_memory_pool(pa.system_memory_pool())
    try:
        yield
    finally:
        pa.system_memory_pool().release_unused()
        pa.set_memory_pool(usual)

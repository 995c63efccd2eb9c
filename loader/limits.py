"""How much of the machine this process may use."""

import os
import sys
from typing import Final

# Each thread that allocates takes about 70 MB of address space for its stack and its heap.
_ADDRESS_SPACE_PER_CORE: Final = 1 << 30


def _address_space() -> int | None:
    if sys.platform == "win32":
        return None
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    return None if limit == resource.RLIM_INFINITY else limit


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, max(ADDRESS_SPACE // _ADDRESS_SPACE_PER_CORE, 1)) if ADDRESS_SPACE else cores


ADDRESS_SPACE: Final = _address_space()
"""The limit in bytes that ``ulimit -v`` sets, as shared clusters do; None if there is none."""

CORES: Final = _cores()
"""How many threads should work at once."""

if ADDRESS_SPACE:
    # Arrow's own allocator reserves a gigabyte of it. Arrow reads this when it is first imported.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")

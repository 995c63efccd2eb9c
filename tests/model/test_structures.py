import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from derigraph import InputError
from derigraph.model.groups import merge_groups
from derigraph.output.files import atomic_output


@given(st.lists(st.lists(st.integers(0, 15), min_size=1, max_size=4)))
def test_merged_groups_are_the_connected_components(groups):
    graph = nx.Graph((group[0], member) for group in groups for member in group)
    assert merge_groups(groups) == sorted(tuple(sorted(c)) for c in nx.connected_components(graph))


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def fail_half_way():
        with atomic_output(path) as temporary:
            temporary.write_text("half")
            raise OSError(28, "No space left on device")

    path = tmp_path / "out.tsv"
    path.write_text("old")
    with pytest.raises(InputError, match="No space left"):
        fail_half_way()
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("out.tsv", "old")]

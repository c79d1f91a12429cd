"""Pins in patterns of several sizes mean what they do in each member."""

import pytest

import planarcount as pc

pytestmark = pytest.mark.filterwarnings("ignore:the pattern is larger")

HOST = "triangular:3x3"


@pytest.mark.parametrize("pattern", ["matching", "matching:0-3", "any*path:3", "path", "star:1-4", "cycle:3+matching"])
def test_a_pinned_vertex_may_be_spelled_in_any_way(pattern):
    counts = {pc.count(HOST, pattern, pin={p: 4}) for p in (2, 2.0, "2", "2.0")}
    assert len(counts) == 1 and counts != {0}


@pytest.mark.parametrize("pattern", ["matching", "path", "path:2-4", "any*cycle:3", "cycle:3+matching"])
@pytest.mark.parametrize("pin", [{"x": 0}, {-1: 0}, {0.5: 0}, 5, [0]])
def test_what_is_no_pin_is_refused(pattern, pin):
    with pytest.raises(pc.InputError, match="pin"):
        pc.count(HOST, pattern, pin=pin)


def test_paths_whose_end_a_pin_would_move_are_left_out():
    options = {"between": (0, 8), "pin": {1: 1}}
    expected = {size: pc.count(HOST, f"path:{size}", **options) for size in range(3, 10)}
    assert pc.count_by_size(HOST, "path:2-9", **options) == {2: 0} | expected
    assert pc.count(HOST, "path", **options) == sum(expected.values()) > 0
    assert pc.count(HOST, "path", between=(0, 1), pin={1: 1}) == 1


def test_any_number_of_one_graph_takes_pins_in_a_host_of_one_vertex():
    assert pc.count("path:1", "any*clique:1", pin={0: 0}) == 1


@pytest.mark.parametrize(
    "options",
    [
        {"pin": {0: 4}},
        {"pin": {1: 0, 6: 8}},
        {"pin": {3: 2}, "spanning": True},
        {"embeddings": True},
        {"pin": {0: 4}, "directed": True, "with_edges": [(1, 0)], "edge_factor": 2},
    ],
)
def test_a_union_whose_last_number_is_open_is_the_sum_of_its_members(options):
    fewest = max(max(options.get("pin", [0])) - 1, 0) // 2
    members = [f"cycle:3+matching:{edges}" for edges in range(fewest, 4)]
    total = sum(pc.count(HOST, member, **options) for member in members)
    assert pc.count(HOST, "cycle:3+matching", **options) == total > 0
    assert pc.count_by_weight(HOST, "cycle:3+matching", only="max", **options) == {1: total}
    assert pc.count(HOST, "cycle:3+matching", weight_range=(2, None), **options) == 0


def test_its_copies_are_numbered_term_by_term():
    pin, edges = {0: 0, 6: 8}, set(pc.Graph(HOST).edges)
    copies = list(pc.matches(HOST, "cycle:3+matching", pin=pin, order="max"))
    assert len(copies) == pc.count(HOST, "cycle:3+matching", pin=pin) > 0
    for copy in copies:
        assert pin.items() <= copy.items() and copy.weight == 1
        member = pc.Graph(f"cycle:3+matching:{(len(copy) - 3) // 2}")
        assert {tuple(sorted((copy[p], copy[q]))) for p, q in member.edges} <= edges


def test_where_numbers_shift_with_the_size_pins_are_refused():
    with pytest.raises(pc.InputError, match="only the number of the last term open"):
        pc.count(HOST, "matching+cycle:3", pin={0: 0})
    with pytest.raises(pc.InputError, match="each size on its own"):
        pc.count_by_size(HOST, "cycle:3+matching", pin={0: 0})
    with pytest.raises(pc.InputError, match="between needs a path"):
        pc.count(HOST, "any*path:3", between=(0, 2))


def test_the_time_limit_covers_building_a_member_of_each_size():
    with pytest.raises(pc.LimitReached, match="being read"):
        pc.count(pc.Graph("grid:100x100"), "path", pin={1: 0}, time_limit=0.2)

from mwtm_reduce.output.wording import columns


def test_a_narrow_table_keeps_its_columns():
    rows = [("task", "weight", "place"), ("Science and Engineering", "57.04", "HQ > Labs > North")]
    assert columns(rows, right={1}, width=40).splitlines() == [
        "  task            weight   place",
        "  Science and      57.04   HQ > Labs >",
        "  Engineering              North",
    ]

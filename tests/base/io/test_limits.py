"""Input past each limit is refused by name. The benchmark that holds these inputs measures how soon."""

import pytest
from loading import PAST_LIMITS
from program import emnet


@pytest.mark.parametrize("limit", PAST_LIMITS)
def test_input_past_a_limit_is_refused(tmp_path, limit):
    given, words = PAST_LIMITS[limit]
    assert words in emnet(*given.arguments(tmp_path), status=2).stderr
    (tmp_path / "input").unlink()

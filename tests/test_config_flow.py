from collections import Counter

from custom_components.led_wall.common.flow import BaseSteps
from custom_components.led_wall.kinds import KINDS


def test_no_kinds_setup_step_hides_anothers():
    """All kinds' steps are merged into one class."""
    classes = {each for kind in KINDS.values() for each in kind.steps.__mro__}
    names = Counter(
        name
        for each in classes - set(BaseSteps.__mro__)
        for name in vars(each)
        if not (name.startswith(("__", "_abc")) or hasattr(BaseSteps, name))
    )
    assert "async_step_nuvoled" in names
    assert [name for name, count in names.items() if count > 1] == []

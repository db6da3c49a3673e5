from typing import Any

def copied_state(
    state: dict[str, Any], memo: dict[int, Any], originals: list[Any]
) -> dict[str, Any]: ...

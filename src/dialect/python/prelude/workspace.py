from typing import Any

variables: dict[Any, Any] = {}


properties: dict[Any, Any] = {}


def property_list(name: Any) -> Any:
    """Gives each property and its value in turn, the newest first."""
    pairs = list(properties.get(name, {}).items())
    return [item for pair in reversed(pairs) for item in pair]

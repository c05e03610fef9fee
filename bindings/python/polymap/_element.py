"""What the elements for xtrack and for pyAT ask of their maps."""

from ._calls import warn
from .map import Map


def _may_mislead(map: Map) -> bool:
    if map.reach is None or map.report:
        return False
    return not map.parts or any(_may_mislead(part) for part, _ in map.parts)


def check_map(map: Map | None, *variables: str) -> Map:
    Map._pointer_of(map, "map")
    if map is None or map.dimension != 6 or map.variables not in variables:
        raise ValueError(f"the map must be in six {variables[0]} variables, and is {map!r}")
    if _may_mislead(map):
        warn(
            "the map holds only within Map.reach, and an element cannot warn of particles beyond "
            "it; compress makes a checked map for any amplitude"
        )
    return map

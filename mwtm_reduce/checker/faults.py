"""How the checker says no."""


class FaultError(ValueError):
    """A solution breaks a rule of the problem, or a proof does not hold."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise FaultError(fault)


def whole_numbers(values: object, what: str) -> list[int]:
    """A list from a proof, which may hold anything."""
    if not isinstance(values, list) or any(type(value) is not int for value in values):
        raise FaultError(f"{what} must be a list of whole numbers")
    return values


def whole_number(value: object, what: str) -> int:
    if type(value) is not int:
        raise FaultError(f"{what} must be a whole number")
    return value

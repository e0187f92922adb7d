"""Whether some birth orders amount to all births."""

from collections.abc import Sequence

from fertifit.core.notices import Code, Notice


def covers_all_births(orders: Sequence[int | None]) -> bool:
    """Whether the highest of these ascending orders can be taken for an open one."""
    return None in orders or (len(orders) >= 3 and orders[-1] == len(orders))


def orders_notice(orders: Sequence[int | None], verb: str = "counted") -> list[Notice]:
    if covers_all_births(orders):
        return []
    message = (
        f"Only births of order {', '.join(map(str, orders))} are {verb}. For all births, give "
        "every order and let the highest stand for all above it."
    )
    return [Notice(Code.BIRTH_ORDERS_INCOMPLETE, message)]

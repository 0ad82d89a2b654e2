"""What a yearly income is worth today. It is paid at each year's end, and `rate` is yearly."""

import math


def annuity(rate: float, years: float) -> float:
    """The present value of 1 a year: (1 - (1 + r)^-n)/r."""
    return -math.expm1(-years * math.log1p(rate)) / rate if rate else years


def payback(cost: float, income: float, rate: float) -> float | None:
    """The years after which the discounted income has met the cost, if it ever does."""
    if income <= cost * rate:
        return None
    return -math.log1p(-cost * rate / income) / math.log1p(rate) if rate else cost / income

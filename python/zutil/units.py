"""Conversions to SI units."""


def to_kelvin(rankine: float) -> float:
    """From degrees Rankine. The factor is zCFD's, short of 5/9 by one part in 10^9, so that cases start alike."""
    return rankine * 0.555555555


def feet_to_meters(feet: float) -> float:
    return 0.3048 * feet


def pressure_from_alt(alt: float) -> float:
    """The standard atmosphere's pressure in Pa at a height in metres, up to 11 km."""
    return float(101325.0 * (1.0 - 2.25577e-5 * alt) ** 5.25588)

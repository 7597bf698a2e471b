"""The neutral atmospheric boundary layer, in SI units."""
import math

# One turn in a solar day, in rad/s, as zCFD has it.
_EARTH_ROTATION = 7.2722e-5


def friction_velocity(wind_speed: float, height: float, roughness_length: float, kappa: float = 0.41) -> float:
    """From the log law and the speed at one height."""
    return kappa * wind_speed / math.log(height / roughness_length)


def wind_speed(height: float, friction_velocity: float, roughness_length: float, kappa: float = 0.41) -> float:
    """The log law."""
    return friction_velocity / kappa * math.log(height / roughness_length)


def coriolis_parameter(latitude: float) -> float:
    """In 1/s, at a latitude in degrees."""
    return 2.0 * _EARTH_ROTATION * math.sin(math.radians(latitude))


def ekman_layer_height(friction_velocity: float, coriolis_parameter: float) -> float:
    return friction_velocity / (6.0 * coriolis_parameter)

"""The sizes and wear limits of limit gauges."""

from station.standards.gauges.gauge import GaugeSize
from station.standards.gauges.plain import plain_gauges
from station.standards.gauges.threads import gauge_half_angle, gauge_pitch_error, thread_gauges

__all__ = ["GaugeSize", "gauge_half_angle", "gauge_pitch_error", "plain_gauges", "thread_gauges"]

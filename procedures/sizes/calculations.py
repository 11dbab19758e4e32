"""The sizes of limit gauges."""

from collections.abc import Mapping

from station import Figures, Length, Limits, Parameters, calculation
from station.standards import Size, Thread
from station.standards.gauges import GaugeSize, gauge_half_angle, plain_gauges, thread_gauges


class PlainGauge(Parameters):
    size: Size
    """The part's size with its class, such as 25H8 or 15h6."""


@calculation("plain-gauge", "Sizes and wear limits of plug and snap gauges (GOST 24853)")
def plain_gauge(job: PlainGauge) -> Figures:
    kind = "plug" if job.size.feature == "hole" else "snap"
    return {"gauge": kind, **_sizes(plain_gauges(job.size))}


class ThreadGauge(Parameters):
    thread: Thread
    """The part's thread, such as M10-6g."""


@calculation("thread-gauge", "Pitch diameters and wear limits of thread gauges (ISO 1502)")
def thread_gauge(job: ThreadGauge) -> Figures:
    gauges = thread_gauges(job.thread)
    return {
        **_sizes(gauges.pitch_diameters),
        **{f"{name}_crest": zone for name, zone in gauges.crests.items()},
        "go_half_angle": gauge_half_angle(job.thread, truncated=False),
        "not_go_half_angle": gauge_half_angle(job.thread, truncated=True),
    }


def _sizes(gauges: Mapping[str, GaugeSize]) -> Figures:
    figures: dict[str, Limits[Length] | Length | str] = {}
    for name, gauge in gauges.items():
        figures[name] = gauge.new
        if gauge.worn is not None:
            figures[f"{name}_worn"] = gauge.worn
    if source := next(iter(gauges.values())).new.source:
        figures["source"] = f"{source.standard}; {source.row}; {source.basis}"
    return figures

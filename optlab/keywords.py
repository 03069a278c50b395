"""The keywords of `minimize` that the direct calls, such as `admm`, take as well."""

from time import perf_counter
from typing import Any

from optlab.options import flag, non_negative, positive, whole
from optlab.slices import Settings, as_scipy_calls


def pop_settings(keywords: dict[str, Any]) -> Settings:
    """Take `tol`, `max_iter`, `trace`, `callback` and `time_limit` out of the keywords."""
    settings = Settings()
    for name, check in (("tol", non_negative), ("max_iter", whole(0)), ("trace", flag)):
        if (value := keywords.pop(name, None)) is not None:
            setattr(settings, name, check(name, value))
    if (callback := keywords.pop("callback", None)) is not None:
        settings.callback = as_scipy_calls(callback)
    if (seconds := keywords.pop("time_limit", None)) is not None:
        settings.deadline = perf_counter() + positive("time_limit", seconds)
    return settings

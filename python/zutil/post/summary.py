"""A control dictionary as a table for a notebook."""
import html
from typing import Any, Iterator, Mapping, Tuple


def print_html_parameters(parameters: Mapping[str, Any]) -> str:
    """The reference condition and how the case is solved, as text for `IPython.display.HTML`."""
    reference = next((value for key, value in parameters.items() if key.lower() == "reference"), "IC_1")
    equations = next((value for key, value in parameters.items() if key.lower() == "equations"), "")
    shown = {str(name).lower() for name in (reference, equations, "equations", "time marching")}
    rows = "".join(
        f"<tr><th>{html.escape(name)}</th><td>{html.escape(text)}</td></tr>\n"
        for key, value in parameters.items()
        if key.lower() in shown
        for name, text in _settings(key, value)
    )
    return f"<table>\n{rows}</table>"


def _settings(name: str, value: Any) -> Iterator[Tuple[str, str]]:
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _settings(f"{name} / {key}", inner)
    else:
        yield name, f"{getattr(value, '__name__', 'function')}()" if callable(value) else str(value)

"""Describes an exception by the user's own line."""
import os
import re
from typing import Any, Dict, Optional, Tuple

from zcfd.source import read_source

OUR_FOLDER = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
LIBRARY_FOLDERS = (OUR_FOLDER + os.sep, os.path.dirname(os.__file__) + os.sep)


def describe_fault(error: BaseException) -> Dict[str, Any]:
    fault: Dict[str, Any] = {"message": _message(error)}
    if place := _place(error):
        fault.update(path=place[0], line=place[1], text=_line_text(*place))
    if hint := _hint(error):
        fault["hint"] = hint
    return fault


def _message(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"the file called exit({'' if error.code is None else repr(error.code)})"
    detail = error.msg if isinstance(error, SyntaxError) else str(error)
    return f"{type(error).__name__}: {detail}" if detail else type(error).__name__


def _place(error: BaseException) -> Optional[Tuple[str, int]]:
    """The innermost line that the user wrote."""
    if isinstance(error, SyntaxError) and error.filename and error.lineno and _is_users(error.filename):
        return error.filename, error.lineno
    place = None
    frame = error.__traceback__
    while frame:
        if _is_users(path := frame.tb_frame.f_code.co_filename):
            place = path, frame.tb_lineno
        frame = frame.tb_next
    return place


def _is_users(path: str) -> bool:
    return os.path.isfile(path) and not path.startswith(LIBRARY_FOLDERS) and not re.search("(site|dist)-packages", path)


def _line_text(path: str, line: int) -> str:
    try:
        return read_source(path).split("\n")[line - 1]
    except (OSError, IndexError):
        return ""


def _hint(error: BaseException) -> Optional[str]:
    if isinstance(error, ModuleNotFoundError):
        if (error.name or "").startswith(("zcfd.", "zutil.")):
            return f"{error.name} is not supported in this release."
        return "Install the module, or set ZCFD_PYTHON to a Python that has it."
    if isinstance(error, TypeError) and "unhashable type: 'list'" in str(error):
        return "Braces round a list make a set; a velocity is written {'vector': [x, y, z]}."
    if isinstance(error, NameError) and re.search(r"'IC_\d+'", str(error)):
        return "A condition is named in quotes, as 'IC_1'."
    return None

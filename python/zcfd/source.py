"""Reading and running Python files as editors save them."""
import codecs
import importlib.util
from typing import Any, Dict


def read_source(path: str) -> str:
    """The text of a file, with plain newlines. Python's own rules come first, then UTF-16 and the Windows code page."""
    with open(path, "rb") as file:
        data = file.read()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    else:
        try:
            text = importlib.util.decode_source(data)
        except (SyntaxError, UnicodeDecodeError):
            text = data.decode("cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def run_source(path: str, namespace: Dict[str, Any]) -> None:
    exec(compile(read_source(path), path, "exec", dont_inherit=True), namespace)

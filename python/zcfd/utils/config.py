"""The run's log, and its control dictionary."""
import logging
import sys
from typing import Any, Dict


class _LogLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        return f"{record.levelname.capitalize()}: {text}" if record.levelno >= logging.WARNING else text


_handler = logging.StreamHandler(sys.stdout)
_handler.setFormatter(_LogLine())
logger = logging.getLogger("zcfd")
logger.addHandler(_handler)
logger.setLevel(logging.INFO)
logger.propagate = False

# Filled before the file of hooks runs. It is the object `solver.parameters`.
parameters: Dict[str, Any] = {}

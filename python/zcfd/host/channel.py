"""Messages to and from the solver, on two pipes of their own, so that nothing a control file prints can enter them."""
from __future__ import annotations

import json
import os
import queue
import struct
import threading
import time
from array import array
from typing import Any, Dict, Iterator, Optional, Tuple

Message = Tuple[Dict[str, Any], "array[float]"]

REQUEST_PIPE = 3
REPLY_PIPE = 4
# The byte lengths of the JSON header and of the doubles that follow it.
PREFIX = struct.Struct("<II")
SECONDS_TO_FINISH = 1.0


class Channel:
    def __init__(self) -> None:
        for pipe in (REQUEST_PIPE, REPLY_PIPE):
            os.set_inheritable(pipe, False)
        self._replies = open(REPLY_PIPE, "wb")
        self._requests: queue.SimpleQueue[Optional[Message]] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def requests(self) -> Iterator[Message]:
        """Ends when the solver closes the pipe."""
        while (request := self._requests.get()) is not None:
            yield request

    def reply(self, header: Dict[str, Any], numbers: array[float]) -> None:
        text = json.dumps(header).encode()
        data = numbers.tobytes()
        try:
            self._replies.write(PREFIX.pack(len(text), len(data)) + text + data)
            self._replies.flush()
        except OSError:
            os._exit(0)

    def _listen(self) -> None:
        """Runs in a thread, so that the process follows the solver out even while the user's code is in a loop."""
        try:
            while True:
                text_bytes, number_bytes = PREFIX.unpack(_read(PREFIX.size))
                self._requests.put((json.loads(_read(text_bytes)), array("d", _read(number_bytes))))
        except (EOFError, OSError):
            self._requests.put(None)
            time.sleep(SECONDS_TO_FINISH)
            os._exit(0)


def _read(size: int) -> bytearray:
    data = bytearray()
    while len(data) < size:
        part = os.read(REQUEST_PIPE, size - len(data))
        if not part:
            raise EOFError
        data += part
    return data

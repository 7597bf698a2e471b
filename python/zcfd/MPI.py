"""Stands in for mpi4py's MPI with one rank, since hooks run once and see the whole surface."""
import platform
import time
from typing import Any, List, Sequence, TypeVar

T = TypeVar("T")

SUM, PROD, MAX, MIN, LAND, LOR, MAXLOC, MINLOC = "SUM", "PROD", "MAX", "MIN", "LAND", "LOR", "MAXLOC", "MINLOC"
DOUBLE, FLOAT, INT, LONG, BOOL, CHAR, BYTE = "DOUBLE", "FLOAT", "INT", "LONG", "BOOL", "CHAR", "BYTE"
IN_PLACE = object()


class Comm:
    rank = 0
    size = 1

    def Get_rank(self) -> int:
        return self.rank

    def Get_size(self) -> int:
        return self.size

    def Dup(self, *unread: Any, **also_unread: Any) -> "Comm":
        return self

    def Barrier(self) -> None:
        pass

    def Bcast(self, buf: Any, root: int = 0) -> None:
        pass

    def Abort(self, errorcode: int = 0) -> None:
        raise RuntimeError(f"the hook called Abort({errorcode})")

    def bcast(self, obj: T, root: int = 0) -> T:
        return obj

    def gather(self, sendobj: T, root: int = 0) -> List[T]:
        return [sendobj]

    def scatter(self, sendobj: Sequence[T], root: int = 0) -> T:
        if len(sendobj) != self.size:
            raise ValueError(f"scatter takes one item for each rank, and hooks have 1, not {len(sendobj)}")
        return sendobj[0]

    def alltoall(self, sendobj: Sequence[T]) -> List[T]:
        return [self.scatter(sendobj)]

    def reduce(self, sendobj: T, op: Any = SUM, root: int = 0) -> T:
        return sendobj

    def Reduce(self, sendbuf: Any, recvbuf: Any, op: Any = SUM, root: int = 0) -> None:
        """Among one rank, every collective on buffers is a copy."""
        if sendbuf is not IN_PLACE and recvbuf is not IN_PLACE:
            sent, received = _bytes_of(sendbuf), _bytes_of(recvbuf)
            size = min(len(sent), len(received))
            received[:size] = sent[:size]

    Clone = Split = Dup
    barrier = Free = Barrier
    allgather = gather
    allreduce = scan = reduce
    Allreduce = Scan = Gather = Gatherv = Allgather = Allgatherv = Scatter = Scatterv = Alltoall = Reduce


def _bytes_of(buffer: Any) -> memoryview:
    """A buffer may come first in a list, before its counts and type."""
    return memoryview(buffer[0] if isinstance(buffer, (list, tuple)) else buffer).cast("B")


Intracomm = Comm
COMM_WORLD = COMM_SELF = Comm()
Wtime = time.perf_counter
Get_processor_name = platform.node


def Is_initialized() -> bool:
    return True

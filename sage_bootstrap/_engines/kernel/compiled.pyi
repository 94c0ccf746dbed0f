from collections.abc import Sequence

class LogTable:
    def __init__(self, p: int, primitive: Sequence[int], exclusive_or: bool) -> None: ...
    def build(self, steps: int) -> bool: ...
    def root(self, polynomial: Sequence[int], step: int, start: int, stop: int) -> int | None: ...

class Fibres:
    def __init__(
        self,
        table: LogTable,
        root: int,
        q: int,
        r: int,
        kind: int,
        rows: Sequence[Sequence[tuple[int, int]]],
    ) -> None: ...
    def count(self, start: int, stop: int) -> int: ...

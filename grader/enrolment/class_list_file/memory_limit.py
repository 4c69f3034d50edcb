"""A limit on the memory for reading one file. A small file can expand to a huge size."""

from grader.errors import InvalidError

MAX_HELD_BYTES = 48 * 2**20


class MemoryBudget:
    """The bytes that are left. Call `take` before keeping anything from the file."""

    def __init__(self) -> None:
        self.left = MAX_HELD_BYTES

    def take(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise InvalidError(
                f"The file would take over {MAX_HELD_BYTES // 2**20} MB of memory to read. "
                "Copy just the columns that are needed into a new file, and save it as CSV UTF-8."
            )

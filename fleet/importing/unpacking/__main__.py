"""Reads a workbook from standard input, and writes a pickled `Book` or `Failure` to standard output."""

import pickle
import sys

from python_calamine import PasswordError

from fleet.importing.unpacking.caps import cap
from fleet.importing.unpacking.exchange import Allowance, Book, Failure
from fleet.importing.unpacking.grids import read_book


def _outcome(allowance: Allowance) -> Book | Failure:
    try:
        return read_book(sys.stdin.buffer, allowance)
    except Failure as failure:
        return failure
    except PasswordError:
        return Failure("password")
    except MemoryError:
        return Failure("memory_bytes")
    except BaseException:  # A panic in Rust is not an Exception.
        return Failure("damaged")


if __name__ == "__main__":
    given = Allowance(*map(int, sys.argv[1:]))
    cap(given.memory_bytes, given.processor_seconds)
    pickle.dump(_outcome(given), sys.stdout.buffer)

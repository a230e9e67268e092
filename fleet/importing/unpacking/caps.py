"""Has the operating system cap this process's memory and processor time."""

import os
import sys

if sys.platform == "win32":
    import ctypes

    _PROCESS_TIME, _PROCESS_MEMORY, _NO_CRASH_DIALOG = 0x2, 0x100, 0x400
    _EXTENDED_LIMITS = 9

    class _JobLimits(ctypes.Structure):
        """JOBOBJECT_EXTENDED_LIMIT_INFORMATION."""

        _fields_ = (
            ("process_time", ctypes.c_int64),  # In units of 100 ns.
            ("job_time", ctypes.c_int64),
            ("flags", ctypes.c_uint32),
            ("working_set", ctypes.c_size_t * 2),
            ("processes", ctypes.c_uint32),
            ("affinity", ctypes.c_size_t),
            ("classes", ctypes.c_uint32 * 2),
            ("io_counters", ctypes.c_uint64 * 6),
            ("process_memory", ctypes.c_size_t),
            ("other_memory", ctypes.c_size_t * 3),
        )

    def cap(memory_bytes: int, seconds: int) -> None:
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        flags = _PROCESS_TIME | _PROCESS_MEMORY | _NO_CRASH_DIALOG
        limits = _JobLimits(process_time=seconds * 10**7, flags=flags, process_memory=memory_bytes)
        if not (
            kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits))
            and kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
        ):
            raise ctypes.WinError(ctypes.get_last_error())

else:
    import resource

    def cap(memory_bytes: int, seconds: int) -> None:
        _lower(resource.RLIMIT_CORE, 0)
        _lower(resource.RLIMIT_CPU, seconds)
        if sys.platform == "darwin":
            _watch(memory_bytes)
        else:
            _lower(resource.RLIMIT_AS, memory_bytes)

    def _lower(which: int, value: int) -> None:
        present = [limit for limit in resource.getrlimit(which) if limit != resource.RLIM_INFINITY]
        resource.setrlimit(which, (min([value, *present]),) * 2)

    def _watch(memory_bytes: int) -> None:
        """macOS enforces no limit on memory."""
        import threading
        import time

        def watch() -> None:
            while resource.getrusage(resource.RUSAGE_SELF).ru_maxrss < memory_bytes:
                time.sleep(0.02)
            os.abort()

        threading.Thread(target=watch, daemon=True).start()

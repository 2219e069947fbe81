"""timed.py COMMAND...: runs it, and prints what it wrote and what it cost as JSON.

A process is never reported to have had less memory than the one that started it. This one is
small, unlike a script that has loaded its libraries and scenes.
"""

import json
import resource
import subprocess
import sys
import time


def main() -> None:
    start = time.perf_counter()
    ran = subprocess.run(sys.argv[1:], capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if ran.returncode != 0:
        sys.exit((ran.stderr or ran.stdout).decode().rstrip())
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    cost = {
        "answer": json.loads(ran.stdout),
        "seconds": seconds,
        "cpu_seconds": usage.ru_utime + usage.ru_stime,
        "peak_bytes": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024),
    }
    json.dump(cost, sys.stdout)


if __name__ == "__main__":
    main()

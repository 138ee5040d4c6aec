"""How a process ended, in words."""

import signal

__all__ = ["describe_exit"]


def describe_exit(code: int, output: bytes) -> str:
    """How a process ended, with the most telling line of what it last printed."""
    ending = f"exited with status {code}" if code >= 0 else f"killed by signal {-code} ({signal.strsignal(-code)})"
    lines = [line.strip() for line in output.decode(errors="replace").splitlines() if line.strip()]
    if any(line.startswith("Fatal Python error") for line in lines):
        lines = [line for line in lines if line.startswith('File "')][:1]
    return f"{ending}: {lines[-1][:200]}" if lines else ending

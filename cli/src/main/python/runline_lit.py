#!/usr/bin/env python3
"""`runline check` for CMake's LLVM_EXTERNAL_LIT, which starts its lit with Python."""

import os
import signal
import sys
from pathlib import Path

# Python ignores these two, and every test would inherit that.
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)

launcher = str(Path(__file__).resolve().with_name("runline"))
os.execv(launcher, [launcher, "check", *sys.argv[1:]])

# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings. 'make docs' supplies the version and the kernel source."""

import os
import sys
from pathlib import Path

kernel_source = Path(os.environ["RFID_KERNEL_SOURCE"])
top = Path(__file__).resolve().parent.parent

project = "rfidtty"
html_show_copyright = False
html_theme = "alabaster"
html_theme_options = {"page_width": "72em"}
highlight_language = "none"
primary_domain = "c"
c_id_attributes = ["RFID_API"]

# '.. kernel-doc:: PATH' takes the comments of a header, from the top of the
# tree, with the kernel's own extension and script.
sys.path.insert(0, str(kernel_source / "Documentation" / "sphinx"))
sys.dont_write_bytecode = True
extensions = ["kerneldoc"]
kerneldoc_bin = str(kernel_source / "scripts" / "kernel-doc")
kerneldoc_srctree = str(top)
os.environ["srctree"] = str(top)
# Otherwise the script's warnings get past Sphinx's -W.
os.environ["KDOC_WERROR"] = "1"

"""Prints the name and the folder of each crate that is under the LGPL alone, from `cargo metadata`."""

import json
import sys
from pathlib import Path

for package in json.load(sys.stdin)["packages"]:
    if package["license"] == "LGPL-3.0-only":
        print(package["name"], Path(package["manifest_path"]).parent)

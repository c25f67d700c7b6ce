"""Build the site with Sphinx. Any warning is an error."""

import argparse
import shutil
import sys
from pathlib import Path

from sphinx.cmd.build import build_main

from .pages import ROOT, stage


def main() -> int:
    parser = argparse.ArgumentParser(description="Build the manual as a web site.")
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "build" / "site")
    site = parser.parse_args().folder.resolve()
    work = ROOT / "build" / "site-work"
    source = work / "source"
    shutil.rmtree(source, ignore_errors=True)
    stage(source, cache=work / "outputs")
    options = ["--quiet", "--fail-on-warning", "--fresh-env", "--write-all"]
    options += ["--conf-dir", str(Path(__file__).parent), "--doctree-dir", str(work / "doctrees")]
    status = build_main([*options, str(source), str(site)])
    if not status:
        print(f"The manual is at {(site / 'index.html').as_uri()}")
    return status


if __name__ == "__main__":
    sys.exit(main())

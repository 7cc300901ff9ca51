"""Checks the browser components' JSDoc types with TypeScript, which `npx` fetches. It needs Node.js."""

import shutil
import subprocess
import sys
from pathlib import Path

DASHBOARD = Path(__file__).parents[1] / "dashboard"
# Pinned: a new release of a checker may reject code that has not changed.
TSC = [
    "--yes",
    "--package=typescript@7.1.2",
    "tsc",
    "--allowJs",
    "--checkJs",
    "--noEmit",
    "--strict",
    "--target",
    "es2023",
]
# Files that are joined into one component share a scope, so they are checked together. Any other is checked alone.
JOINED = [
    ["style/dom.js", "parts/map/*.js"],
    ["parts/repairs/*.js"],
    ["style/dom.js", "screens/network/canvas/*.js"],
    ["session/drafts/storage.js", "session/drafts/keeper.js"],
    ["style/dom.js", "session/drafts/storage.js", "session/drafts/picker.js"],
]


def components() -> list[list[Path]]:
    joined = [[file for pattern in patterns for file in sorted(DASHBOARD.glob(pattern))] for patterns in JOINED]
    return joined + [[file] for file in sorted(set(DASHBOARD.rglob("*.js")).difference(*joined))]


def main() -> int:
    npx = shutil.which("npx") or sys.exit("npx was not found. Install Node.js to check the JavaScript.")
    statuses = [subprocess.call([npx, *TSC, *files]) for files in components()]
    print(f"tsc: {statuses.count(0)} of {len(statuses)} components pass")
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main())

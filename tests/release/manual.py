"""Running the examples of the README and the manual, as written.

A page's `sh` and `python` blocks run in order, in a folder that holds a copy of examples/. Its Python blocks share one
process and one namespace. A line `<!-- needs: dwsim -->` above a block names what else it takes. Each
`thermo-core` command goes through screenful.py, which fails it if it prints more than a screenful unasked.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = sorted(page.relative_to(ROOT).as_posix() for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])
FENCE = re.compile(r"^(?:<!-- needs: (\w+) -->\n)?```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
SCREENFUL = Path(__file__).with_name("screenful.py")
RUN = ("sh", "python")
NEEDS = (None, "dwsim", "biosteam", "install")


@dataclass(frozen=True)
class Example:
    needs: str | None
    language: str
    code: str


def examples(page):
    return [Example(*match.groups()) for match in FENCE.finditer((ROOT / page).read_text("utf-8"))]


def pages_with(needs):
    return [page for page in PAGES if any(each.language in RUN and each.needs == needs for each in examples(page))]


def shell_steps(code):
    """The Python that runs a `sh` block. Windows has no bash, so there each line must be one plain command."""
    if sys.platform != "win32":
        script = f'thermo-core() {{ python {shlex.quote(str(SCREENFUL))} "$@"; }}\n{code}'
        return f"__import__('subprocess').run(['bash', '-eo', 'pipefail', '-c', {script!r}], check=True)"
    lines = filter(None, (shlex.split(line, comments=True) for line in code.replace("\\\n", " ").splitlines()))
    commands = (["python", str(SCREENFUL), *line[1:]] if line[0] == "thermo-core" else line for line in lines)
    return "\n".join(
        f"__import__('subprocess').run([__import__('shutil').which({program!r}), *{words!r}], check=True)"
        for program, *words in commands
    )


def run_page(page, folder, has=None, python=sys.executable, **environment):
    """Run the blocks that need nothing, and those that need `has`. Returns what they print."""
    shutil.copytree(ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("__pycache__"))
    steps = []
    for each in examples(page):
        if each.language in RUN and each.needs in (None, has):
            steps.append(each.code if each.language == "python" else shell_steps(each.code))
    (folder / "page.py").write_text("\n".join(steps), "utf-8")
    environment = {**os.environ, "PATH": f"{Path(python).parent}{os.pathsep}{os.environ['PATH']}", **environment}
    done = subprocess.run([python, "page.py"], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{page}\n{done.stdout[-2000:]}\n{done.stderr[-4000:]}"
    return done.stdout

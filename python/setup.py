"""Puts the solver's jars into the package, building them with Maven if this is a checkout."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent
if not (ROOT / "pom.xml").exists():
    raise SystemExit("dcadmm is built from its whole repository. Install from that, or a wheel.")


class BuildWithJars(build_py):
    def run(self):
        super().run()
        # The launcher builds what is out of date, and then names its build.
        if subprocess.run(["sh", ROOT / "dcadmm", "--version"], check=False).returncode:
            raise SystemExit("The solver could not be built. That takes Maven and a JDK 17.")
        builds = ROOT / "target" / "launcher"
        home = builds / (builds / "current").read_text().strip()
        # An editable install has no copy of the package, so the jars go beside its source.
        package = Path("src" if self.editable_mode else self.build_lib) / "dcadmm"
        shutil.rmtree(package / "jars", ignore_errors=True)
        shutil.copytree(home / "lib", package / "jars")
        shutil.copy(ROOT / "dcadmm-cli" / "src" / "dist" / "THIRD-PARTY.md", package / "jars")


setup(
    version=ElementTree.parse(ROOT / "pom.xml").findtext("{*}version"),
    cmdclass={"build_py": BuildWithJars},
)

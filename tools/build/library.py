"""Build the shared libraries that the Python package carries, for this system or for another.

Paths are relative to the project's root, which must be the working directory.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

INCLUDES = ["-Icsrc", "-Icsrc/include"]
TARGETS = ("SCALAR", "128", "FUSED", "AVX2", "AVX512")  # csrc/simd/target.h
ZIG = (sys.executable, "-m", "ziglang", "cc")  # clang, with the C libraries of every system


def files(*patterns: str) -> list[Path]:
    """The files that match, in a fixed order."""
    return sorted(path for pattern in patterns for path in Path().glob(pattern))


def declared(*headers: str | Path) -> list[str]:
    """The functions that these headers declare."""
    text = "\n".join(Path(header).read_text(encoding="utf-8") for header in headers)
    return re.findall(r"^[a-z][\w *]*?(\w+)\(", text, re.MULTILINE)


def targets_of(unit: Path) -> list[str]:
    """The targets of a *.simd.c file. A mixture's fills the lanes even for a single state."""
    of_mixtures = unit.parent.name == "mixture" or unit.name == "mixture.simd.c"
    return [target for target in TARGETS if not (of_mixtures and target == "FUSED")]


def _listed(name: str) -> list[str]:
    """The options in a file of csrc/, without its comments."""
    lines = Path("csrc", name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line.startswith("-")]


def without_unsafe_flags(command: Sequence[str]) -> list[str]:
    """Drop the options that break IEEE arithmetic, and say so. -Ofast becomes -O3."""
    unsafe = re.compile("|".join(_listed("unsafe_flags.txt")))
    if dropped := " ".join(dict.fromkeys(filter(unsafe.fullmatch, command))):
        print(f"frostprop needs IEEE arithmetic, and is built without {dropped}", file=sys.stderr)
    words = ("-O3" if word == "-Ofast" else word for word in command)
    return [word for word in words if not unsafe.fullmatch(word)]


def _is_stale(target: Path, sources: Iterable[Path]) -> bool:
    return not target.exists() or target.stat().st_mtime < max(k.stat().st_mtime for k in sources)


@dataclass(frozen=True)
class Toolchain:
    """A compiler that takes gcc's options, and the folder for what it makes on the way."""

    command: Sequence[str]
    system: str  # the target, as sys.platform names it
    scratch: Path
    link_flags: Sequence[str] = ()

    def compile(self, sources: Sequence[Path]) -> list[Path]:
        """Compile on all cores, but not what is newer than its source, the headers and flags."""
        command = [*without_unsafe_flags(self.command), *_listed("flags.txt"), *INCLUDES]
        command += ["-fPIC"] if self.system != "win32" else []
        self.scratch.mkdir(parents=True, exist_ok=True)
        stamp = self.scratch / "command.txt"
        if not stamp.exists() or stamp.read_text(encoding="utf-8") != repr(command):
            stamp.write_text(repr(command), encoding="utf-8")
        shared = [stamp, *files("csrc/**/*.h")]

        def compile_one(source: Path, target: str) -> Path:
            made = self.scratch / f"{source.parent.name}_{source.stem}{target.lower()}.o"
            if _is_stale(made, [source, *shared]):
                if target:  # the stub that csrc/simd/unit.h describes
                    unit, source = source.relative_to("csrc").as_posix(), made.with_suffix(".c")
                    lines = f'#define FP_TARGET_{target}\n#define FP_UNIT "{unit}"\n'
                    source.write_text(f'{lines}#include "simd/unit.h"\n', encoding="ascii")
                subprocess.run([*command, "-c", source, "-o", made], check=True)
            return made

        units = [source for source in sources if source.name.endswith(".simd.c")]
        jobs = [(unit, target) for unit in units for target in targets_of(unit)]
        jobs += [(source, "") for source in sources if source not in units]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(lambda job: compile_one(*job), jobs))

    def link(
        self, name: str, inputs: Sequence[Path], exports: Sequence[str], package: Path
    ) -> Path:
        """Make a shared library in a package, and return the file that programs link to."""
        (package / "lib").mkdir(parents=True, exist_ok=True)
        if self.system == "win32":  # Python looks for a module's DLLs beside the module
            library, linked = package / f"{name}.dll", package / "lib" / f"{name}.lib"
            table = self.scratch / f"{name}.def"
            table.write_text("\n".join(["EXPORTS", *exports, ""]), encoding="ascii")
            flags = ["-shared", str(table), f"-Wl,--out-implib,{linked}", "-s"]
        elif self.system == "darwin":
            library = linked = package / "lib" / f"lib{name}.dylib"
            flags = ["-dynamiclib", f"-Wl,-install_name,@rpath/{library.name}"]
            flags += ["-Wl,-rpath,@loader_path", "-Wl,-headerpad_max_install_names"]
        else:
            library = linked = package / "lib" / f"lib{name}.so"
            flags = ["-shared", f"-Wl,-soname,{library.name}", "-Wl,-Bsymbolic", "-lm"]
            flags += ["-Wl,-rpath,$ORIGIN"]
        if _is_stale(library, inputs) or not linked.exists():
            arguments = [*map(str, inputs), *flags, *self.link_flags, "-o", str(library)]
            subprocess.run(without_unsafe_flags([*self.command, *arguments]), check=True)
        return linked

    def build(self, tables: Path, package: Path) -> list[Path]:
        """Build the libraries from csrc/ and the generated `tables`; return what to link to."""
        adapter = files("csrc/coolprop/*.c")
        objects = self.compile([*(k for k in files("csrc/*/*.c") if k not in adapter), tables])
        exports = declared("csrc/include/frostprop.h", "csrc/api/internal.h")
        kernel = self.link("frostprop", objects, exports, package)
        inputs = [*self.compile(adapter), kernel]
        exports = declared("csrc/include/frostprop_coolprop.h", "csrc/coolprop/rules.h")
        return [self.link("frostprop_coolprop", inputs, exports, package), kernel]

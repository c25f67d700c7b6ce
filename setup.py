"""Build the C library, and the binding that links to it. pyproject.toml describes the rest."""

import os
import platform
import shlex
import shutil
import sys
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

sys.path.insert(0, str(Path(__file__).parent))
from tools.build.generate import generate
from tools.build.library import ZIG, Toolchain, files, without_unsafe_flags

WINDOWS = sys.platform == "win32"
BUILT = ("_catalog.json", "include/*", "lib/*", "*.dll")  # in the package, beside the binding


def words(variable: str) -> list[str]:
    return shlex.split(os.environ.get(variable, ""))


# Debugging data doubles the time of the build, so it is made only on request.
OPTIMISE = ["-O2"] if "-g" in words("CFLAGS") else ["-O2", "-g0"]
# The binding looks in its own package first, whatever LD_LIBRARY_PATH says.
FIND_LIBRARY = {
    "win32": [],
    "darwin": ["-Wl,-rpath,@loader_path/lib"],
}.get(sys.platform, ["-Wl,--disable-new-dtags,-rpath,$ORIGIN/lib"])


class BuildWithLibrary(build_ext):
    """Generate the fluid tables, and put the libraries and their headers in the package."""

    def toolchain(self) -> Toolchain:
        scratch = Path(self.build_temp, "library")
        if self.force:
            shutil.rmtree(scratch, ignore_errors=True)
        if WINDOWS:  # MSVC builds the binding, but it lacks the kernel's vector extensions
            processor = "aarch64" if platform.machine() == "ARM64" else "x86_64"
            command = [*ZIG, "-target", f"{processor}-windows-gnu", *OPTIMISE]
            return Toolchain(command, sys.platform, scratch)
        command = [*self.compiler.linker_exe, *OPTIMISE, *words("CFLAGS"), *words("ARCHFLAGS")]
        return Toolchain(command, sys.platform, scratch, words("LDFLAGS"))

    def build_extensions(self) -> None:
        # The binding's commands hold the user's flags, and those that Python was built with.
        for name in self.compiler.executables:
            if command := getattr(self.compiler, name, None):
                self.compiler.set_executable(name, without_unsafe_flags(command))
        tables = Path(self.build_temp, "tables", "fluids.c")
        package = Path(self.get_ext_fullpath("frostprop._core")).parent
        generate(tables, package / "_catalog.json")
        shutil.copytree("csrc/include", package / "include", dirs_exist_ok=True)
        self.toolchain().build(tables, package)
        for extension in self.extensions:
            extension.library_dirs.append(str(package / "lib"))
        self.parallel = self.parallel or True  # on all cores
        super().build_extensions()

    def copy_extensions_to_source(self) -> None:
        super().copy_extensions_to_source()
        package = Path(self.build_lib, "frostprop")
        for path in (path for pattern in BUILT for path in package.glob(pattern)):
            target = "python/frostprop" / path.relative_to(package)
            target.parent.mkdir(exist_ok=True)
            self.copy_file(str(path), str(target))


def extension(source: Path) -> Extension:
    """A module of the binding."""
    both = ["frostprop_coolprop", "frostprop"]
    libraries = {"_coolprop": both, "_mutable_state": both, "_montecarlo": [], "_shortcuts": []}
    headers = files("csrc/include/frostprop.h", "csrc/api/internal.h", "csrc/coolprop/*.h")
    return Extension(
        f"frostprop.{source.stem}",
        [source.as_posix()],
        include_dirs=["csrc", "csrc/include", numpy.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
        libraries=libraries.get(source.stem, ["frostprop"]),
        extra_compile_args=[] if WINDOWS else OPTIMISE,
        extra_link_args=FIND_LIBRARY,
        depends=[str(path) for path in headers],
    )


setup(
    ext_modules=cythonize(
        [extension(source) for source in files("src/frostprop/*.pyx")],
        include_path=["src"],
        build_dir="build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    cmdclass={"build_ext": BuildWithLibrary},
)

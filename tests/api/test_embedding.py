"""Programs in C, Fortran and Cython, built against the package as a user builds them.

The C library's own tests are in tests/c, and .ci/sanitize runs them.
"""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import frostprop
import numpy as np
import pytest
from frostprop import PropsSI, _embedding
from numpy.testing import assert_allclose

from tools.build.library import declared
from tools.release.platforms import widest_here

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the flags are those of gcc")

ROOT = Path(__file__).parents[2]
INCLUDE = Path(frostprop.get_include())
STRICT = ["-O1", "-Wall", "-Wextra", "-Werror"]


@pytest.fixture(scope="module")
def config():
    """The flags that the command prints."""
    command = [sys.executable, "-m", "frostprop", "config", "--cflags", "--libs"]
    return shlex.split(subprocess.check_output(command, text=True))


def build_and_run(folder, *command):
    """What the program prints, without any environment variable."""
    if not shutil.which(command[0]):
        pytest.skip(f"needs {command[0]}")
    subprocess.run([*command, "-o", "program"], cwd=folder, check=True)
    return subprocess.check_output([folder / "program"], env={}, text=True, timeout=120)


def fortran(folder, source, config):
    checks = ["-std=f2008", "-fcheck=all", "-ffpe-trap=invalid,zero,overflow"]
    sources = [INCLUDE / "frostprop.f90", ROOT / source]
    return build_and_run(folder, "gfortran", *STRICT, *checks, *sources, *config)


def columns(text):
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T


def test_hydrogen_tank_in_c(tmp_path, config):
    source = ROOT / "examples/tank_blowdown.c"
    printed = build_and_run(tmp_path, "cc", "-std=c99", "-pedantic", *STRICT, source, *config)
    time, T, p, mass, flow, vented = columns(printed)
    D, H, U, S = PropsSI(["D", "H", "U", "S"], "T", T, "P", p, "Hydrogen").T
    assert p[0] == pytest.approx(70e6) and p[-1] < 5e6
    assert_allclose(D * 0.12, mass, rtol=1e-10)
    assert_allclose(mass * U + vented, mass[0] * U[0], rtol=1e-10)
    assert_allclose(S, S[0], rtol=1e-9)  # what stays in the tank expands reversibly
    # A choked flux is the greatest along the isentrope.
    pressures = p[:, None] * np.linspace(0.3, 0.6, 3001)
    rho, h = np.moveaxis(PropsSI(["D", "H"], "P", pressures, "S", S[0], "Hydrogen"), -1, 0)
    assert_allclose(flow, 3e-6 * np.max(rho * np.sqrt(2 * (H[:, None] - h)), axis=1), rtol=1e-7)
    assert np.sum(np.diff(time) * (flow[1:] + flow[:-1]) / 2) == pytest.approx(
        mass[0] - mass[-1], rel=0.01
    )


def test_helium_bath_in_fortran(tmp_path, config):
    printed = fortran(tmp_path, "examples/helium_bath.f90", config)
    _, T, p, mass, liquid, superfluid, energy_out, entropy_out = columns(printed)
    assert T[0] == pytest.approx(4.2) and T[-1] < 1.7 and np.all(np.diff(T) < 0)
    assert np.array_equal(superfluid > 0, T < 2.1768)
    assert_allclose(superfluid, PropsSI("superfluid_fraction", "T", T, "Q", 0, "Helium"), atol=1e-8)
    P, D, U, S = PropsSI(["P", "D", "U", "S"], "T", T, "Q", 1 - liquid / mass, "Helium").T
    assert_allclose([P, D * 0.05], [p, mass], rtol=1e-7)
    assert_allclose(mass * U + energy_out, mass[0] * U[0], atol=1e-9 * energy_out[-1], rtol=0)
    assert_allclose(mass * S + entropy_out, mass[0] * S[0], atol=1e-6 * entropy_out[-1], rtol=0)


def test_fortran_module(tmp_path, config):
    lines = fortran(tmp_path, "tests/c/test_module.f90", config).splitlines()
    expected = PropsSI(["D", "H"], "T", [300, 320], "P", 1e5, "R32")
    assert_allclose(np.array(lines[0].split(), float), expected.ravel(), rtol=1e-14)
    with pytest.raises(frostprop.StateError) as error:
        PropsSI("D", "T", 1, "P", 1e5, "R32")
    assert lines[1] in str(error.value)
    assert lines[2:] == ["unknown fluid", frostprop.simd_path()]


def test_valve_in_cython(tmp_path):
    shutil.copy(ROOT / "examples/throttle.pyx", tmp_path)
    flags = {"CFLAGS": f"-O0 {_embedding.cflags()}", "LDFLAGS": _embedding.libs()}
    environment = {**os.environ, **flags, "PYTHONPATH": str(INCLUDE.parent.parent)}
    run = {"cwd": tmp_path, "env": environment, "text": True}
    subprocess.check_output([sys.executable, "-m", "Cython.Build.Cythonize", "-i", "*.pyx"], **run)
    script = "from throttle import outlet\nfor T in 5, 9: print(*outlet('He', T, 1e6, 1e5))"
    T, Q = np.loadtxt(io.StringIO(subprocess.check_output([sys.executable, "-c", script], **run))).T
    assert 0 < Q[0] < 1 and Q[1] == -1
    h = PropsSI("H", "P", 1e5, "Q", Q[0], "Helium"), PropsSI("H", "P", 1e5, "T", T[1], "Helium")
    assert_allclose(h, PropsSI("H", "T", [5, 9], "P", 1e6, "Helium"), rtol=1e-10)
    assert T[0] == pytest.approx(PropsSI("T", "P", 1e5, "Q", 0, "Helium"), rel=1e-12)


def test_a_program_for_coolprop_only_relinks(tmp_path, config):
    """With CoolProp's own header, which must agree with ours on every prototype."""
    theirs = Path(pytest.importorskip("CoolProp").__file__).parent / "include"
    headers = [f"-I{theirs}", "-include", "CoolProp/CoolPropLib.h"]
    source = ROOT / "tests/c/test_coolprop.c"
    printed = build_and_run(tmp_path, "cc", *headers, source, "-lfrostprop_coolprop", *config)
    assert ", 0 failed" in printed
    both = [*headers, "-fsyntax-only", "-xc", INCLUDE / "frostprop_coolprop.h"]
    subprocess.run(["cc", *both], check=True)


@pytest.mark.skipif(sys.platform != "linux" or "FROSTPROP_SIMD" in os.environ, reason="asks Linux")
def test_the_widest_vector_path_is_chosen():
    assert frostprop.simd_path() == widest_here()


def test_the_header_has_the_version():
    parts = re.findall(r"FROSTPROP_VERSION_\w+ (\d+)", (INCLUDE / "frostprop.h").read_text())
    assert frostprop.__version__.split(".")[:3] == parts


@pytest.mark.skipif(not shutil.which("cmake"), reason="needs cmake")
def test_cmake_finds_the_libraries_of_the_package(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(user CXX)\n"
        "find_package(frostprop 0.1 REQUIRED)\n"
        f"add_executable(program {ROOT / 'tests/c/consumer/main.cpp'})\n"
        "target_link_libraries(program frostprop::coolprop)\n"
    )
    ask = [sys.executable, "-m", "frostprop", "config", "--cmake-dir"]
    found = f"-Dfrostprop_DIR={subprocess.check_output(ask, text=True).strip()}"
    for command in (["cmake", ".", found], ["cmake", "--build", "."], [tmp_path / "program"]):
        subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.DEVNULL)


def test_every_language_has_every_status():
    header = re.findall(r"(FROSTPROP_\w+) = (\d+)", (INCLUDE / "frostprop.h").read_text())
    module = re.findall(r":: (FROSTPROP_\w+) = (\d+)", (INCLUDE / "frostprop.f90").read_text())
    cython = re.findall(r"FROSTPROP_\w+", (INCLUDE.parent / "capi.pxd").read_text())
    assert module == header and cython == [name for name, _ in header]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads ELF files")
class TestSymbols:
    @staticmethod
    def symbols(file, option):
        lines = subprocess.check_output(["nm", "-D", option, file], text=True).splitlines()
        return {line.split()[-1].partition("@")[0] for line in lines} - {"_init", "_fini"}

    def test_only_what_the_headers_declare_is_exported(self):
        library = Path(_embedding.library())
        own = declared(INCLUDE / "frostprop.h", ROOT / "csrc/api/internal.h")
        assert self.symbols(library, "--defined-only") == set(own)
        adapter = self.symbols(library.with_name("libfrostprop_coolprop.so"), "--defined-only")
        headers = INCLUDE / "frostprop_coolprop.h", ROOT / "csrc/coolprop/rules.h"
        assert adapter == set(declared(*headers))

    def test_the_library_neither_prints_nor_exits(self):
        used = self.symbols(_embedding.library(), "--undefined-only")
        unwanted = r"exit|abort|assert|put|write|open|^Py|(?<!sn)printf"
        assert "malloc" in used and not [name for name in used if re.search(unwanted, name)]

    def test_the_binding_has_no_kernel_of_its_own(self):
        assert "frostprop_state" in self.symbols(frostprop._core.__file__, "--undefined-only")


def test_the_manuals_first_program_prints_what_it_says(tmp_path, config):
    page = (ROOT / "docs/embedding.md").read_text(encoding="utf-8")
    source, printed = re.search(r"```c\n(.*?)```\s+```console\n.*?\n(.*?)```", page, re.S).groups()
    (tmp_path / "water.c").write_text(source)
    assert build_and_run(tmp_path, "cc", *STRICT, "water.c", *config) == printed

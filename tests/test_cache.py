import os
import subprocess
import sys

from mlift.dynamics.spins import dense, lanes, packed

SCRIPT = """
import mlift
from mlift.analysis.stable_states import stable_states
print(sum(map(len, stable_states(mlift.lift(mlift.Ising(2, [(0, 1)], [1]), 1)))))
"""


def test_a_cached_file_with_a_zeroed_block_is_compiled_again(tmp_path):
    def run():
        environment = os.environ | {"MLIFT_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)

    assert run() == "2\n"
    (file,) = tmp_path.glob("search*")
    content = file.read_bytes()
    code = content.index(b"\x7fELF") + 64 if b"\x7fELF" in content else 200
    file.write_bytes(damaged := content[:code] + bytes(512) + content[code + 512 :])
    assert run() == "2\n"
    assert file.read_bytes() != damaged


def test_a_function_that_is_edited_after_its_import_is_not_stored_under_the_new_text(tmp_path):
    source = "from mlift.compiling import compiled\n@compiled\ndef answer():\n    return 1\n"
    (tmp_path / "own.py").write_text(source)

    def run(between):
        environment = os.environ | {"MLIFT_CACHE_DIR": str(tmp_path / "cache")}
        command = [sys.executable, "-c", f"import own, pathlib; {between}; print(own.answer())"]
        return subprocess.check_output(command, env=environment, cwd=tmp_path, text=True)

    assert run(f"pathlib.Path('own.py').write_text({source.replace('1', '22')!r})") == "1\n"
    assert run("pass") == "22\n"
    assert len(list((tmp_path / "cache").iterdir())) == 1


def test_the_functions_of_one_factory_have_names_of_their_own():
    """A cached function finds those that it calls by their names."""
    every = [*packed.ROUTINES.values(), *dense.ROUTINES.values(), lanes.ROUTINES]
    names = [routine.py_func.__qualname__ for one in every for routine in (one.heat, one.cool)]
    names += [one.energies.py_func.__qualname__ for one in packed.ROUTINES.values()]
    assert len(set(names)) == len(names)

import os
import subprocess
import sys

SCRIPT = """
import mlift
from mlift.analysis.stable_states import stable_states
print(sum(map(len, stable_states(mlift.lift(mlift.Ising(2, [(0, 1)], [1]), 1)))))
"""


def test_a_kernel_file_with_a_zeroed_block_is_compiled_again(tmp_path):
    def run():
        environment = os.environ | {"MLIFT_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment, text=True)

    assert run() == "2\n"
    (file,) = tmp_path.iterdir()
    content = file.read_bytes()
    code = content.index(b"\x7fELF") + 64 if b"\x7fELF" in content else 200
    file.write_bytes(damaged := content[:code] + bytes(512) + content[code + 512 :])
    assert run() == "2\n"
    assert file.read_bytes() != damaged

import os
import subprocess
import sys


def test_compiling_is_announced_once_and_is_not_counted(tmp_path):
    code = (
        "import permqp; from permqp.models.families import family; phases = set();"
        "r = permqp.solve(family('face', 12, 0), time_limit=3, callback=lambda p: phases.add(p.phase));"
        "print(r.status, 'compile' in phases)"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True) for _ in range(2)
    )
    assert (first.stdout, second.stdout) == ("optimal True\n", "optimal False\n")
    assert "Compiling" in first.stderr
    assert second.stderr == ""
